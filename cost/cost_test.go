package cost_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/model"
)

// An objective of one's own is a function, which a test can call on numbers.
func Example() {
	carbon := func(p cost.Plant) model.Expr { // kg/h
		return model.Sum(model.Scale(0.2, p.Duty("steam")), model.Scale(0.4, p.NetPower()))
	}
	one := model.Const(1)
	plant := cost.PlantOf(
		cost.Unit{Kind: cost.Heater, Utility: "steam", Present: one, Load: model.Const(100)},
		cost.Unit{Kind: cost.Motor, Present: one, Load: model.Const(30)},
	)
	fmt.Println(carbon(plant).Constant())
	// Output: 32 true
}

func ExampleLaw_Cost() {
	shellAndTube := cost.Law{Fixed: 8000, Coefficient: 500, Exponent: 0.5, Factor: 2}
	fmt.Println(shellAndTube.Cost(100))
	// Output: 26000
}

func TestLawsWorkedByHand(t *testing.T) {
	motor := cost.Law{Fixed: -1100, Coefficient: 2100, Exponent: 0.6, Factor: 4}
	assert.InDelta(t, 4*(2100*8-1100), motor.Cost(32), 1e-8)
	assert.Zero(t, motor.Cost(0.3), "the law is negative below 0.34 kW")
	assert.Equal(t, 7000.0, cost.Law{Fixed: 5500, Coefficient: 150}.Cost(10), "exponent and factor default to 1")
	assert.Equal(t, 5.0, cost.Law{Fixed: 5, Coefficient: 1, Exponent: 0.5}.Cost(-1e-9), "a size just below 0 counts as 0")
	assert.Zero(t, cost.Law{}.Cost(10))
	assert.Equal(t, cost.Law{Exponent: 1, Factor: 1, Efficiency: 1}, cost.Law{}.WithDefaults())
}

func unit(kind cost.Kind, utility string, price, exergy, size, load, capital float64) cost.Unit {
	return cost.Unit{
		Kind: kind, Utility: utility, Price: price, Exergy: exergy,
		Present: model.Const(1), Size: model.Const(size), Load: model.Const(load), Capital: model.Const(capital),
	}
}

func TestSumsAndObjectivesWorkedByHand(t *testing.T) {
	plant := cost.PlantOf(
		unit(cost.Exchanger, "", 0, 0, 50, 1000, 9000),
		unit(cost.Heater, "steam", 80, 0.4, 5, 200, 2000),
		unit(cost.Heater, "oil", 100, 0.5, 2, 10, 1000),
		unit(cost.Cooler, "water", 15, 0, 8, 300, 3000),
		unit(cost.Compressor, "", 0, 0, 70, 70, 20000),
		unit(cost.Expander, "", 0, 0, 20, 20, 7000),
		unit(cost.Valve, "", 0, 0, 0, 0, 100),
		unit(cost.Motor, "", 450, 1, 70, 70, 600),
		unit(cost.Generator, "", -400, -1, 20, 20, 300),
	)
	for name, c := range map[string]struct {
		got  model.Expr
		want float64
	}{
		"Count":      {plant.Count(cost.Heater, cost.Valve), 3},
		"Size":       {plant.Size(cost.Exchanger, cost.Cooler), 58},
		"Load":       {plant.Load(cost.Heater), 210},
		"Duty":       {plant.Duty("oil"), 10},
		"no Duty":    {plant.Duty(""), 0},
		"NetPower":   {plant.NetPower(), 50},
		"Capital":    {plant.Capital(), 43000},
		"Operating":  {plant.Operating(), 16000 + 1000 + 4500 + 31500 - 8000},
		"TAC":        {cost.TAC(plant), 88000},
		"Exergy":     {cost.Exergy(plant), 80 + 5 + 70 - 20},
		"UtilityUse": {cost.UtilityUse(plant), 200 + 10 + 300 + 70},
		"UnitCount":  {cost.UnitCount(plant), 7},
	} {
		got, constant := c.got.Constant()
		assert.True(t, constant, name)
		assert.InDelta(t, c.want, got, 1e-9, name)
	}
}

func TestAnAbsentUnitAddsNothingEvenToATermWithAConstant(t *testing.T) {
	m := model.New("plant")
	present, size := m.Binary("present"), m.Continuous("size", 0, 100)
	plant := cost.PlantOf(cost.Unit{Kind: cost.Exchanger, Present: present, Size: size})
	floorSpace := model.Compile(plant(func(u cost.Unit) model.Expr { return model.Sum(model.Const(4), model.Scale(0.1, u.Size)) }))
	require.NoError(t, m.Err())
	assert.InDelta(t, 0, floorSpace.Eval([]float64{0, 0}, nil), 1e-12)
	assert.InDelta(t, 9, floorSpace.Eval([]float64{1, 50}, nil), 1e-12)
}
