package search

import "math"

// zone is a stretch of a heat transfer unit along which both temperatures are linear.
type zone struct {
	area       float64
	duty, mean dual
	ends       [2]dual // temperature differences
}

// kink is a place along a unit, as a share of the duty from the cold end.
type kink struct{ share, difference dual }

// area adds the unit's approach rows and zones, and returns its area:
//
//	A = Σ Q_zone / (U · LogMean(ΔT at the zone's ends))
func (w *window) area(id int) dual {
	u, sides := &w.units[id], &w.scratch[id].side
	resistance := w.completeSides(u, sides)
	hotSide, coldSide := &sides[hot], &sides[cold]
	coldEnd, hotEnd := w.sub(hotSide.tLo, coldSide.tLo), w.sub(hotSide.tHi, coldSide.tHi)
	w.require(coldEnd.affine(1, -w.approach))
	w.require(hotEnd.affine(1, -w.approach))
	duty := w.duty(id)
	if !hotSide.boils() && !coldSide.boils() {
		return w.zone(duty, coldEnd, hotEnd, resistance)
	}

	w.kinks = append(w.kinks[:0], kink{constant(0), coldEnd}, kink{constant(1), hotEnd})
	w.addKinks(hotSide, coldSide, 1)
	w.addKinks(coldSide, hotSide, -1)
	var area dual
	for i, b := range w.kinks[1:] {
		if a := w.kinks[i]; b.share.v > a.share.v {
			area = w.add(area, w.zone(w.mul(duty, w.sub(b.share, a.share)), a.difference, b.difference, resistance))
		}
	}
	return area
}

func (p *passage) boils() bool { return p.stream != nil && p.stream.twoPhase }

// completeSides fills in a utility's side, or one that lies outside the window,
// and returns 1/U.
func (w *window) completeSides(u *unit, sides *[2]passage) float64 {
	if u.kind != exchanger {
		utility, side := &w.problem.Utilities[u.utility], hot
		if u.kind == cooler {
			side = cold
		}
		span := utility.Temperatures()
		sides[side] = passage{tLo: constant(span.Lo), tHi: constant(span.Hi)}
		return w.streams[u.stream[hot]].resistanceTo[u.utility]
	}
	for side, s := range u.stream {
		if was := &u.side[side]; !w.moving.contains(s) {
			sides[side] = passage{&w.streams[s], constant(was.hLo), constant(was.hHi), constant(was.tLo), constant(was.tHi), constant(was.p)}
		}
	}
	return w.streams[u.stream[hot]].resistance + w.streams[u.stream[cold]].resistance
}

// addKinks holds the approach at the bubble and dew points of one side; sign is
// +1 if that is the hot side. A point outside the unit repeats the nearer end's
// row, so that the rows keep their places and their violation is continuous.
func (w *window) addKinks(own, other *passage, sign float64) {
	if !own.boils() {
		return
	}
	fluid := &own.stream.fluid
	var t, h [2]dual
	t[0], h[0] = saturated(fluid.Liquid, fluid.Bubble, own.p)
	t[1], h[1] = saturated(fluid.Vapor, fluid.Dew, own.p)
	for i := range h {
		var k kink
		switch {
		case h[i].v <= own.hLo.v:
			k = w.kinks[0]
		case h[i].v >= own.hHi.v:
			k = w.kinks[len(w.kinks)-1]
		default:
			k.share = w.div(w.sub(h[i], own.hLo), w.sub(own.hHi, own.hLo))
			k.difference = w.sub(t[i], w.temperatureAlong(other, k.share)).affine(sign, 0)
			at := len(w.kinks) - 1
			for w.kinks = append(w.kinks, w.kinks[at]); w.kinks[at-1].share.v > k.share.v; at-- {
				w.kinks[at] = w.kinks[at-1]
			}
			w.kinks[at] = k
		}
		w.require(k.difference.affine(1, -w.approach))
	}
}

func (w *window) temperatureAlong(p *passage, share dual) dual {
	if !p.boils() {
		return w.between(p.tLo, p.tHi, share)
	}
	return w.temperature(p.stream, w.between(p.hLo, p.hHi, share), p.p)
}

func (w *window) zone(duty, a, b dual, resistance float64) dual {
	a, b = w.positive(a), w.positive(b)
	var mean, slopeA, slopeB float64
	if gap, sum := a.v-b.v, a.v+b.v; math.Abs(gap) < 1e-4*sum {
		r := gap / sum
		mean, slopeA, slopeB = sum/2*(1-r*r/3), 0.5-r/3, 0.5+r/3
	} else {
		inverse := 1 / math.Log(a.v/b.v)
		mean = gap * inverse
		slopeA, slopeB = (1-mean/a.v)*inverse, (mean/b.v-1)*inverse
	}
	logMean := w.chain2(mean, a, slopeA, b, slopeB)
	area := w.div(duty, logMean).affine(resistance, 0)
	if area.g != 0 {
		w.zones = append(w.zones, zone{area: area.v, duty: duty, mean: logMean, ends: [2]dual{a, b}})
	}
	return area
}

// positive continues a temperature difference smoothly below the minimum
// approach δ as δ²/(2δ − ΔT), so that an infeasible unit still has an area.
func (w *window) positive(difference dual) dual {
	if difference.v >= w.approach {
		return difference
	}
	r := w.approach / (2*w.approach - difference.v)
	return difference.chain(w.approach*r, r*r)
}
