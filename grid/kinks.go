package grid

import (
	"fmt"

	"github.com/whens/whens/thermo"
)

// kink is the bubble point or the dew point, where T against h changes slope.
type kink int

const (
	bubble kink = iota
	dew
)

var kinkNames = [...]any{bubble: "bubble", dew: "dew"}

func (k kink) line(f thermo.Fluid) thermo.Saturation {
	if k == bubble {
		return f.Bubble
	}
	return f.Dew
}

// profile describes a block from its cold end to its hot end. Signed quantities
// run from inlet to outlet.
type profile struct {
	change expr // of the enthalpy of a fluid with two phases
	rise   expr // K, of the temperature of a fluid with one

	position [2]expr // by kink: the share of the duty on its cold side
	t        [2]expr // by kink: K
	crossed  [2]expr // by kink: 1 if the block heats through it, −1 if it cools through it
}

// probe is the state of one side of a wall opposite a kink of the other side.
type probe struct {
	kink      kink
	ofHotSide bool    // whose kink it is
	states    []state // by stream that can change phase
}

// kinks holds the approach at the bubble and dew points inside each unit, where
// temperatures can cross although both ends are apart.
func (b *builder) kinks() {
	if b.boiling == nil {
		return
	}
	b.profiles()
	b.utilityKinks()
	b.wallKinks()
}

// profiles finds where in each block the kinks lie:
//
//	position[bubble]·Δh    = a_liquid·(subcooling in − subcooling out)
//	(1 − position[dew])·Δh = a_vapor·(superheat out − superheat in)
func (b *builder) profiles() {
	m := b.model
	changes, rises, positions := m.Vars("enthalpy_change"), m.Vars("sensible_rise"), m.Vars("kink_position")
	ofChange, ofRise, ofPosition := m.Family("profile_change", ""), m.Family("profile_rise", "K"), m.Family("profile_position", "")
	span := b.t.Hi - b.t.Lo
	for _, bl := range b.blocks {
		p := &bl.profile
		p.change = b.define(ofChange.At(bl.label), changes.At(bl.label).Continuous(-1, 1),
			b.overBoiling(bl, func(o *occupant) expr { return sub(o.out.enthalpy, o.in.enthalpy) }))
		if len(b.boiling) < len(b.streams) {
			p.rise = b.define(ofRise.At(bl.label), rises.At(bl.label).Continuous(-span, span),
				sum(bl.tOut, neg(bl.tIn), b.overBoiling(bl, func(o *occupant) expr { return sub(o.in.warmth, o.out.warmth) })))
		}
		coldSide := [...]expr{
			bubble: b.overBoiling(bl, func(o *occupant) expr { return scale(o.fluid.Liquid.A/o.hSpan, sub(o.in.subcooling, o.out.subcooling)) }),
			dew: sum(p.change,
				b.overBoiling(bl, func(o *occupant) expr { return scale(o.fluid.Vapor.A/o.hSpan, sub(o.in.superheat, o.out.superheat)) })),
		}
		p.crossed[bubble] = b.overBoiling(bl, func(o *occupant) expr { return sub(o.in.liquid, o.out.liquid) })
		p.crossed[dew] = b.overBoiling(bl, func(o *occupant) expr { return sub(o.out.vapor, o.in.vapor) })
		for _, k := range []kink{bubble, dew} {
			p.position[k] = positions.At(bl.label, kinkNames[k]).Continuous(0, 1)
			ofPosition.At(bl.label, kinkNames[k]).Eq(mul(p.position[k], p.change), coldSide[k])
			p.t[k] = sum(num(b.t.Lo), b.overBoiling(bl, func(o *occupant) expr {
				return o.linear(func(p float64) float64 { return k.line(o.fluid).Temperature(p) - b.t.Lo })
			}))
		}
	}
}

// flatWhenBoiling reports whether, as in real fluids, every stream's temperature
// rises more slowly with enthalpy in the two-phase zone than on either side of it.
func (b *builder) flatWhenBoiling() bool {
	for _, k := range b.boiling {
		s := b.streams[k]
		if s.over(s.boilingSlope).Hi > 1/max(s.fluid.Liquid.A, s.fluid.Vapor.A) {
			return false
		}
	}
	return true
}

// pinchingKinks returns the kinks of the hot or the cold side at which the
// approach can be least: those that bend towards the other side.
func (b *builder) pinchingKinks(hotSide bool) []kink {
	switch {
	case !b.flatWhenBoiling():
		return []kink{bubble, dew}
	case hotSide:
		return []kink{dew}
	}
	return []kink{bubble}
}

// kinkTemperatures returns the least and greatest values of profile.t, and of any
// block's temperature.
func (b *builder) kinkTemperatures() (lo, hi float64) {
	lo, hi = b.t.Lo, b.t.Hi
	for _, k := range b.boiling {
		s := b.streams[k]
		lo, hi = min(lo, s.over(s.fluid.Bubble.Temperature).Lo), max(hi, s.over(s.fluid.Dew.Temperature).Hi)
	}
	return lo, hi
}

// utilityKinks keeps a utility whose temperature glides away from each kink that
// its block crosses, in K. One at a single temperature is nearest at an end.
//
//	±(low + position·(high − low) − T_kink) ≥ min_approach, + for a heater
func (b *builder) utilityKinks() {
	rows, least := b.model.Family("utility_approach_kink", "K"), b.problem.MinApproach
	lo, hi := b.kinkTemperatures()
	for _, bl := range b.blocks {
		for _, sv := range bl.services {
			t, sign := sv.utility.Temperatures(), -1.0
			if t.Lo == t.Hi {
				continue
			}
			worst := t.Hi - lo
			if sv.heats() {
				sign, worst = 1, hi-t.Lo
			}
			for _, k := range b.pinchingKinks(!sv.heats()) {
				gap := scale(sign, sum(num(t.Lo), scale(t.Hi-t.Lo, bl.profile.position[k]), neg(bl.profile.t[k])))
				off := sum(num(2), neg(sv.present), scale(-sign, bl.profile.crossed[k]))
				rows.At(bl.label, sv.label, kinkNames[k]).Ge(sum(gap, scale(max(0, least+worst), off)), num(least))
			}
		}
	}
}

// wallKinks keeps the other side of a wall away from each kink that one side
// crosses. It gives the other side a further state, the probe, at the kink's
// position. With + for a cold other side and − for a hot one:
//
//	±(h_probe − h_cold_end − position·|Δh|) ≥ 0
//	±(T_kink − T_probe) ≥ min_approach, in K
//
// A fluid of one phase needs no state: T_probe = T_cold_end + position·|ΔT|.
//
// A cold probe gains nothing by superheating too early, nor a hot one by
// subcooling too early, if the two-phase zone is the flattest. Each then has one
// binary instead of two.
func (b *builder) wallKinks() {
	placed, apart := b.model.Family("probe_position", ""), b.model.Family("wall_approach_kink", "K")
	newState, flat, least := b.stateWriter(), b.flatWhenBoiling(), b.problem.MinApproach
	lo, hi := b.kinkTemperatures()
	for _, l := range b.crossings() {
		if !l.side.hasWall {
			continue
		}
		for _, ofHotSide := range []bool{true, false} {
			owner, other, sign, side := l.from, l.to, 1.0, "hot"
			coldEnd, tColdEnd := func(o *occupant) state { return o.in }, l.to.tIn
			if !ofHotSide {
				owner, other, sign, side = l.to, l.from, -1, "cold"
				coldEnd, tColdEnd = func(o *occupant) state { return o.out }, l.from.tOut
			}
			for _, k := range b.pinchingKinks(ofHotSide) {
				pr := probe{kink: k, ofHotSide: ofHotSide}
				where := any(fmt.Sprintf("%s,%s,%s", owner.label, side, kinkNames[k]))
				var heat, warmth []expr // from the cold end to the probe
				for _, i := range b.boiling {
					o := other.occupants[i]
					s := newState(o, where, zones{liquid: ofHotSide || !flat, vapor: !ofHotSide || !flat})
					pr.states = append(pr.states, s)
					heat, warmth = append(heat, s.enthalpy, neg(coldEnd(o).enthalpy)), append(warmth, s.warmth, neg(coldEnd(o).warmth))
				}
				l.probes = append(l.probes, pr)

				position, off := owner.profile.position[k], sum(num(2), neg(l.wall), scale(sign, owner.profile.crossed[k]))
				placed.At(other.label, where).Ge(sum(scale(sign, sum(heat...)), neg(mul(position, other.profile.change)), off), num(0))
				tProbe := sum(tColdEnd, sum(warmth...), scale(sign, mul(position, other.profile.rise)))
				apart.At(other.label, where).Ge(sum(scale(sign, sub(owner.profile.t[k], tProbe)), scale(hi-lo+least, off)), num(least))
			}
		}
	}
}
