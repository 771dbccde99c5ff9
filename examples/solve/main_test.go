package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens"
	"github.com/whens/whens/cost"
)

func TestDesignNearsThePublishedCost(t *testing.T) {
	result, err := whens.Solve(t.Context(), plant(), whens.WithIterations(20000))
	require.NoError(t, err)
	assert.InEpsilon(t, 154_896, result.TAC, 0.01)

	// The hot streams give 10·280 + 20·220 kW, and the cold ones take 15·240 + 13·150.
	duty := map[cost.Kind]float64{}
	for _, unit := range result.Units {
		duty[unit.Kind] += unit.Duty
	}
	assert.InDelta(t, 7200-5550, duty[cost.Cooler]-duty[cost.Heater], 0.01)
}
