package search

import (
	"math"

	"github.com/whens/whens/problem"
)

// kelvinPerLog turns an error in the logarithm of a pressure, or a relative
// error, into a violation.
const kelvinPerLog = 100

// state is a stream at one point of its path.
type state struct{ flow, h, t, p, logP dual }

// passage is one side of an exchanger, heater or cooler.
type passage struct {
	stream                *streamSpec // nil for a utility
	hLo, hHi, tLo, tHi, p dual
}

// junction is a split whose join has not been reached yet.
type junction struct {
	inlet, first state
	share, rest  dual // of the flow, in the first branch and in the second
}

// simulate follows a stream along its path. It leaves each unit's passages or
// power for rating, and adds the rows of the stream's limits and target.
func (w *window) simulate(s int) {
	stream, p := &w.streams[s], &w.paths[s]
	firstRow := len(w.rows)
	start := w.inlet(s)
	at, gained := start, 0.0
	p.splits = 0
	for i := range p.tokens {
		t := &p.tokens[i]
		switch id := int(t.unit); t.role {
		case hot, cold:
			gained += w.transfer(stream, id, t.role, &at)
		case pressure:
			w.changePressure(stream, id, &at)
		case fork:
			p.splits++
			share, rest := w.firstShare(p, i)
			w.junctions = append(w.junctions, junction{inlet: at, share: share, rest: rest})
			at.flow = w.mul(at.flow, share)
		case second:
			j := &w.junctions[len(w.junctions)-1]
			j.first, at = at, j.inlet
			at.flow = w.mul(at.flow, j.rest)
		case join:
			j := &w.junctions[len(w.junctions)-1]
			at.flow, at.h, at.p, at.logP = j.inlet.flow, w.between(j.first.h, at.h, j.rest), j.first.p, j.first.logP
			at.t = w.temperature(stream, at.h, at.p)
			w.junctions = w.junctions[:len(w.junctions)-1]
		}
		t.t = float32(at.t.v)
	}
	p.want = gained + at.flow.v*w.outlet(s, &start, &at)
	p.violation = w.violationFrom(firstRow)
	w.local += p.violation
	w.fittings += p.splits
}

func (w *window) inlet(s int) state {
	stream, p := &w.streams[s], &w.paths[s]
	if !stream.Cycle {
		at := state{flow: constant(stream.MassFlow().Lo), h: constant(stream.supplyH), t: constant(stream.Supply.T), p: constant(stream.Supply.P)}
		if stream.varies {
			at.logP = constant(math.Log(stream.Supply.P))
		}
		return at
	}
	g := w.cycleSlopes[s]
	at := state{flow: w.variable(p.logFlow, g[0]).exp(), h: w.variable(p.h, g[1]), p: constant(stream.bounds.P.Lo)}
	if stream.varies {
		at.logP = w.variable(p.logP, g[2])
		at.p = at.logP.exp()
	}
	at.t = w.temperature(stream, at.h, at.p)
	if len(p.tokens) > 0 {
		w.requireWithin(at.t, stream.bounds.T, 1)
	}
	return at
}

// outlet adds the rows of the target, and returns the enthalpy that is lacking.
func (w *window) outlet(s int, start, at *state) float64 {
	stream := &w.streams[s]
	if stream.Cycle {
		if len(w.paths[s].tokens) == 0 && stream.Flow.Lo > 0 {
			w.require(constant(-missingUnit))
		}
		// Counted as heat: a large flow must not make an open ring a cheap heat sink.
		const kelvinPerDuty = 300
		gap := w.mul(at.flow, w.sub(at.h, start.h))
		w.rows = append(w.rows, row{dual: gap.affine(kelvinPerDuty/stream.duty, 0), equality: true})
		return start.h.v - at.h.v
	}
	if stream.varies && !stream.TargetPressure().Fixed() {
		w.requireWithin(at.logP, stream.logTarget, kelvinPerLog)
	}
	target := stream.Target.T
	if target.IsZero() || w.balancesExactly(s) {
		return 0
	}
	lo, hi := enthalpy(stream, target.Lo, at.p), enthalpy(stream, target.Hi, at.p)
	w.rows = append(w.rows, row{dual: w.sub(at.h, lo).affine(1/stream.cp, 0), equality: target.Fixed()})
	if !target.Fixed() {
		w.require(w.sub(hi, at.h).affine(1/stream.cp, 0))
	}
	return min(hi.v, max(lo.v, at.h.v)) - at.h.v
}

// transfer passes one side of a heat transfer unit, and returns the heat gained.
func (w *window) transfer(stream *streamSpec, id int, side role, at *state) float64 {
	duty := w.duty(id)
	if side == hot {
		duty = duty.affine(-1, 0)
	}
	h := w.add(at.h, w.div(duty, at.flow))
	t := w.temperature(stream, h, at.p)
	pass := &w.scratch[id].side[side]
	if side == hot {
		*pass = passage{stream: stream, hLo: h, hHi: at.h, tLo: t, tHi: at.t, p: at.p}
	} else {
		*pass = passage{stream: stream, hLo: at.h, hHi: h, tLo: at.t, tHi: t, p: at.p}
	}
	w.units[id].side[side] = isobar{hLo: pass.hLo.v, hHi: pass.hHi.v, tLo: pass.tLo.v, tHi: pass.tHi.v, p: at.p.v}
	at.h, at.t = h, t
	if stream.bounded {
		w.keepTemperature(stream, t, side == cold)
	}
	return duty.v
}

func (w *window) keepTemperature(stream *streamSpec, t dual, rising bool) {
	if rising {
		w.require(t.affine(-1, stream.bounds.T.Hi))
	} else {
		w.require(t.affine(1, -stream.bounds.T.Lo))
	}
}

// changePressure passes a valve, or a machine by thermo.Fluid.Work.
func (w *window) changePressure(stream *streamSpec, id int, at *state) {
	u, in := &w.units[id], *at
	rise := w.setting(id).affine(u.rise(), 0)
	at.logP = w.add(in.logP, rise)
	w.requireWithin(at.logP, stream.logP, kelvinPerLog)
	// Far outside its limits a fluid may have no latent heat left.
	if at.p = at.logP.exp(); !stream.logP.Contains(at.logP.v, 1e-4) {
		at.p = constant(stream.bounds.P.Clamp(at.p.v))
	}
	w.scratch[id].power = dual{}
	if u.kind.machine() {
		efficiency := w.classes[u.kind].law.Efficiency
		if u.kind == compressor {
			efficiency = 1 / efficiency
		}
		t := w.phaseTemperature(stream.phase, in.h, in.p)
		if t.v < 1 {
			t = constant(1)
		}
		k := stream.fluid.WorkCP() * efficiency
		work := w.mul(t, rise.affine(stream.fluid.WorkExponent(), 0).exp().affine(k, -k))
		at.h = w.add(in.h, work)
		w.scratch[id].power = w.mul(at.flow, work).affine(u.rise(), 0)
		if stream.twoPhase {
			w.requireGas(stream, &in)
			w.requireGas(stream, at)
		}
	}
	at.t = w.temperature(stream, at.h, at.p)
	w.requireWithin(at.t, stream.bounds.T, 1)
}

func (w *window) requireGas(stream *streamSpec, at *state) {
	_, h := saturated(stream.fluid.Vapor, stream.fluid.Dew, at.p)
	w.require(w.sub(at.h, h).affine(1/stream.cp, 0))
}

// firstShare returns the shares of the flow in the two branches of the split at
// position i:
//
//	second/first = (duty of second / duty of first) · exp(skew)
//
// A skew of 0 thus gives both branches the same change in enthalpy, and at any
// fixed skew the enthalpies are linear in the duties. Where a branch changes
// pressure, the duties are left out.
func (w *window) firstShare(p *path, i int) (first, rest dual) {
	id := int(p.tokens[i].unit)
	ratio := w.setting(id).exp()
	if inside := p.tokens[i+1 : p.itemEnd(i)]; isobaric(inside) {
		var duty [2]dual
		branch := 0
		for _, t := range inside {
			if t.role <= cold {
				duty[branch] = w.add(duty[branch], w.duty(int(t.unit)))
			} else if int(t.unit) == id {
				branch = 1
			}
		}
		ratio = w.mul(ratio, w.div(duty[1], duty[0]))
	}
	f := 1 / (1 + ratio.v)
	return ratio.chain(f, -f*f), ratio.chain(ratio.v*f, f*f)
}

// duty keeps a vanished unit's branch from dividing 0 by 0.
func (w *window) duty(id int) dual {
	q := w.setting(id)
	if q.v < 1e-12 {
		q.v = 1e-12
	}
	return q
}

func (w *window) require(nonNegative dual) { w.rows = append(w.rows, row{dual: nonNegative}) }

func (w *window) requireWithin(x dual, r problem.Range, scale float64) {
	w.require(x.affine(scale, -scale*r.Lo))
	w.require(x.affine(-scale, scale*r.Hi))
}

func (w *window) violationFrom(first int) (sum float64) {
	for i := range w.rows[first:] {
		if r := &w.rows[first+i]; r.v < 0 || r.equality {
			sum += math.Abs(r.v)
		}
	}
	return sum
}
