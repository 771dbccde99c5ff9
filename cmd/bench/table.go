package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/whens/whens/internal/search"
)

// run is one seed's result.
type run struct {
	objective float64
	moves     int
	took      time.Duration
	history   []search.Progress
}

// after returns the best objective at a time, which is infinite before there is a design.
func (r run) after(elapsed time.Duration) float64 {
	best := math.Inf(1)
	for _, p := range r.history {
		if p.Elapsed <= elapsed && !math.IsNaN(p.Best) {
			best = p.Best
		}
	}
	return best
}

// timeToSettle returns when the run came within 0.1% of its own result, in seconds.
func (r run) timeToSettle() float64 {
	for _, p := range r.history {
		if p.Best <= r.objective+1e-3*math.Abs(r.objective) {
			return p.Elapsed.Seconds()
		}
	}
	return r.took.Seconds()
}

func tableRow(name string, runs []run) string {
	sorted := func(of func(run) float64) []float64 {
		values := make([]float64, len(runs))
		for i, r := range runs {
			values[i] = of(r)
		}
		slices.Sort(values)
		return values
	}
	median := func(of func(run) float64) float64 {
		values := sorted(of)
		return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	objective := func(r run) float64 { return r.objective }
	return fmt.Sprintf("| %s | %.1f s | %s | %s | %s | %s | %.2f s | %s |", name,
		median(func(r run) float64 { return r.took.Seconds() }),
		figure(sorted(objective)[0]), figure(median(objective)), figure(sorted(objective)[len(runs)-1]),
		figure(median(func(r run) float64 { return r.after(time.Second) })),
		median(run.timeToSettle),
		figure(1000*math.Round(median(func(r run) float64 { return float64(r.moves) / r.took.Seconds() })/1000)))
}

func figure(v float64) string {
	switch {
	case math.IsInf(v, 0):
		return "none"
	case math.Abs(v) < 1000:
		return fmt.Sprintf("%.2f", v)
	}
	return message.NewPrinter(language.English).Sprintf("%.0f", v)
}
