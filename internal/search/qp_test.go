package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func rowOf(a *arena, value float64, gradient ...float64) row {
	g := a.vector()
	copy(a.at(g), gradient)
	return row{dual: dual{v: value, k: 1, g: g}}
}

func TestQuadraticByHand(t *testing.T) {
	// min ½(x² + y²) with x + y ≥ 2 has x = y = 1 and a multiplier of 1. A penalty
	// of ¼ caps the multiplier, and so the step.
	var a arena
	a.reset(2)
	rows := []row{rowOf(&a, -2, 1, 1)}
	var q quadratic
	require.True(t, q.factorise([]float64{1, 0, 0, 1}, 2))
	for penalty, want := range map[float64]float64{10: 1, 0.25: 0.25} {
		require.True(t, q.solve(&a, []float64{0, 0}, rows, penalty))
		assert.InDeltaSlice(t, []float64{want, want}, q.step, 1e-12)
	}

	rows = append(rows, rowOf(&a, 1, -1, -1))
	rows[0].hard, rows[1].hard = true, true
	assert.False(t, q.solve(&a, []float64{0, 0}, rows, 1), "x + y ≥ 2 and x + y ≤ 1")
	assert.False(t, q.factorise([]float64{1, 0, 2, 1}, 2), "indefinite")
}

// The problem is convex, so its optimality conditions prove the answer.
func TestQuadraticMeetsOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	normal := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = math.Round(2*random.NormFloat64()) / 2 // coarse, so that rows often depend on each other
		}
		return v
	}
	for range 2000 {
		n, penalty := 1+random.IntN(6), 0.1+5*random.Float64()
		o := optimiser{}
		o.reset(n)
		o.hessian, o.gradient = make([]float64, n*n), normal(n)
		for i := range n {
			o.addSquare(1, normal(n))
			o.hessian[i*n+i] += 0.1
		}
		var rows []row
		for range random.IntN(15) {
			r := rowOf(&o.arena, normal(1)[0], normal(n)...)
			r.equality, r.hard = random.IntN(5) == 0, r.v > 0 && random.IntN(2) == 0
			r.equality = r.equality && !r.hard
			rows = append(rows, r)
		}
		q := &o.program
		require.True(t, q.factorise(o.hessian, n))
		require.True(t, q.solve(&o.arena, o.gradient, rows, penalty))

		o.step, o.force = q.step, q.multiplier
		o.multiplyStep()
		stationary := o.lagrangian(nil, rows)
		axpy(stationary, 1, o.bend)
		require.InDeltaSlice(t, make([]float64, n), stationary, 1e-7)
		for i, r := range rows {
			lo, hi := r.limits(penalty)
			value, m := r.v+o.along(r.dual, q.step), q.multiplier[i]
			require.True(t, lo-1e-9 <= m && m <= hi+1e-9)
			require.False(t, value > 1e-7 && m > lo+1e-9 || value < -1e-7 && m < hi-1e-9)
		}
	}
}
