package model

import (
	"maps"
	"math"
	"slices"
)

// Point gives each variable a value: that of x is p[x.Index()].
type Point []float64

// Eval returns the value of e at p. It is NaN where e is undefined, or if p lacks
// one of e's variables. To evaluate one expression often, [Compile] it.
func Eval(e Expr, p Point) float64 {
	const small = 256 // terms, which bounds the depth of the recursion
	switch {
	case e.m == nil:
		return e.k
	case int(e.ref) >= len(p):
		return math.NaN()
	case e.ref >= 0:
		return e.k * p[e.ref]
	}
	n := e.m.nodes.At(int(^e.ref))
	if n.terms > small {
		return Compile(e).Eval(p, nil)
	}
	var sum, first, last float64
	start, end := e.m.span(int(^e.ref))
	for i := start; i < end; i++ {
		if last = Eval(e.m.unpack(*e.m.operands.At(i)), p); i == start {
			first = last
		}
		sum += last
	}
	if n.op == OpSum {
		return e.k * sum
	}
	return e.k * n.op.strict(first, last)
}

// Tape is an expression compiled for repeated evaluation. It does not refer to
// its model. One goroutine may use it at a time; give the others a [Tape.Clone].
type Tape struct {
	columns []int32
	steps   []step
	inputs  []input
	result  input
	linear  bool

	// By slot: the number 1, then the columns, then the steps.
	values, adjoints []float64
}

// step applies op to Tape.inputs[start:end].
type step struct {
	op         Op
	start, end int32
}

// input is k times the value in a slot.
type input struct {
	k    float64
	slot int32
}

// Compile returns the tape of e, on which a shared expression is evaluated once.
func Compile(e Expr) *Tape {
	t := &Tape{linear: e.Linear(), result: input{k: e.k}}
	if e.m != nil {
		slots := e.m.reachable(e.ref)
		refs := slices.Sorted(maps.Keys(slots))
		slices.Reverse(refs) // columns, then nodes with operands first
		for i, r := range refs {
			slots[r] = int32(i + 1)
			if r >= 0 {
				t.columns = append(t.columns, int32(r))
				continue
			}
			s := step{op: e.m.nodes.At(int(^r)).op, start: int32(len(t.inputs))}
			for j, end := e.m.span(int(^r)); j < end; j++ {
				o := e.m.operands.At(j)
				t.inputs = append(t.inputs, input{e.m.numbers.Value(o.k), slots[o.ref]})
			}
			s.end = int32(len(t.inputs))
			t.steps = append(t.steps, s)
		}
		t.result.slot = slots[e.ref]
	}
	return t.Clone()
}

// reachable returns a map whose keys are root and the nodes and variables below it.
func (m *Model) reachable(root ref) map[ref]int32 {
	seen := map[ref]int32{root: 0}
	for stack := []ref{root}; len(stack) > 0; {
		r := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if r >= 0 {
			continue
		}
		for j, end := m.span(int(^r)); j < end; j++ {
			child := m.operands.At(j).ref
			if _, ok := seen[child]; !ok && child != one {
				seen[child] = 0
				stack = append(stack, child)
			}
		}
	}
	return seen
}

// Clone returns a tape that shares t's instructions and has its own work space.
func (t *Tape) Clone() *Tape {
	c := *t
	slots := 1 + len(t.columns) + len(t.steps)
	work := make([]float64, 2*slots)
	c.values, c.adjoints = work[:slots], work[slots:]
	return &c
}

// Linear reports whether the gradient is the same everywhere, judging by form.
func (t *Tape) Linear() bool { return t.linear }

// Eval returns the value at x and, unless grad is nil, overwrites all of grad
// with the gradient. Both are indexed by column, and the result is NaN if either
// is too short. Eval does not allocate.
func (t *Tape) Eval(x, grad []float64) float64 {
	if len(t.columns) > 0 {
		if last := int(t.columns[0]); last >= len(x) || grad != nil && last >= len(grad) {
			return math.NaN()
		}
	}
	values := t.values
	values[0] = 1
	for i, column := range t.columns {
		values[1+i] = x[column]
	}
	results := values[1+len(t.columns):]
	for i, s := range t.steps {
		inputs := t.inputs[s.start:s.end]
		if s.op == OpSum {
			sum := 0.0
			for _, in := range inputs {
				sum += in.k * values[in.slot]
			}
			results[i] = sum
			continue
		}
		a, b := inputs[0], inputs[len(inputs)-1]
		results[i] = s.op.strict(a.k*values[a.slot], b.k*values[b.slot])
	}
	if grad != nil {
		t.differentiate(grad)
	}
	return t.result.k * values[t.result.slot]
}

// differentiate is the reverse sweep that follows an evaluation.
func (t *Tape) differentiate(grad []float64) {
	values, adjoints := t.values, t.adjoints
	clear(adjoints)
	adjoints[t.result.slot] = t.result.k
	first := 1 + len(t.columns)
	for i, s := range slices.Backward(t.steps) {
		weight, inputs := adjoints[first+i], t.inputs[s.start:s.end]
		switch {
		case weight == 0: // keeps 0·∞ out of the gradient
		case s.op == OpSum:
			for _, in := range inputs {
				adjoints[in.slot] += weight * in.k
			}
		default:
			a, b := inputs[0], inputs[len(inputs)-1]
			da, db := s.op.slopes(a.k*values[a.slot], b.k*values[b.slot], values[first+i])
			adjoints[a.slot] += weight * da * a.k
			adjoints[b.slot] += weight * db * b.k
		}
	}
	clear(grad)
	for i, column := range t.columns {
		grad[column] = adjoints[1+i]
	}
}
