package solver

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// log follows a solver's output.
type log struct {
	job   *job
	began time.Time
	tail  []string

	header           []string // of the table of progress
	objective, bound float64
	start            Start
	refusal          string        // the line that refused a setting
	refused          chan struct{} // closed with the first refusal
}

func newLog(j *job) *log {
	return &log{job: j, began: time.Now(), objective: math.NaN(), bound: math.NaN(), refused: make(chan struct{})}
}

// follow reads r to its end. A failure of the user's log does not end the run.
func (l *log) follow(r io.Reader) {
	const keptLines = 12
	lines := bufio.NewReader(r)
	for {
		raw, err := lines.ReadSlice('\n')
		if l.job.Log != nil && len(raw) > 0 {
			_, _ = l.job.Log.Write(raw)
		}
		if line := strings.TrimSpace(string(raw)); line != "" {
			l.tail = append(l.tail[max(0, len(l.tail)+1-keptLines):], line)
			if watch := l.job.driver.watch; watch != nil {
				watch(l, line)
			}
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return
		}
	}
}

func (l *log) report(objective, bound float64) {
	l.objective, l.bound = objective, bound
	if l.job.Progress != nil {
		l.job.Progress(Progress{time.Since(l.began), objective, bound})
	}
}

// sign is −1 if the model maximises, and else 1.
func (l *log) sign() float64 {
	if _, maximize := l.job.model.Objective(); maximize {
		return -1
	}
	return 1
}

// refuse ends the run, which the solver would carry on without the setting.
func (l *log) refuse(line string) {
	if l.refusal == "" {
		l.refusal = line
		close(l.refused)
	}
}

// lastLines returns the end of the log, to append to a message.
func (l *log) lastLines() string {
	if len(l.tail) == 0 {
		return "; it printed nothing"
	}
	return "; its last lines were:\n  " + strings.Join(l.tail, "\n  ")
}

// number returns the number that text begins with. It is NaN if there is none, or
// if it is a solver's infinity.
func number(text string) float64 {
	word, _, _ := strings.Cut(strings.TrimSpace(text), " ")
	v, err := strconv.ParseFloat(strings.TrimRight(word, ",)"), 64)
	if err != nil || math.Abs(v) >= 1e20 {
		return math.NaN()
	}
	return v
}
