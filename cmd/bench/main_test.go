package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/internal/search"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

func TestTableRowGivesMedians(t *testing.T) {
	of := func(objective float64, settled time.Duration) run {
		return run{objective: objective, moves: 20000, took: 4 * time.Second, history: []search.Progress{
			{Best: math.NaN()}, {Elapsed: time.Second / 2, Best: 2 * objective}, {Elapsed: settled, Best: objective},
		}}
	}
	row := tableRow("p", []run{of(3000, 2*time.Second), of(1000, 3*time.Second), of(1500, time.Second)})
	assert.Equal(t, "| p | 4.0 s | 1,000 | 1,500 | 3,000 | 2,000 | 2.00 s | 5,000 |", row)
}

func TestSavedDesignsPassTheAudit(t *testing.T) {
	s := settings{seeds: 1, time: 50 * time.Millisecond, designs: t.TempDir()}
	var out strings.Builder
	require.NoError(t, s.run(&out, []string{"random-50"}))
	assert.Contains(t, out.String(), "\n| random-50 | ")

	p, err := problem.Load(filepath.Join(s.designs, "random-50.json"))
	require.NoError(t, err)
	d, err := network.LoadDesign(filepath.Join(s.designs, "random-50.1.json"))
	require.NoError(t, err)
	_, err = network.Audit(p, d)
	assert.NoError(t, err)
}
