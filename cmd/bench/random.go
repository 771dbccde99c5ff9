package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/problem"
)

// randomProblem returns a heat-only problem of hot and cold streams in turn, with
// the utilities and costs of bjork-39. It depends on the count of streams alone.
func randomProblem(streams int) *problem.Problem {
	random := rand.New(rand.NewPCG(uint64(streams), 0))
	draw := func(lo, hi float64) float64 { return math.Round(100*(lo+(hi-lo)*random.Float64())) / 100 }
	p := &problem.Problem{
		Name: fmt.Sprint("random-", streams), MinApproach: 5,
		Utilities: []problem.Utility{
			{Name: "HU", Kind: problem.Hot, TIn: 598.15, TOut: 598.15, Film: 1, Price: 70},
			{Name: "CU", Kind: problem.Cold, TIn: 298.15, TOut: 313.15, Film: 2, Price: 10},
		},
		Equipment: map[cost.Kind]cost.Law{cost.Exchanger: {Fixed: 8000, Coefficient: 800, Exponent: 0.8}},
	}
	for i := range streams {
		name, from := "C", draw(320, 450)
		to := draw(from+30, 560)
		if i%2 == 0 {
			name, from, to = "H", to, from
		}
		p.Streams = append(p.Streams, problem.Stream{
			Name: fmt.Sprint(name, i/2+1), CP: draw(5, 70), Film: draw(0.5, 3),
			Supply: problem.Supply{T: from}, Target: problem.Window{T: problem.Exactly(to)},
		})
	}
	return p
}
