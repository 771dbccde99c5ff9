// Package nl writes AMPL's .nl text format, which SCIP, Couenne, Bonmin, Ipopt
// and most other nonlinear solvers take, and reads their solutions.
//
// It writes no defined variables (V segments), with which Couenne has given wrong
// answers: a shared expression is written out at each use.
package nl

import (
	"math"

	"github.com/whens/whens/internal/format"
	"github.com/whens/whens/model"
)

// Plan is a model in the order that the format prescribes. The model must not
// change while its plan is in use.
type Plan struct {
	m *model.Model

	columns  []int32 // the model's column at each position in the file
	position []int32 // the inverse
	rows     []int32 // the model's row at each position in the file
	classes  [classCount]int

	nonlinearRows, ranges, equalities int
	nonlinearObjective                bool

	// By the model's row, with the objective last: the constant, and the range of
	// entries that holds the row's variables and their linear coefficients.
	constants    []float64
	ends         []int32
	entries      []int32
	coefficients []float64
}

// class orders the columns. Position is the format's only record of integrality.
type class uint8

const (
	bothContinuous class = iota // nonlinear in a row and in the objective
	bothDiscrete
	rowContinuous // nonlinear in rows only
	rowDiscrete
	objectiveContinuous // nonlinear in the objective only
	objectiveDiscrete
	linearContinuous
	linearBinary
	linearInteger
	classCount
)

// Where a variable is used nonlinearly.
const (
	inRow uint8 = 1 << iota
	inObjective
)

// NewPlan orders the rows and columns of m.
func NewPlan(m *model.Model) (*Plan, error) {
	if err := format.Admit(m); err != nil {
		return nil, err
	}
	size := m.Size()
	p := &Plan{
		m:            m,
		constants:    make([]float64, 0, size.Rows+1),
		ends:         make([]int32, 0, size.Rows+1),
		entries:      make([]int32, 0, size.Terms+1), // pages never touched cost nothing
		coefficients: make([]float64, 0, size.Terms+1),
	}
	s := survey{Plan: p, parts: format.NewParts(m), use: make([]uint8, size.Vars), listedIn: make([]int32, size.Vars)}
	for i := range size.Rows {
		row := m.Row(i)
		if !s.add(row.Body, inRow) {
			return nil, format.Overflow(row.Name.String())
		}
		if len(s.parts.Nonlinear) > 0 {
			p.nonlinearRows++
		}
		switch lo, hi := row.Lower-s.parts.Constant, row.Upper-s.parts.Constant; {
		case lo == hi:
			p.equalities++
		case !math.IsInf(lo, 0) && !math.IsInf(hi, 0):
			p.ranges++
		}
		s.nonlinear = append(s.nonlinear, len(s.parts.Nonlinear) > 0)
	}
	objective, _ := m.Objective()
	if !s.add(objective, inObjective) {
		return nil, format.Overflow("the objective")
	}
	p.nonlinearObjective = len(s.parts.Nonlinear) > 0
	p.orderColumns(s.use)
	p.orderRows(s.nonlinear)
	return p, nil
}

// survey is the work space of NewPlan.
type survey struct {
	*Plan
	parts     *format.Parts
	use       []uint8 // by column
	listedIn  []int32 // by column: 1 + the last row that has an entry for it
	nonlinear []bool  // by row
	stack     []model.Expr
}

// add lists the variables of a row or of the objective. One that is only in the
// nonlinear part gets the coefficient 0, or AMPL's library loses its derivative.
func (s *survey) add(e model.Expr, where uint8) bool {
	if !s.parts.Split(e) {
		return false
	}
	row := int32(len(s.ends) + 1)
	for _, t := range s.parts.Linear {
		s.listedIn[t.Column] = row
		s.list(t.Column, t.Coefficient)
	}
	stack := append(s.stack[:0], s.parts.Nonlinear...)
	for len(stack) > 0 {
		e, stack = stack[len(stack)-1], stack[:len(stack)-1]
		column := e.Unscaled().Index()
		if column < 0 {
			stack = e.AppendOperands(stack)
			continue
		}
		s.use[column] |= where
		if s.listedIn[column] != row {
			s.listedIn[column] = row
			s.list(column, 0)
		}
	}
	s.stack = stack
	s.constants = append(s.constants, s.parts.Constant)
	s.ends = append(s.ends, int32(len(s.entries)))
	return true
}

func (p *Plan) list(column int, coefficient float64) {
	p.entries = append(p.entries, int32(column))
	p.coefficients = append(p.coefficients, coefficient)
}

// span returns the range of entries of the model's row i.
func (p *Plan) span(i int) (start, end int) {
	if i > 0 {
		start = int(p.ends[i-1])
	}
	return start, int(p.ends[i])
}

func classify(v model.Var, use uint8) class {
	c := [...]class{linearContinuous, rowContinuous, objectiveContinuous, bothContinuous}[use]
	switch {
	case v.Kind == model.Continuous:
		return c
	case use != 0:
		return c + 1
	case v.Kind == model.Binary && v.Lower < v.Upper: // some readers free a fixed binary
		return linearBinary
	}
	return linearInteger
}

func (p *Plan) orderColumns(use []uint8) {
	classes := make([]class, len(use), len(use)+1)
	for i := range use {
		classes[i] = classify(p.m.Var(i), use[i])
	}
	// SCIP rejects every start if a linear objective has a constant, so a variable
	// fixed at 1 carries it. The format also needs at least one variable.
	constant := &p.constants[len(p.constants)-1]
	if *constant != 0 && !p.nonlinearObjective || len(use) == 0 {
		classes = append(classes, linearContinuous)
		p.list(len(use), *constant)
		p.ends[len(p.ends)-1]++
		*constant = 0
	}
	for _, c := range classes {
		p.classes[c]++
	}
	var next [classCount]int32
	for c := class(1); c < classCount; c++ {
		next[c] = next[c-1] + int32(p.classes[c-1])
	}
	p.columns, p.position = make([]int32, len(classes)), make([]int32, len(classes))
	for i, c := range classes {
		p.columns[next[c]], p.position[i] = int32(i), next[c]
		next[c]++
	}
}

func (p *Plan) orderRows(nonlinear []bool) {
	p.rows = make([]int32, 0, len(nonlinear))
	for _, first := range []bool{true, false} {
		for i, is := range nonlinear {
			if is == first {
				p.rows = append(p.rows, int32(i))
			}
		}
	}
}

// variable describes the model's column, or the extra one that is fixed at 1.
func (p *Plan) variable(column int32) model.Var {
	if int(column) == p.m.Size().Vars {
		return model.Var{Lower: 1, Upper: 1, Start: math.NaN()}
	}
	return p.m.Var(int(column))
}

// Columns returns the model's column for each column of the file. It is −1 for
// the extra variable, fixed at 1, that carries the constant of a linear objective.
func (p *Plan) Columns() []int { return indices(p.columns, p.m.Size().Vars) }

// Rows returns the model's row for each row of the file.
func (p *Plan) Rows() []int { return indices(p.rows, len(p.rows)) }

func indices(order []int32, count int) []int {
	out := make([]int, len(order))
	for i, index := range order {
		if out[i] = int(index); out[i] == count {
			out[i] = -1
		}
	}
	return out
}
