package model

import "math"

// Kind says which values a variable may take between its bounds.
type Kind uint8

// The kinds of variable.
const (
	Continuous Kind = iota
	Binary
	Integer
)

type variable struct {
	lo, hi float64
	start  float64 // NaN if none
	label
	kind Kind
}

// Var describes a variable. Changing it does not change the model.
type Var struct {
	Name         Name
	Kind         Kind
	Lower, Upper float64 // may be infinite
	Start        float64 // NaN if none was set
}

// Var describes the variable in column i, where 0 ≤ i < Size().Vars.
func (m *Model) Var(i int) Var {
	v := m.vars.At(i)
	return Var{Name{m, v.label}, v.kind, v.lo, v.hi, v.start}
}

// Column returns the variable in column i, where 0 ≤ i < Size().Vars.
func (m *Model) Column(i int) Expr {
	if i < 0 || i >= m.vars.Len() {
		return Const(math.NaN())
	}
	return Expr{m, 1, ref(i)}
}

// Continuous adds a real variable in [lo, hi]. Either bound may be infinite.
func (m *Model) Continuous(name string, lo, hi float64) Expr {
	return m.Vars(name).Continuous(lo, hi)
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary(name string) Expr { return m.Vars(name).Binary() }

// Integer adds a whole-numbered variable in [lo, hi].
func (m *Model) Integer(name string, lo, hi float64) Expr { return m.Vars(name).Integer(lo, hi) }

// VarFamily adds variables that share a name.
type VarFamily struct{ name Name }

// Vars starts a family of variables. Call it once, outside the loop that adds them.
func (m *Model) Vars(name string) VarFamily { return VarFamily{m.newFamily(name, "")} }

// At sets the subscripts of the variable to add: At(1, "H1") names it t[1,H1].
func (f VarFamily) At(subscripts ...any) VarFamily { return VarFamily{f.name.at(subscripts)} }

// Continuous adds a real variable in [lo, hi]. Either bound may be infinite.
func (f VarFamily) Continuous(lo, hi float64) Expr { return f.add(Continuous, lo, hi) }

// Binary adds a variable that is 0 or 1.
func (f VarFamily) Binary() Expr { return f.add(Binary, 0, 1) }

// Integer adds a whole-numbered variable in [lo, hi].
func (f VarFamily) Integer(lo, hi float64) Expr { return f.add(Integer, lo, hi) }

func (f VarFamily) add(kind Kind, lo, hi float64) Expr {
	m := f.name.m
	v := variable{start: math.NaN(), label: f.name.label, kind: kind}
	m.bound(&v, lo, hi)
	m.vars.Push(v)
	if kind != Continuous {
		m.discrete++
	}
	return Expr{m, 1, ref(m.vars.Len() - 1)}
}

// bound rounds a discrete variable's bounds inwards, since GAMS refuses fractions.
func (m *Model) bound(v *variable, lo, hi float64) {
	v.lo, v.hi = lo, hi
	if v.kind != Continuous {
		v.lo, v.hi = math.Ceil(lo), math.Floor(hi)
	}
	if v.kind == Binary {
		v.lo, v.hi = max(v.lo, 0), min(v.hi, 1)
	}
	if !admitsValue(v.lo, v.hi) {
		m.fail("variable %q can take no value between its bounds %g and %g", Name{m, v.label}, lo, hi)
	}
}

// variable returns x's record, or nil after noting that x is not a variable of m.
func (m *Model) variable(caller string, x Expr) *variable {
	if x.m != m || x.Index() < 0 {
		m.fail("%s needs a variable of this model, not a constant or an expression", caller)
		return nil
	}
	return m.vars.At(x.Index())
}

// SetBounds replaces the bounds of the variable x.
func (m *Model) SetBounds(x Expr, lo, hi float64) {
	if v := m.variable("SetBounds", x); v != nil {
		m.bound(v, lo, hi)
	}
}

// Fix sets both bounds of the variable x to value.
func (m *Model) Fix(x Expr, value float64) {
	if v := m.variable("Fix", x); v != nil {
		m.bound(v, value, value)
	}
}

// SetStart gives the variable x a start value for solvers.
func (m *Model) SetStart(x Expr, value float64) {
	if v := m.variable("SetStart", x); v != nil {
		if !finite(value) {
			m.fail("variable %q has the start value %g; give a finite number", Name{m, v.label}, value)
		}
		v.start = value
	}
}

// SetStartPoint sets the start value of every variable. A nil point removes them.
func (m *Model) SetStartPoint(p Point) {
	if p != nil && len(p) != m.vars.Len() {
		m.fail("the start point has %d values for %d variables", len(p), m.vars.Len())
		return
	}
	for i := range m.vars.Len() {
		if p == nil {
			m.vars.At(i).start = math.NaN()
		} else {
			m.SetStart(m.Column(i), p[i])
		}
	}
}

// StartPoint returns the start values. A variable without one gets the value
// nearest to 0 within its bounds.
func (m *Model) StartPoint() Point {
	p := make(Point, m.vars.Len())
	for i := range p {
		v := m.vars.At(i)
		if p[i] = v.start; math.IsNaN(v.start) {
			p[i] = min(max(0, v.lo), v.hi)
		}
	}
	return p
}
