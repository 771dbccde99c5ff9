package search

import (
	"math"
	"slices"
)

const (
	// refineSize is the number of streams whose settings are converged together.
	refineSize = 24
	// firmPenalty, per K and as a share of the scale, is more than a kelvin is worth.
	firmPenalty = 10
)

// refine converges the settings of the open streams tightly, and reports whether
// the draft ends as a feasible design.
func (a *annealer) refine() bool {
	seeds := refineSize
	if len(a.open.list) > refineSize {
		seeds /= 4
	}
	a.evaluateAll()
	a.penalty = firmPenalty * a.scale
	for range 6 {
		before := a.merit(&a.totals)
		for streams := range slices.Chunk(a.open.list, seeds) {
			for _, s := range streams {
				a.edit(s)
			}
			a.settle(math.Inf(1))
		}
		if a.evaluateAll(); a.violation() > feasible {
			a.penalty *= 10
		} else if before-a.merit(&a.totals) < 1e-5*a.scale {
			break
		}
	}
	return a.violation() <= feasible && finite(a.objective) && a.misfit() == 0
}

// settle optimises around the edited streams, and keeps the result unless it is
// worse than the draft was before the edit.
func (a *annealer) settle(giveUp float64) {
	a.hints.reset()
	if a.optimise(refineSize, effort{threshold: giveUp, tolerance: 1e-9 * a.scale, steps: 100}) &&
		a.merit(&a.totals) <= a.merit(&a.kept.totals) && a.misfit() == 0 {
		a.keep()
	} else {
		a.undo()
	}
}

// finish refines the whole draft, and rids it of each unit, split and shaft that
// is not worth having.
func (a *annealer) finish() bool {
	for s := range a.streams {
		a.open.add(s)
	}
	if !a.refine() {
		return false
	}
	for id := range a.units {
		u := &a.units[id]
		switch {
		case !u.live:
			continue
		case u.kind == split:
			a.dissolve(u.stream[hot], id)
		default:
			a.remove(id)
		}
		a.settle(a.merit(&a.kept.totals))
	}
	for shaft := uint8(1); a.changers && int(shaft) < a.mostShafts; shaft++ {
		for id := range a.units {
			if u := &a.units[id]; u.live && u.kind.machine() && u.shaft == shaft {
				a.edit(u.stream[hot])
				a.uncount(a.change(id))
				u.shaft = 0
			}
		}
		a.settle(a.merit(&a.kept.totals))
	}
	return a.refine()
}
