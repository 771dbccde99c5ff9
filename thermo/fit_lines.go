package thermo

import (
	"cmp"
	"fmt"
	"slices"
)

// moments returns the mean of the samples, and their sums of products about it.
func moments(samples []Sample) (mean Sample, tt, tp, pp, th, ph float64) {
	// Summing offsets keeps the mean of equal values exact.
	first, n := samples[0], float64(len(samples))
	for _, s := range samples {
		mean = Sample{T: mean.T + (s.T - first.T), P: mean.P + (s.P - first.P), H: mean.H + (s.H - first.H)}
	}
	mean = Sample{T: first.T + mean.T/n, P: first.P + mean.P/n, H: first.H + mean.H/n}
	for _, s := range samples {
		t, p, h := s.T-mean.T, s.P-mean.P, s.H-mean.H
		tt, tp, pp, th, ph = tt+t*t, tp+t*p, pp+p*p, th+t*h, ph+p*h
	}
	return mean, tt, tp, pp, th, ph
}

// fitPhase solves the normal equations of h = A·T + B·P + C. B is 0 where the
// samples cannot tell pressure from temperature, as on one isobar.
func fitPhase(name string, samples []Sample) (Phase, error) {
	if !slices.ContainsFunc(samples, func(s Sample) bool { return s.T != samples[0].T }) {
		return Phase{}, fmt.Errorf("thermo: the table has %s at fewer than two temperatures; add states of it", name)
	}
	mean, tt, tp, pp, th, ph := moments(samples)
	phase := Phase{A: th / tt}
	if det := tt*pp - tp*tp; det > 1e-9*tt*pp {
		phase = Phase{A: (th*pp - ph*tp) / det, B: (ph*tt - th*tp) / det}
	}
	if !(phase.A > 0) {
		return Phase{}, fmt.Errorf("thermo: the enthalpy of the %s does not rise with temperature; check the table's columns", name)
	}
	phase.C = mean.H - phase.A*mean.T - phase.B*mean.P
	return phase, nil
}

// fitSaturation fits T = A·P + B. A is 0 for a single pressure.
func fitSaturation(samples []Sample) Saturation {
	mean, _, tp, pp, _, _ := moments(samples)
	if pp == 0 {
		return Saturation{B: mean.T}
	}
	return Saturation{A: tp / pp, B: mean.T - tp/pp*mean.P}
}

func sortedByPressure(samples []Sample) []Sample {
	return slices.SortedStableFunc(slices.Values(samples), func(a, b Sample) int { return cmp.Compare(a.P, b.P) })
}

// enthalpyAt interpolates a saturation curve that is sorted by pressure, and
// holds its end values beyond it.
func enthalpyAt(curve []Sample, p float64) float64 {
	i, exact := slices.BinarySearchFunc(curve, p, func(s Sample, p float64) int { return cmp.Compare(s.P, p) })
	if exact || i == 0 || i == len(curve) {
		return curve[min(i, len(curve)-1)].H
	}
	a, b := curve[i-1], curve[i]
	return a.H + (b.H-a.H)*(p-a.P)/(b.P-a.P)
}
