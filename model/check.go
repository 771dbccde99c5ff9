package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Violation is a row, a bound or a demand for a whole number that a point breaks.
type Violation struct {
	Name         string  // of the row or variable
	Row          int     // index of the row, or −1 for a variable
	Unit         string  // of the row's family
	Value        float64 // of the row's body or of the variable
	Lower, Upper float64 // for a fraction, both are the nearest whole number

	// Excess is the distance from Value to the nearer side; +Inf if Value is not
	// finite. For a row or a bound it is relative to the largest term, if that is
	// above 1.
	Excess float64
}

// String describes the violation in a line.
func (v Violation) String() string {
	value := strings.TrimSpace(fmt.Sprintf("%.9g %s", v.Value, v.Unit))
	switch {
	case !finite(v.Value):
		return fmt.Sprintf("%s is undefined (%g)", v.Name, v.Value)
	case v.Lower == v.Upper:
		return fmt.Sprintf("%s is %s, not %.9g", v.Name, value, v.Lower)
	case v.Value < v.Lower:
		return fmt.Sprintf("%s is %s, below %.9g", v.Name, value, v.Lower)
	}
	return fmt.Sprintf("%s is %s, above %.9g", v.Name, value, v.Upper)
}

// ViolationError says that a point is not feasible.
type ViolationError struct {
	Violations []Violation // worst first
}

// Error names the five worst violations.
func (e *ViolationError) Error() string {
	const shown = 5
	var parts []string
	for _, v := range e.Violations[:min(shown, len(e.Violations))] {
		parts = append(parts, v.String())
	}
	if more := len(e.Violations) - shown; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return "the point is not feasible: " + strings.Join(parts, "; ")
}

// Check returns nil if p is feasible, and otherwise a [*ViolationError] with every
// violation whose Excess is above tol. Other errors are [Model.Err] and a point of
// the wrong length.
func (m *Model) Check(p Point, tol float64) error {
	if m.err != nil {
		return m.err
	}
	if len(p) != m.vars.Len() {
		return fmt.Errorf("model: the point has %d values for %d variables", len(p), m.vars.Len())
	}
	if !(tol > 0) {
		tol = 0
	}
	var found []Violation
	for i, x := range p {
		v := m.vars.At(i)
		lo, hi := v.lo, v.hi
		over := excess(lo, x, hi, math.Abs(x))
		if over <= tol && v.kind != Continuous {
			lo, hi = math.Round(x), math.Round(x)
			over = math.Abs(x - lo)
		}
		if over > tol {
			found = append(found, Violation{Name{m, v.label}.String(), -1, "", x, lo, hi, over})
		}
	}
	at := m.evaluate(p)
	for i := range m.rows.Len() {
		r := m.rows.At(i)
		body := at.operand(r.body)
		lo, hi := m.numbers.Value(r.lo), m.numbers.Value(r.hi)
		if over := excess(lo, body.value, hi, body.largestTerm); over > tol {
			name, unit := Name{m, r.label}.String(), m.families[r.family].unit
			found = append(found, Violation{name, i, unit, body.value, lo, hi, over})
		}
	}
	if found == nil {
		return nil
	}
	slices.SortStableFunc(found, func(a, b Violation) int { return cmp.Compare(b.Excess, a.Excess) })
	return &ViolationError{found}
}

func excess(lo, value, hi, scale float64) float64 {
	if !finite(value) {
		return math.Inf(1)
	}
	return max(0, lo-value, value-hi) / max(1, scale)
}

// evaluation holds the value of every node at a point.
type evaluation struct {
	m     *Model
	point Point
	nodes []measure
}

type measure struct{ value, largestTerm float64 }

func (m *Model) evaluate(p Point) evaluation {
	at := evaluation{m, p, make([]measure, m.nodes.Len())}
	for i := range at.nodes {
		start, end := m.span(i)
		if op := m.nodes.At(i).op; op != OpSum {
			v := op.strict(at.operand(*m.operands.At(start)).value, at.operand(*m.operands.At(end - 1)).value)
			at.nodes[i] = measure{v, math.Abs(v)}
			continue
		}
		for j := start; j < end; j++ {
			term := at.operand(*m.operands.At(j))
			at.nodes[i].value += term.value
			at.nodes[i].largestTerm = max(at.nodes[i].largestTerm, term.largestTerm)
		}
	}
	return at
}

func (at *evaluation) operand(o operand) measure {
	k := at.m.numbers.Value(o.k)
	switch {
	case o.ref.isNode():
		n := at.nodes[^o.ref]
		return measure{k * n.value, math.Abs(k) * n.largestTerm}
	case o.ref >= 0:
		k *= at.point[o.ref]
	}
	return measure{k, math.Abs(k)}
}
