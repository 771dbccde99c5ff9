package grid_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/grid"
	"github.com/whens/whens/internal/netgen"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// item is a piece of equipment apart from its id.
type item struct {
	what    string    // kind, utility, streams, and the number of machines on its shaft
	numbers []float64 // flow, pressure and enthalpy of each pipe
}

func equipmentOf(d *network.Design) []item {
	pipes := map[string]network.Pipe{}
	for _, pipe := range d.Pipes {
		pipes[pipe.ID] = pipe
	}
	onShaft := map[int]int{}
	for _, s := range d.Shafts {
		onShaft[s.ID] = len(s.Machines)
	}
	var items []item
	for _, u := range d.Units {
		if !slices.Contains(cost.Kinds(), u.Kind) {
			continue
		}
		it := item{what: fmt.Sprint(u.Kind, " ", u.Utility, " ", onShaft[u.Shaft])}
		for _, id := range slices.Concat(u.In, u.Out) {
			it.what += " " + pipes[id].Stream
			it.numbers = append(it.numbers, pipes[id].Flow, pipes[id].P, pipes[id].H)
		}
		items = append(items, it)
	}
	return items
}

// assertSame checks that each unit of want has a twin in got, in the same states.
func assertSame(t *testing.T, want, got *network.Design, tolerance float64) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(a)) }
	left := equipmentOf(got)
	for _, it := range equipmentOf(want) {
		i := slices.IndexFunc(left, func(other item) bool { return it.what == other.what && slices.EqualFunc(it.numbers, other.numbers, near) })
		require.GreaterOrEqual(t, i, 0, "lost %v; left are %v", it, left)
		left = slices.Delete(left, i, i+1)
	}
	assert.Empty(t, left, "units that were not there before")
	assert.InDelta(t, want.TAC, got.TAC, 10*tolerance*cmp.Or(want.Capital, 1))
}

// roundTrip takes a design to a point that satisfies every row, and back.
func roundTrip(t *testing.T, p *problem.Problem, d *network.Design) *network.Design {
	t.Helper()
	s, err := grid.Build(p, grid.Options{Start: d})
	require.NoError(t, err)
	point := s.Model.StartPoint()
	require.NoError(t, s.Model.Check(point, 1e-8))
	back, err := s.Reconstruct(point)
	require.NoError(t, err)
	assertSame(t, d, back, 1e-7)
	return back
}

func TestRandomNetworksSurviveTheRoundTrip(t *testing.T) {
	off := new(false)
	for name, options := range map[string]netgen.Options{
		"everything":   {Streams: 2, Steps: 3},
		"any size":     {},
		"heat only":    {HeatOnly: true, Steps: 3},
		"no splits":    {Steps: 3, Grid: problem.Grid{Splits: off}},
		"whole":        {Steps: 3, Whole: true},
		"no valves":    {Steps: 2, Grid: problem.Grid{Valves: off, Shafts: 1}},
		"walls in row": {Steps: 2, Grid: problem.Grid{Walls: problem.Horizontal}},
	} {
		for seed := range uint64(seeds) {
			t.Run(fmt.Sprint(name, " ", seed), func(t *testing.T) {
				p, n, err := netgen.Random(seed, options)
				require.NoError(t, err)
				d, err := network.Rate(p, n)
				require.NoError(t, err)
				roundTrip(t, p, d)
			})
		}
	}
}

const seeds = 40
