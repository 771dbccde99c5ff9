package search

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// InfeasibleError is a proof that a stream cannot reach its target.
type InfeasibleError struct {
	Stream string
	Reason string // why, and the way out
}

// Error names the stream and the reason.
func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("infeasible: stream %q cannot reach its target: %s", e.Stream, e.Reason)
}

// Diagnose validates a problem, and returns an [*InfeasibleError] if temperatures
// or the heat cascade prove that it has no design. It does not find every such problem.
func Diagnose(p *problem.Problem) error {
	if err := p.Validate(); err != nil {
		return err
	}
	sp := newSpec(p)
	for s := range sp.streams {
		for _, check := range []func(int) string{sp.outOfReach, sp.neverGas} {
			if reason := check(s); reason != "" {
				return &InfeasibleError{Stream: p.Streams[s].Name, Reason: reason}
			}
		}
	}
	for _, direction := range []float64{1, -1} {
		if err := sp.cascade(direction); err != nil {
			return err
		}
	}
	return nil
}

// wording holds the words for heating, at +1, and for cooling.
func wording(direction float64) (verb, extreme, beyond string, utility problem.UtilityKind) {
	if direction > 0 {
		return "heated", "hottest", "above", problem.Hot
	}
	return "cooled", "coldest", "below", problem.Cold
}

// furthest returns the end of a range that lies in the given direction.
func furthest(r problem.Range, direction float64) float64 {
	if direction > 0 {
		return r.Hi
	}
	return r.Lo
}

// outOfReach checks that something is hot enough, or cold enough, for a stream
// that cannot get there by a change of its own pressure.
func (sp *spec) outOfReach(s int) string {
	stream := &sp.streams[s]
	if stream.Cycle || stream.varies || stream.need == 0 {
		return ""
	}
	direction, target := math.Copysign(1, stream.need), stream.Target.T.Clamp(stream.Supply.T)
	best, source := math.Inf(-1), ""
	consider := func(name string, t float64) {
		if direction*t > best {
			best, source = direction*t, name
		}
	}
	for _, i := range stream.utilities {
		if u := sp.problem.Utilities[i]; (u.Kind == problem.Hot) == (direction > 0) {
			consider(u.Name, furthest(u.Temperatures(), direction))
		}
	}
	for k := range sp.streams {
		switch other := &sp.streams[k]; {
		case k == s || !sp.allows(s, k):
		case other.varies && other.Limits.T.IsZero():
			return ""
		case other.varies:
			consider(other.Name, furthest(other.bounds.T, direction))
		case len(sp.forbidden) > 0 || sp.changers:
			// It may pass heat on from something that this stream cannot meet itself.
			consider(other.Name, furthest(other.bounds.T, direction))
		case !other.Cycle:
			consider(other.Name, other.Supply.T)
		}
	}
	if best-direction*target >= sp.approach-feasible {
		return ""
	}
	verb, extreme, beyond, utility := wording(direction)
	found := "nothing may exchange heat with it"
	if source != "" {
		found = fmt.Sprintf("the %s thing that it may meet is %q at %.6g K", extreme, source, direction*best)
	}
	return fmt.Sprintf("to be %s to %.6g K with an approach of %g K it needs %.6g K or %s, but %s; add such a %s utility, or relax the target or min_approach",
		verb, target, sp.approach, target+direction*sp.approach, beyond, found, utility)
}

// neverGas checks that a stream that has to pass a machine can be a gas there.
func (sp *spec) neverGas(s int) string {
	stream := &sp.streams[s]
	target := stream.TargetPressure().Clamp(stream.Supply.P)
	if stream.Cycle || !stream.twoPhase || stream.Limits.T.IsZero() || target == stream.Supply.P ||
		target < stream.Supply.P && slices.Contains(stream.offers, valve) {
		return ""
	}
	dew := min(stream.fluid.DewPoint(target).T, stream.fluid.DewPoint(stream.Supply.P).T)
	if stream.Limits.T.Hi >= dew {
		return ""
	}
	return fmt.Sprintf("only a machine can take it to %g MPa, and a machine needs gas, but limits.t ends at %g K, below the dew point of %.6g K; widen limits.t",
		target, stream.Limits.T.Hi, dew)
}

// cascade checks the heat that is needed beyond the reach of every hot utility,
// for direction +1, against what the streams have there; and likewise for cooling.
// It holds only where no machine or valve can move heat between temperatures.
func (sp *spec) cascade(direction float64) error {
	if sp.changers {
		return nil
	}
	reach := math.Inf(-1)
	for _, u := range sp.problem.Utilities {
		if (u.Kind == problem.Hot) == (direction > 0) {
			reach = max(reach, direction*furthest(u.Temperatures(), direction)-sp.approach)
		}
	}
	// Levels are temperatures times direction, on the side that needs the heat.
	var levels []float64
	for _, s := range sp.streams {
		if !s.Cycle {
			levels = append(levels, max(reach, direction*s.Supply.T-sp.approach), max(reach, direction*s.Supply.T))
		}
	}
	slices.Sort(levels)
	for _, level := range slices.Backward(levels) {
		lack, largest, neediest := 0.0, 0.0, ""
		for i := range sp.streams {
			s := &sp.streams[i]
			need := s.needBeyond(level, sp.approach, direction)
			if lack += need; need > largest {
				largest, neediest = need, s.Name
			}
		}
		if lack > 0.01 {
			verb, _, beyond, utility := wording(direction)
			return &InfeasibleError{Stream: neediest, Reason: fmt.Sprintf(
				"%s %.6g K the streams to be %s need %.6g kW more than the others can exchange, and no %s utility reaches there; add one, or relax a target or min_approach",
				beyond, direction*level, verb, lack, utility)}
		}
	}
	return nil
}

// needBeyond returns the least heat that the stream must take beyond a level, or
// minus the most that it can give to others that are beyond it.
func (s *streamSpec) needBeyond(level, approach, direction float64) float64 {
	if s.Cycle {
		return 0
	}
	heat := func(t float64) float64 {
		return direction * s.MassFlow().Lo * s.fluid.Enthalpy(direction*t, s.Supply.P)
	}
	from, to := direction*s.Supply.T, math.Inf(-1)
	if !s.Target.T.IsZero() {
		to = direction * furthest(s.Target.T, -direction)
	}
	if to > from {
		return heat(max(to, level)) - heat(max(from, level))
	}
	return heat(max(to, level+approach)) - heat(max(from, level+approach))
}

// shortfall says what the least infeasible design still lacks.
func (sp *spec) shortfall(g *genome) string {
	const advice = "allow more time, add a utility, or relax a target or a restriction"
	if g == nil {
		return advice
	}
	_, err := sp.rate(g)
	audit, ok := errors.AsType[*network.AuditError](err)
	if !ok {
		return "no network that was tried fits the grid; allow more time, enlarge the grid, or relax its switches"
	}
	var lacks []string
	for s := range g.paths {
		for _, t := range g.paths[s].tokens {
			if t.role < fork && g.units[t.unit].violation > nearlyFeasible && g.units[t.unit].stream[hot] == s && len(lacks) == 0 {
				lacks = append(lacks, fmt.Sprintf("stream %q cannot keep the minimum approach", sp.streams[s].Name))
			}
		}
	}
	for _, f := range audit.Faults[:min(3, len(audit.Faults))] {
		lacks = append(lacks, f.Where+": "+f.What)
	}
	return "in the nearest attempt, " + strings.Join(lacks, "; ") + "; " + advice
}
