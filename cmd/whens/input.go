package main

import (
	"fmt"

	"github.com/whens/whens"
	"github.com/whens/whens/problem"
)

// standard stands for standard input or output in place of a file's name.
const standard = "-"

// problemFlags are shared by all commands that read a problem.
type problemFlags struct {
	Problem string `arg:"" help:"A problem (JSON or YAML) or a stream table (CSV, TSV or xlsx); - for standard input."`

	MinApproach     *float64 `group:"Problem" placeholder:"K" help:"Least temperature difference, whatever the file says."`
	TemperatureUnit string   `group:"Problem" placeholder:"K|C|F" help:"Unit of those temperatures in a table that state none."`
}

// load reads the problem, and returns the files that it came from.
func (f *problemFlags) load(c *console) (p *problem.Problem, files inputs, err error) {
	options := []problem.Option{problem.OnOpen(func(path string) { files = append(files, path) })}
	if f.MinApproach != nil {
		options = append(options, problem.WithMinApproach(*f.MinApproach))
	}
	if f.TemperatureUnit != "" {
		options = append(options, problem.WithTemperatureUnit(f.TemperatureUnit))
	}
	if f.Problem == standard {
		if p, err = problem.Read(c.stdin, options...); err != nil {
			err = fmt.Errorf("standard input: %w", err)
		}
		return p, nil, err
	}
	p, err = whens.Load(f.Problem, options...)
	return p, files, err
}

// list says each item on a line of its own.
func (c *console) list(kind string, items []string) {
	for _, item := range items {
		c.say("%s: %s", kind, item)
	}
}
