package search

import "github.com/whens/whens/thermo"

func (a *arena) phaseTemperature(ph thermo.Phase, h, p dual) dual {
	k := 1 / ph.A
	v := (h.v - ph.B*p.v - ph.C) * k
	if p.g == 0 {
		return h.chain(v, k)
	}
	return a.chain2(v, h, k, p, -ph.B*k)
}

// temperature is thermo.Fluid.Temperature with its gradient.
func (a *arena) temperature(s *streamSpec, h, p dual) dual {
	if !s.twoPhase {
		return a.phaseTemperature(s.phase, h, p)
	}
	tDew, hDew := saturated(s.fluid.Vapor, s.fluid.Dew, p)
	if h.v >= hDew.v-1e-7 {
		return a.phaseTemperature(s.fluid.Vapor, h, p)
	}
	tBubble, hBubble := saturated(s.fluid.Liquid, s.fluid.Bubble, p)
	if h.v <= hBubble.v {
		return a.phaseTemperature(s.fluid.Liquid, h, p)
	}
	return a.between(tBubble, tDew, a.div(a.sub(h, hBubble), a.sub(hDew, hBubble)))
}

// saturated returns a bubble or dew point.
func saturated(ph thermo.Phase, line thermo.Saturation, p dual) (t, h dual) {
	return p.affine(line.A, line.B), p.affine(ph.A*line.A+ph.B, ph.A*line.B+ph.C)
}

// enthalpy returns h at a fixed temperature, with its slope in p by a difference.
func enthalpy(s *streamSpec, t float64, p dual) dual {
	h := s.fluid.Enthalpy(t, p.v)
	if p.g == 0 {
		return constant(h)
	}
	step := 1e-7 * p.v
	return p.chain(h, (s.fluid.Enthalpy(t, p.v+step)-h)/step)
}
