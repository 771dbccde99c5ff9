package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/whens/whens"
	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/problem"
)

// meter shows the progress of a run. On a terminal it rewrites one line. Elsewhere
// it adds a line when something has changed, at most once a second.
type meter struct {
	w      io.Writer
	live   bool
	format func(float64) string

	shown, latest whens.Progress
	width         int // of the live line
}

// newMeter returns a meter. One that shares w with a solver's log rewrites nothing.
func newMeter(w io.Writer, p *problem.Problem, shared bool) *meter {
	m := &meter{w: w, live: !shared && isTerminal(w), format: label.PerYear}
	switch p.Objective {
	case problem.Exergy, problem.UtilityUse:
		m.format = label.KW
	case problem.UnitCount:
		m.format = func(v float64) string { return label.Number(v) + " units" }
	}
	return m
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func (m *meter) show(p whens.Progress) {
	const (
		frame     = 100 * time.Millisecond
		pause     = time.Second
		heartbeat = 30 * time.Second
	)
	if p.Solver != m.latest.Solver {
		m.end()
	}
	m.latest = p
	switch since := p.Elapsed - m.shown.Elapsed; {
	case p.Solver != m.shown.Solver, m.live && since >= frame, since >= heartbeat,
		since >= pause && m.figures(p) != m.figures(m.shown):
		m.print()
	}
}

// end shows the last state of the solver at work, and closes its line.
func (m *meter) end() {
	if m.latest.Solver != "" && (m.live || m.figures(m.latest) != m.figures(m.shown)) {
		m.print()
	}
	if m.width > 0 {
		fmt.Fprintln(m.w)
		m.width = 0
	}
}

func (m *meter) print() {
	p := m.latest
	m.shown = p
	line := fmt.Sprintf("%6.1f s  %s: %s", p.Elapsed.Seconds(), label.Shorten(p.Solver, 16), m.figures(p))
	if p.Iterations > 0 {
		line += ", " + label.Fixed(float64(p.Iterations), 0) + " iterations"
	}
	if !m.live {
		fmt.Fprintln(m.w, line)
		return
	}
	m.width = max(m.width, len(line))
	fmt.Fprintf(m.w, "\r%-*s", m.width, line)
}

func (m *meter) figures(p whens.Progress) string {
	text := "no design yet"
	switch {
	case math.IsNaN(p.Objective) && p.Solver != whens.Builtin:
		text = "working"
	case math.IsNaN(p.Objective):
	case p.Solver == whens.Builtin:
		text = "best " + m.format(p.Objective)
	default:
		text = "model objective " + m.format(p.Objective)
	}
	if !math.IsNaN(p.Bound) && !math.IsInf(p.Bound, 0) {
		text += ", bound " + m.format(p.Bound)
	}
	return text
}
