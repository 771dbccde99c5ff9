package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
)

// nearlyFeasible is the violation, in K, that refining is trusted to remove.
const nearlyFeasible = 0.02

// job is one run of annealing. Its result depends on nothing else.
type job struct {
	parent    *genome
	region    []int // the streams that may change
	moves     int
	hot, cold float64 // temperatures, as shares of weights.scale
	weights   weights
	seed      [2]uint64
	keep      int // how many designs to return

	found   []candidate // feasible, refined
	nearest *genome     // the least infeasible, if none was found
}

// annealer accepts a move, once optimised, by the Metropolis rule. The threshold
// is drawn first, so that most moves can be given up after one step.
type annealer struct {
	mover
	source rand.PCG
	last   int
	deck   []func(*mover) bool
	fit    fitter
	shapes shaper
	best   archive
	count  *atomic.Int64
}

func newAnnealer(sp *spec, g *goal, count *atomic.Int64) *annealer {
	a := &annealer{count: count, deck: sp.deck(), fit: fitter{}}
	a.spec, a.goal, a.random = sp, g.clone(), rand.New(&a.source)
	a.cycleSlopes = make([][3]int, len(sp.streams))
	return a
}

// deck returns the moves that suit the problem, each as often as it should be drawn.
func (sp *spec) deck() (deck []func(*mover) bool) {
	add := func(copies int, move func(*mover) bool) {
		for range copies {
			deck = append(deck, move)
		}
	}
	add(tune.deck[0], (*mover).addExchanger)
	add(tune.deck[1], (*mover).repeatMatch)
	add(tune.deck[2], (*mover).addUtility)
	add(tune.deck[3], (*mover).removeUnit)
	add(tune.deck[4], (*mover).rewire)
	add(tune.deck[5], (*mover).swapPartners)
	add(tune.deck[6], (*mover).swapStreams)
	add(tune.deck[7], (*mover).relocate)
	add(tune.deck[8], (*mover).parallelise)
	add(tune.deck[9], (*mover).serialise)
	add(tune.deck[10], (*mover).shiftJoin)
	add(tune.deck[11], (*mover).shiftLoad)
	if sp.multiWall {
		add(2, (*mover).toggleEven)
	}
	if sp.changers {
		add(8, (*mover).addChanger)
		add(5, (*mover).addDetour)
		add(4, (*mover).addStage)
		add(3, (*mover).addParallelChanger)
		add(2, (*mover).replaceChanger)
		add(2, (*mover).changeShaft)
	}
	if slices.ContainsFunc(sp.streams, func(s streamSpec) bool { return s.Cycle }) {
		add(8, (*mover).reseedCycle)
	}
	return deck
}

// propose makes one move, or at times two.
func (a *annealer) propose() bool {
	a.hints.reset()
	a.last = a.random.IntN(len(a.deck))
	return a.deck[a.last](&a.mover) && (!a.chance(tune.compound) || pick(&a.mover, a.deck)(&a.mover))
}

func (a *annealer) begin(j *job) {
	a.source.Seed(j.seed[0], j.seed[1])
	a.weights = j.weights
	a.open.reset()
	for _, s := range j.region {
		a.open.add(s)
	}
	a.load(j.parent)
	a.evaluateAll()
	a.best.reset(j.keep, j.weights)
}

// run anneals, and refines the best designs that it met.
func (a *annealer) run(ctx context.Context, j *job) {
	a.anneal(ctx, j)
	for _, c := range a.best.members {
		a.weights = j.weights
		if a.load(c.genome); a.refine() {
			j.found = append(j.found, candidate{genome: a.clone(), shape: a.shape()})
		}
	}
}

func (a *annealer) anneal(ctx context.Context, j *job) {
	const period = 32 // moves between looks at the clock and changes of the penalties
	a.begin(j)
	temperature, cooling := j.hot*a.scale, math.Pow(j.cold/j.hot, 1/float64(j.moves))
	misfit, misfitPenalty := a.misfit(), 0.1*a.scale
	nearest := math.Inf(1)
	a.note(misfit)
	for done := 0; done < j.moves && ctx.Err() == nil; done += period {
		moves := min(period, j.moves-done)
		for range moves {
			temperature *= cooling
			// Without a charge per unit, a hot network fills with units that do nothing.
			a.perUnit = j.weights.perUnit + tune.parsimony*temperature
			threshold := a.merit(&a.totals) + misfitPenalty*misfit + temperature*a.random.ExpFloat64()
			if a.propose() && a.optimise(int(tune.window), effort{threshold: threshold, tolerance: tune.tolerance * temperature, steps: int(tune.steps)}) {
				if m := a.misfit(); a.merit(&a.totals)+misfitPenalty*m <= threshold {
					a.stat(temperature)
					a.keep()
					misfit = m
					a.note(misfit)
					continue
				}
			}
			stats[a.last].tried++
			a.undo()
		}
		a.count.Add(int64(moves))
		a.penalty = adapt(a.penalty, j.weights.penalty, a.violation() > nearlyFeasible)
		misfitPenalty = adapt(misfitPenalty, 0.1*a.scale, misfit > 0)
		if v := a.violation() + misfit; len(a.best.members) == 0 && v < nearest {
			if nearest = v; j.nearest == nil {
				j.nearest = new(genome)
			}
			j.nearest.copyFrom(&a.genome)
		}
	}
}

// adapt raises a penalty while the rule is broken, and lets it sink back otherwise.
func adapt(penalty, least float64, broken bool) float64 {
	if broken {
		return min(penalty*tune.adapt, 1e9*least)
	}
	return max(penalty*0.9, least)
}

// note offers the present design to the job's archive.
func (a *annealer) note(misfit float64) {
	if misfit == 0 && a.violation() <= nearlyFeasible && a.best.wants(&a.totals) {
		a.best.add(candidate{genome: &a.genome, shape: a.shape()})
	}
}

func (a *annealer) shape() uint64 { return a.shapes.of(&a.genome, a.streams) }
