package model

import "math"

// Expr is an immutable expression. Its zero value is the constant 0.
//
// Constants belong to no model, and arithmetic on them allocates nothing, so one
// function can serve both a model and plain numbers.
type Expr struct {
	m   *Model  // nil for a constant
	k   float64 // the constant, or the coefficient of ref
	ref ref
}

// Const returns the constant v.
func Const(v float64) Expr { return Expr{k: v} }

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...Expr) Expr {
	var last Expr
	constant, count := 0.0, 0
	for _, t := range terms {
		if t.m == nil {
			constant += t.k
		} else {
			last = t
			count++
		}
	}
	switch {
	case count == 0:
		return Const(constant)
	case count == 1 && constant == 0:
		return last
	}
	m, n := last.m, node{op: OpSum, terms: 1}
	for _, t := range terms {
		if t.m != nil {
			m.operands.Push(m.pack(&n, t))
		}
	}
	if constant != 0 {
		m.operands.Push(m.pack(&n, Const(constant)))
	}
	return m.seal(n)
}

// Sub returns a − b.
func Sub(a, b Expr) Expr { return Sum(a, Neg(b)) }

// Neg returns −e.
func Neg(e Expr) Expr { return Scale(-1, e) }

// Scale returns k·e. Scale(0, e) is the constant 0 whatever e is.
func Scale(k float64, e Expr) Expr {
	e.k *= k
	if k == 0 || e.k == 0 {
		return Expr{}
	}
	return e
}

// Mul returns the product of the factors, which is 1 if there are none.
func Mul(factors ...Expr) Expr {
	k, product := 1.0, Const(1)
	for _, f := range factors {
		if f.k == 0 {
			return Expr{}
		}
		k *= f.k
		switch {
		case f.m == nil:
		case product.m == nil:
			product = f.Unscaled()
		default:
			product = apply(OpMul, product, f.Unscaled())
		}
	}
	return Scale(k, product)
}

// Div returns a / b.
func Div(a, b Expr) Expr {
	switch {
	case b.m == nil:
		a.k /= b.k
		return Scale(1, a)
	case a.k == 0:
		return Expr{}
	}
	return Scale(a.k/b.k, apply(OpDiv, a.Unscaled(), b.Unscaled()))
}

// Pow returns e to the constant power k. Unless k is whole, e must not be negative.
func Pow(e Expr, k float64) Expr {
	switch {
	case k == 1:
		return e
	case e.m == nil || k == 0:
		return Const(math.Pow(e.k, k))
	}
	return apply(OpPow, e, Const(k))
}

// Power returns base to a power that may vary. If it does, the base must be
// positive, and the result is exp(exponent · log(base)), as solvers would have it.
func Power(base, exponent Expr) Expr {
	if exponent.m == nil {
		return Pow(base, exponent.k)
	}
	return Exp(Mul(exponent, Log(base)))
}

// Exp returns the exponential of e.
func Exp(e Expr) Expr { return unary(OpExp, e) }

// Log returns the natural logarithm of e.
func Log(e Expr) Expr { return unary(OpLog, e) }

// Sqrt returns the square root of e.
func Sqrt(e Expr) Expr { return unary(OpSqrt, e) }

// Sin returns the sine of e, in radians.
func Sin(e Expr) Expr { return unary(OpSin, e) }

// Cos returns the cosine of e, in radians.
func Cos(e Expr) Expr { return unary(OpCos, e) }

func unary(op Op, e Expr) Expr {
	if e.m == nil {
		return Const(op.value(e.k, 0))
	}
	return apply(op, e)
}

// Constant returns the value of e, and whether e is a constant.
func (e Expr) Constant() (float64, bool) {
	if e.m != nil {
		return 0, false
	}
	return e.k, true
}

// Index returns the column of a variable, counted from 0 in order of creation.
// It returns −1 if e is anything else, even a multiple of a variable.
func (e Expr) Index() int {
	if e.m == nil || e.ref < 0 || e.k != 1 {
		return -1
	}
	return int(e.ref)
}
