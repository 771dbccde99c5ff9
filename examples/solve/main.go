// Solve builds a problem in Go, designs its network and prints the summary.
//
//	go run ./examples/solve
package main

import (
	"context"
	"log"
	"os"
	"os/signal"
	"time"

	"github.com/whens/whens"
	"github.com/whens/whens/cost"
	"github.com/whens/whens/problem"
)

// plant is the four-stream problem of Yee and Grossmann (1990).
func plant() *problem.Problem {
	stream := func(name string, cp, from, to float64) problem.Stream {
		return problem.Stream{
			Name: name, CP: cp, // kW/K
			Supply: problem.Supply{T: from}, Target: problem.Window{T: problem.Exactly(to)}, // K
		}
	}
	return &problem.Problem{
		Name:        "four streams",
		MinApproach: 10, // K
		Streams: []problem.Stream{
			stream("H1", 10, 650, 370),
			stream("H2", 20, 590, 370),
			stream("C1", 15, 410, 650),
			stream("C2", 13, 350, 500),
		},
		Utilities: []problem.Utility{
			{Name: "steam", Kind: problem.Hot, TIn: 680, TOut: 680, Film: 5, Price: 80}, // $/(kW yr)
			{Name: "water", Kind: problem.Cold, TIn: 300, TOut: 320, Price: 15},
		},
		Equipment: map[cost.Kind]cost.Law{
			cost.Exchanger: {Fixed: 5500, Coefficient: 150}, // $/yr, and $/yr per m²
		},
	}
}

func main() {
	// Ctrl-C ends the search early, with the best design so far.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()

	result, err := whens.Solve(ctx, plant(), whens.WithTime(2*time.Second))
	if err != nil {
		log.Fatal(err)
	}
	if err := result.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
