package thermo

import "math"

// LogMean returns the logarithmic mean (a − b)/ln(a/b) of two positive numbers.
func LogMean(a, b float64) float64 {
	if a == b {
		return a
	}
	return (a - b) / math.Log1p((a-b)/b)
}

// ChenMean returns (a·b·(a+b)/2)^⅓, the approximation of LogMean by Chen (1987).
// It never exceeds LogMean and has no singularity at a = b.
func ChenMean(a, b float64) float64 { return math.Cbrt(a * b * (a + b) / 2) }
