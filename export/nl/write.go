package nl

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/whens/whens/internal/format"
	"github.com/whens/whens/model"
)

// Write writes m as a .nl file. A [Plan] also writes the files of names.
func Write(w io.Writer, m *model.Model) error {
	p, err := NewPlan(m)
	if err != nil {
		return err
	}
	return p.Write(w)
}

// Write writes the .nl file.
func (p *Plan) Write(to io.Writer) error {
	w := writer{Plan: p, out: format.NewOutput(to), parts: format.NewParts(p.m)}
	w.header()
	w.rowTrees()
	w.objectiveTree()
	w.start()
	w.rowSides()
	w.bounds()
	w.columnCounts()
	w.jacobian()
	return w.out.Flush()
}

type writer struct {
	*Plan
	out   *format.Output
	parts *format.Parts
	stack []model.Expr
	keys  []uint64
}

func (w *writer) header() {
	line := func(comment string, counts ...int) {
		for _, n := range counts {
			w.out.Byte(' ').Int(n)
		}
		w.out.Text("\t# ").Text(comment).Line()
	}
	n := w.classes
	inBoth := n[bothContinuous] + n[bothDiscrete]
	inRows := inBoth + n[rowContinuous] + n[rowDiscrete]
	inObjective := inBoth // the length of a prefix of the columns, not a count
	if only := n[objectiveContinuous] + n[objectiveDiscrete]; only > 0 {
		inObjective = inRows + only
	}
	inJacobian, inAll := w.span(len(w.rows))

	// AMPL's library reads at most 80 characters of a line of the header.
	w.out.Text(fmt.Sprintf("g3 1 1 0\t# problem %.40s", appendEscaped(nil, []byte(w.m.Name())))).Line()
	line("variables, rows, objectives, ranges, equalities", len(w.columns), len(w.rows), 1, w.ranges, w.equalities)
	line("nonlinear rows, objectives", w.nonlinearRows, digit(w.nonlinearObjective))
	line("network rows", 0, 0)
	line("nonlinear variables in rows, objectives, both", inRows, inObjective, inBoth)
	line("the flag asks for a status code in the solution", 0, 0, 0, 1)
	line("binary, integer, nonlinear discrete (b, c, o)",
		n[linearBinary], n[linearInteger], n[bothDiscrete], n[rowDiscrete], n[objectiveDiscrete])
	line("entries in the Jacobian, the gradient", inJacobian, inAll-inJacobian)
	line("longest names", longestName, longestName)
	line("defined variables", 0, 0, 0, 0, 0)
}

func digit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (w *writer) rowTrees() {
	for i, row := range w.rows {
		w.out.Byte('C').Int(i).Line()
		if i < w.nonlinearRows {
			w.parts.Split(w.m.Row(int(row)).Body)
			w.tree(w.parts.Nonlinear)
		} else {
			w.out.Text("n0").Line() // SCIP takes any other tree for a nonlinear row
		}
	}
}

func (w *writer) objectiveTree() {
	objective, maximize := w.m.Objective()
	w.out.Text("O0 ").Int(digit(maximize)).Line()
	w.parts.Split(objective)
	if constant := w.constants[len(w.rows)]; constant != 0 || !w.nonlinearObjective {
		w.parts.Nonlinear = append(w.parts.Nonlinear, model.Const(constant))
	}
	w.tree(w.parts.Nonlinear)
}

var opcodes = [...]string{
	model.OpMul: "o2", model.OpDiv: "o3", model.OpPow: "o5", model.OpExp: "o44",
	model.OpLog: "o43", model.OpSqrt: "o39", model.OpSin: "o41", model.OpCos: "o46",
}

// tree writes the sum of the terms in prefix notation.
func (w *writer) tree(terms []model.Expr) {
	w.sum(len(terms))
	for _, e := range terms {
		stack := append(w.stack[:0], e)
		for len(stack) > 0 {
			e, stack = stack[len(stack)-1], stack[:len(stack)-1]
			op, k := e.Op(), e.Coefficient()
			switch {
			case op == model.OpConst:
				w.out.Byte('n').Float(k).Line()
				continue
			case k == -1:
				w.out.Text("o16").Line()
			case k != 1:
				w.out.Text("o2\nn").Float(k).Line()
			}
			if op == model.OpVar {
				w.out.Byte('v').Int(int(w.position[e.Unscaled().Index()])).Line()
				continue
			}
			first := len(stack)
			stack = e.AppendOperands(stack)
			slices.Reverse(stack[first:])
			if op == model.OpSum {
				w.sum(len(stack) - first)
			} else {
				w.out.Text(opcodes[op]).Line()
			}
		}
		w.stack = stack
	}
}

// sum writes the operator that adds n operands; o54 needs three or more.
func (w *writer) sum(n int) {
	if n == 2 {
		w.out.Text("o0").Line()
	} else if n > 2 {
		w.out.Text("o54\n").Int(n).Line()
	}
}

// start writes the start point. Solvers take a value that is not listed for 0,
// so it also lists the variables whose bounds exclude 0.
func (w *writer) start() {
	value := func(column int32) (x float64, given, listed bool) {
		v := w.variable(column)
		if !math.IsNaN(v.Start) {
			return v.Start, true, true
		}
		x = min(max(0, v.Lower), v.Upper)
		return x, false, x != 0
	}
	count, anyGiven := 0, false
	for _, column := range w.columns {
		_, given, listed := value(column)
		count, anyGiven = count+digit(listed), anyGiven || given
	}
	if !anyGiven {
		return
	}
	w.out.Byte('x').Int(count).Line()
	for i, column := range w.columns {
		if x, _, listed := value(column); listed {
			w.out.Int(i).Byte(' ').Float(x).Line()
		}
	}
}

func (w *writer) rowSides() {
	if len(w.rows) > 0 {
		w.out.Byte('r').Line()
	}
	for _, i := range w.rows {
		row := w.m.Row(int(i))
		w.interval(row.Lower-w.constants[i], row.Upper-w.constants[i])
	}
}

func (w *writer) bounds() {
	w.out.Byte('b').Line()
	for _, column := range w.columns {
		v := w.variable(column)
		w.interval(v.Lower, v.Upper)
	}
}

func (w *writer) interval(lo, hi float64) {
	switch hasLo, hasHi := !math.IsInf(lo, 0), !math.IsInf(hi, 0); {
	case lo == hi:
		w.out.Text("4 ").Float(lo)
	case hasLo && hasHi:
		w.out.Text("0 ").Float(lo).Byte(' ').Float(hi)
	case hasHi:
		w.out.Text("1 ").Float(hi)
	case hasLo:
		w.out.Text("2 ").Float(lo)
	default:
		w.out.Byte('3')
	}
	w.out.Line()
}

// columnCounts writes the running totals of Jacobian entries by column.
func (w *writer) columnCounts() {
	counts := make([]int32, len(w.columns))
	inJacobian, _ := w.span(len(w.rows))
	for _, column := range w.entries[:inJacobian] {
		counts[column]++
	}
	w.out.Byte('k').Int(len(counts) - 1).Line()
	total := 0
	for _, column := range w.columns[:len(counts)-1] {
		total += int(counts[column])
		w.out.Int(total).Line()
	}
}

func (w *writer) jacobian() {
	for i, row := range w.rows {
		w.linearPart('J', i, int(row))
	}
	w.linearPart('G', 0, len(w.rows))
}

// linearPart writes a row's entries in order of column. AMPL's library rejects
// an empty segment.
func (w *writer) linearPart(segment byte, number, row int) {
	start, end := w.span(row)
	if start == end {
		return
	}
	w.keys = w.keys[:0]
	for i := start; i < end; i++ {
		w.keys = append(w.keys, uint64(w.position[w.entries[i]])<<32|uint64(i))
	}
	slices.Sort(w.keys)
	w.out.Byte(segment).Int(number).Byte(' ').Int(end - start).Line()
	for _, key := range w.keys {
		w.out.Int(int(key >> 32)).Byte(' ').Float(w.coefficients[uint32(key)]).Line()
	}
}
