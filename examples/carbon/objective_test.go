package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens"
	"github.com/whens/whens/cost"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// An objective is a plain function, so its test needs neither a model nor a solver.
func TestCarbonPriceByHand(t *testing.T) {
	p := site()
	plant := cost.PlantOf(
		p.SizedUnit(cost.Heater, "steam", 10, 400), // m², kW
		p.SizedUnit(cost.Motor, "", 100, 100),
		p.SizedUnit(cost.Generator, "", 25, 25),
	)
	const tonnes = 8 * (0.25*400 + 0.40*(100-25))
	const annualCost = (15_000 + 100*10) + 100*400 + 500*100 - 400*25

	assert.InDelta(t, tonnes, value(emissions, plant), 1e-9)
	assert.InDelta(t, annualCost+50*tonnes, value(withCarbonPrice(50), plant), 1e-6)
	assert.InDelta(t, 100-25, value(powerCap(620).Of, plant), 1e-9)
}

func solve(t *testing.T, p *problem.Problem) *whens.Result {
	t.Helper()
	result, err := whens.Solve(t.Context(), p, whens.WithIterations(5000))
	require.NoError(t, err)
	return result
}

func TestCarbonPriceCutsEmissions(t *testing.T) {
	p := site()
	cheapest := solve(t, p)
	p.Minimize = withCarbonPrice(150)
	priced := solve(t, p)

	assert.Less(t, value(emissions, priced.Plant(p)), 0.95*value(emissions, cheapest.Plant(p)))
	assert.Greater(t, priced.TAC, cheapest.TAC)
	assert.InDelta(t, priced.TAC+150*value(emissions, priced.Plant(p)), priced.Objective.Value, 1e-3)
}

func TestPowerCapBindsTheSearchAndTheAudit(t *testing.T) {
	p := site()
	free := solve(t, p)
	// One compressor takes 3·300·(5^(0.4/1.4) − 1)/0.8 kW.
	require.InDelta(t, 656.8, value(cost.Plant.NetPower, free.Plant(p)), 0.1)

	p.Constraints = []cost.Constraint{powerCap(620)}
	assert.LessOrEqual(t, value(cost.Plant.NetPower, solve(t, p).Plant(p)), 620.01)

	_, err := whens.Check(p, free.Design)
	var audit *network.AuditError
	require.ErrorAs(t, err, &audit)
	assert.ErrorContains(t, err, "power cap")
}
