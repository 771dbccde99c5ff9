package problem

import (
	"github.com/whens/whens/cost"
	"github.com/whens/whens/thermo"
)

// coldest is the floor of every derived temperature bound, in K.
const coldest = 1

// Bounds returns, for each stream, the temperatures and pressures within which
// the search and the MINLP look for designs.
//
// Stated limits are kept. Otherwise a stream may reach any temperature that
// exchange or one pass through its own machines could give it, starting from the
// hottest and coldest temperatures that the problem names.
func (p *Problem) Bounds() []Window {
	var named Range
	for _, u := range p.Utilities {
		named = named.hull(u.Temperatures())
	}
	for _, s := range p.Streams {
		named = named.hull(Exactly(s.Supply.T)).hull(s.Target.T).hull(s.Limits.T)
	}
	bounds := make([]Window, len(p.Streams))
	all := named
	for i, s := range p.Streams {
		bounds[i] = Window{T: s.Limits.T, P: s.Pressures()}
		if s.Limits.T.IsZero() {
			bounds[i].T = Exactly(s.Supply.T).hull(s.Target.T).hull(p.reachByPressure(s, named))
			all = all.hull(bounds[i].T)
		}
	}
	for i, s := range p.Streams {
		if t := &bounds[i].T; s.Limits.T.IsZero() {
			t.Lo, t.Hi = min(t.Lo, all.Lo+p.MinApproach), max(t.Hi, all.Hi-p.MinApproach)
		}
	}
	return bounds
}

// reachByPressure returns the temperatures that s can have after crossing its
// whole pressure range in one unit, from either end of the range from.
func (p *Problem) reachByPressure(s Stream, from Range) Range {
	fluid, pressures := s.Thermo(), s.Pressures()
	var reach Range
	for _, kind := range []cost.Kind{cost.Compressor, cost.Expander, cost.Valve} {
		if !p.Offers(kind, s) {
			continue
		}
		in, out := pressures.Hi, pressures.Lo
		if kind == cost.Compressor {
			in, out = out, in
		}
		for _, t := range []float64{from.Lo, from.Hi} {
			h := fluid.Enthalpy(t, in)
			if kind != cost.Valve {
				h += fluid.Work(thermo.Machine{TIn: t, Ratio: out / in, Efficiency: p.Law(kind).Efficiency})
			}
			reach = reach.hull(from).hull(Exactly(max(coldest, fluid.Temperature(h, out))))
		}
	}
	return reach
}
