package minlp

import (
	"context"
	"io"
	"time"

	"github.com/whens/whens/grid"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
	"github.com/whens/whens/solver"
)

// Options limit and watch a solve. The zero value solves cold, without a limit.
type Options struct {
	// Time bounds the whole call; 0 means no limit.
	Time time.Duration
	// Start is handed to the solver, and sizes a grid that the problem leaves open.
	Start *network.Design
	// Gap, Settings and Log are as in [solver.Options].
	Gap      float64
	Settings map[string]string
	Log      io.Writer
	Progress func(Progress)
}

// Progress is the state of a solve.
type Progress struct {
	Stage     string // what is being solved, in a few words
	Elapsed   time.Duration
	Objective float64 // the model's, at the best point so far; NaN without one
	Bound     float64 // on the full model's objective; NaN without one
}

// Solve returns the best design that the solver finds.
func Solve(ctx context.Context, p *problem.Problem, with *solver.Solver, options Options) (*network.Design, error) {
	s, err := grid.Build(p, grid.Options{Start: options.Start})
	if err != nil {
		return nil, err
	}
	result, err := with.Solve(ctx, s.Model, solver.Options{TimeLimit: options.Time, Gap: options.Gap, Settings: options.Settings, Log: options.Log})
	if err != nil {
		return nil, err
	}
	return designOf(s, with.Name(), &result.Solution)
}
