package problem

import (
	"github.com/whens/whens/cost"
	"github.com/whens/whens/thermo"
)

func (c *checker) stream(p *Problem, s Stream) {
	before := c.found
	c.optional("film", s.Film, "kW/m²/K")
	c.span("limits.t", s.Limits.T, "K")
	c.span("limits.p", s.Limits.P, "MPa")
	c.substance(s)
	if s.Cycle {
		c.cycle(s)
	} else {
		c.ends(s)
	}
	if c.found == before {
		c.saturation(s.Thermo(), s.Pressures())
		if !s.Cycle {
			c.pressureChange(p, s)
		}
	}
}

func (c *checker) substance(s Stream) {
	if s.CP != 0 {
		c.positive("cp", s.CP, "kW/K")
		c.gamma("gamma", s.Gamma)
		c.need(s.Fluid == thermo.Fluid{} && (s.Flow.IsZero() || s.Cycle), "cp", "stands beside flow or fluid; give either cp, or flow with fluid")
		return
	}
	f := s.Fluid
	if !c.need(f.HasLiquid() || f.HasVapor(), "", "has no heat capacity; give cp, or flow and a fluid with a liquid or vapor phase") {
		return
	}
	c.need(s.Gamma == 0, "gamma", "belongs to a stream given by cp; move it into fluid")
	if !s.Cycle && c.positive("flow", s.Flow.Lo, "kg/s") {
		c.need(s.Flow.Fixed(), "flow", "is a range, which only a cycle may have; give one number")
	}
	c.phase("fluid.liquid", f.Liquid)
	c.phase("fluid.vapor", f.Vapor)
	c.finite("fluid.bubble", f.Bubble.A, f.Bubble.B)
	c.finite("fluid.dew", f.Dew.A, f.Dew.B)
	c.gamma("fluid.gamma", f.Gamma)
	if f.Gamma != 0 || f.MolarMass != 0 {
		c.positive("fluid.molar_mass", f.MolarMass, "kg/kmol")
	}
	if f.TwoPhase() {
		c.need(f.Bubble != thermo.Saturation{} && f.Dew != thermo.Saturation{}, "fluid", "has two phases; give bubble and dew too")
	}
}

func (c *checker) phase(field string, ph thermo.Phase) {
	if ph != (thermo.Phase{}) {
		c.positive(field+".a", ph.A, "kJ/kg/K")
		c.finite(field, ph.B, ph.C)
	}
}

func (c *checker) gamma(field string, gamma float64) {
	c.need(gamma == 0 || gamma > 1 && gamma <= 3, field, "is %g; give cp/cv, above 1 and at most 3", gamma)
}

func (c *checker) cycle(s Stream) {
	c.need(s.Supply == Supply{} && s.Target == Window{}, "cycle", "a closed loop has no supply or target; remove them")
	c.need(!s.Limits.T.IsZero() && !s.Limits.P.IsZero(), "limits", "a cycle needs both; give t: [lo, hi] and p: [lo, hi]")
	if c.finite("flow", s.Flow.Lo, s.Flow.Hi) {
		c.need(0 <= s.Flow.Lo && s.Flow.Lo <= s.Flow.Hi && s.Flow.Hi > 0, "flow", "is %v; give [lo, hi] in kg/s, from 0 or more", s.Flow)
	}
}

func (c *checker) ends(s Stream) {
	if !c.positive("supply.t", s.Supply.T, "K") || !c.optional("supply.p", s.Supply.P, "MPa") ||
		!c.span("target.t", s.Target.T, "K") || !c.span("target.p", s.Target.P, "MPa") {
		return
	}
	if s.Supply.P == 0 && c.need(s.Target.P.IsZero() && s.Limits.P.IsZero(), "supply.p", "is missing, but the stream names other pressures; give it") {
		f := s.Fluid
		c.need(f.Liquid.B == 0 && f.Vapor.B == 0 && f.Bubble.A == 0 && f.Dew.A == 0, "supply.p", "is missing, but the fluid depends on pressure; give it")
	}
	within := func(field string, r, limits Range) {
		if !r.IsZero() && !limits.IsZero() {
			c.need(r.Hi >= limits.Lo && r.Lo <= limits.Hi, field, "is %v, outside the limits %v; widen them", r, limits)
		}
	}
	within("supply.t", Exactly(s.Supply.T), s.Limits.T)
	within("supply.p", Exactly(s.Supply.P), s.Limits.P)
	within("target.t", s.Target.T, s.Limits.T)
	within("target.p", s.Target.P, s.Limits.P)
}

// saturation checks the ends of the pressure range, which is enough for linear laws.
func (c *checker) saturation(f thermo.Fluid, pressures Range) {
	if !f.TwoPhase() {
		return
	}
	for _, p := range []float64{pressures.Lo, pressures.Hi} {
		bubble, dew := f.BubblePoint(p), f.DewPoint(p)
		if !c.need(dew.T >= bubble.T, "fluid.dew", "gives %.6g K at %g MPa, below the bubble point of %.6g K; check both lines", dew.T, p, bubble.T) ||
			!c.need(dew.H > bubble.H, "fluid", "has a latent heat of %.4g kJ/kg at %g MPa; check the enthalpies, or narrow limits.p", dew.H-bubble.H, p) {
			return
		}
	}
}

func (c *checker) pressureChange(p *Problem, s Stream) {
	up := p.Offers(cost.Compressor, s)
	down := p.Offers(cost.Expander, s) || p.Offers(cost.Valve, s)
	const gas = "a gas (gamma with cp, or a fluid with vapor, gamma and molar_mass)"
	valve := "list equipment.valve"
	if p.Grid.Valves != nil && !*p.Grid.Valves {
		valve = "set grid.valves to true and list equipment.valve"
	}
	target := s.TargetPressure()
	c.need(up || target.Lo <= s.Supply.P, "target.p",
		"is above the supply pressure, but no compressor is on offer; list equipment.compressor and make the stream %s", gas)
	c.need(down || target.Hi >= s.Supply.P, "target.p",
		"is below the supply pressure, but nothing on offer lowers it; %s, or equipment.expander and make the stream %s", valve, gas)
}
