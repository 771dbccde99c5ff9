package search

import "math"

// dual is a number with its gradient in a window's free directions: k times
// the vector at offset g of the arena. Offset 0 marks a constant, so that
// scaling a dual, or adding a constant to it, touches no vector.
type dual struct {
	v, k float64
	g    int
}

func constant(v float64) dual { return dual{v: v} }

// chain returns v = f(x), where f′ = slope.
func (x dual) chain(v, slope float64) dual { return dual{v: v, k: x.k * slope, g: x.g} }

// affine returns k·x + c.
func (x dual) affine(k, c float64) dual { return x.chain(k*x.v+c, k) }

func (x dual) exp() dual {
	v := math.Exp(x.v)
	return x.chain(v, v)
}

// arena holds gradient vectors of one width, and is reused from move to move.
type arena struct {
	width int
	used  int
	cells []float64
}

func (a *arena) reset(width int) { a.width, a.used = width, 1 }

// vector returns the offset of a new vector, whose content is arbitrary.
func (a *arena) vector() int {
	g := a.used
	if a.used += a.width; a.used > len(a.cells) {
		a.cells = append(a.cells, make([]float64, a.used)...)
	}
	return g
}

func (a *arena) at(g int) []float64 { return a.cells[g : g+a.width] }

// chain2 returns v = f(x, y), where ∂f/∂x = kx and ∂f/∂y = ky.
func (a *arena) chain2(v float64, x dual, kx float64, y dual, ky float64) dual {
	kx, ky = kx*x.k, ky*y.k
	switch {
	case y.g == 0:
		return dual{v, kx, x.g}
	case x.g == 0:
		return dual{v, ky, y.g}
	case x.g == y.g:
		return dual{v, kx + ky, x.g}
	}
	g := a.vector()
	out := a.at(g)
	xs, ys := a.cells[x.g:][:len(out)], a.cells[y.g:][:len(out)]
	for i := range out {
		out[i] = kx*xs[i] + ky*ys[i]
	}
	return dual{v, 1, g}
}

func (a *arena) add(x, y dual) dual { return a.chain2(x.v+y.v, x, 1, y, 1) }
func (a *arena) sub(x, y dual) dual { return a.chain2(x.v-y.v, x, 1, y, -1) }
func (a *arena) mul(x, y dual) dual { return a.chain2(x.v*y.v, x, y.v, y, x.v) }

func (a *arena) div(x, y dual) dual {
	inverse := 1 / y.v
	return a.chain2(x.v*inverse, x, inverse, y, -x.v*inverse*inverse)
}

// between returns x + share·(y − x).
func (a *arena) between(x, y, share dual) dual { return a.add(x, a.mul(share, a.sub(y, x))) }

// accumulate adds k·∇x to the vector to.
func (a *arena) accumulate(to []float64, k float64, x dual) {
	if x.g != 0 {
		axpy(to, k*x.k, a.cells[x.g:])
	}
}

// along returns the slope of x in direction d.
func (a *arena) along(x dual, d []float64) float64 {
	if x.g == 0 {
		return 0
	}
	return x.k * dot(d, a.cells[x.g:])
}

// axpy and dot run over the length of their first vector. At ten or so
// elements they beat a call into BLAS, because they are inlined.
func axpy(to []float64, k float64, x []float64) {
	x = x[:len(to)]
	for i := range to {
		to[i] += k * x[i]
	}
}

func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

// zeros returns n zeros in the storage of s, which grows only when it must.
func zeros[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, 2*n)
	}
	s = s[:n]
	clear(s)
	return s
}
