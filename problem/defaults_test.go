package problem_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/model"
	"github.com/whens/whens/problem"
	"github.com/whens/whens/thermo"
)

func ExampleProblem_SizedUnit() {
	p := &problem.Problem{
		Utilities: []problem.Utility{{Name: "steam", Kind: problem.Hot, TIn: 680, TOut: 680, Price: 80}},
		Equipment: map[cost.Kind]cost.Law{cost.Exchanger: {Fixed: 5500, Coefficient: 150}},
	}
	plant := cost.PlantOf(p.SizedUnit(cost.Heater, "steam", 10, 500)) // m², kW
	fmt.Println(cost.TAC(plant).Constant())
	// Output: 47000 true
}

func TestStreamDefaults(t *testing.T) {
	s := soundProblem().Streams
	assert.Equal(t, []thermo.Fluid{thermo.ConstantCP(10), thermo.IdealGas(2, 1.25), s[2].Fluid}, []thermo.Fluid{s[0].Thermo(), s[1].Thermo(), s[2].Thermo()})
	assert.Equal(t, []problem.Range{problem.Exactly(1), problem.Exactly(2)}, []problem.Range{s[0].MassFlow(), s[2].MassFlow()})
	assert.Equal(t, []problem.Range{{}, {Lo: 0.1, Hi: 3.2}, {Lo: 1, Hi: 2}, {Lo: 0.1, Hi: 2}},
		[]problem.Range{s[0].Pressures(), s[1].Pressures(), s[2].Pressures(), s[3].Pressures()})
	assert.Equal(t, problem.Exactly(7), problem.Stream{Supply: problem.Supply{P: 7}}.TargetPressure())
}

func TestFilmsActInSeries(t *testing.T) {
	gas := problem.Stream{Film: 0.25}
	assert.InDelta(t, 0.125, gas.U(gas), 1e-12)
	assert.InDelta(t, 0.2, gas.U(problem.Stream{}), 1e-12, "a film defaults to 1")
	assert.InDelta(t, 1/4.5, gas.UtilityU(problem.Utility{Film: 2}), 1e-12)
	assert.InDelta(t, 0.7, gas.UtilityU(problem.Utility{Film: 2, U: 0.7}), 1e-12)
}

func TestLawsFallBackAndAreAnnual(t *testing.T) {
	p := soundProblem()
	p.AnnualFactor, p.Equipment[cost.Cooler] = 0.2, cost.Law{Fixed: 100, Factor: 3}
	assert.InDelta(t, 0.2*6000, p.Law(cost.Heater).Cost(10), 1e-9, "the exchanger's law")
	assert.InDelta(t, 0.2*3*100, p.Law(cost.Cooler).Cost(10), 1e-9)
	assert.Zero(t, p.Law(cost.Motor).Cost(10))
}

func TestWhatIsOnOffer(t *testing.T) {
	p := soundProblem()
	oil, air := p.Streams[0], p.Streams[1]
	assert.True(t, p.Offers(cost.Compressor, air))
	assert.False(t, p.Offers(cost.Expander, air), "not listed")
	assert.False(t, p.Offers(cost.Valve, oil), "no room for its pressure")
	oil.Limits.P = problem.Between(1, 2)
	assert.True(t, p.Offers(cost.Valve, oil))
	assert.False(t, p.Offers(cost.Compressor, oil), "no gas")
	p.Grid.Valves = new(false)
	assert.False(t, p.Offers(cost.Valve, oil))
}

func TestPriceAndExergyOfAUnit(t *testing.T) {
	p := soundProblem()
	p.Ambient, p.Electricity = 260, problem.Electricity{Buy: 450, Sell: 400}
	p.Utilities = append(p.Utilities, problem.Utility{Name: "brine", Kind: problem.Cold, TIn: 100, TOut: 200, Price: 900})
	for _, want := range []cost.Unit{
		{Kind: cost.Motor, Price: 450, Exergy: 1},
		{Kind: cost.Generator, Price: -400, Exergy: -1},
		{Kind: cost.Exchanger},
		{Kind: cost.Heater, Utility: "steam", Price: 80, Exergy: 0.5},
		{Kind: cost.Cooler, Utility: "water", Price: 15}, // above ambient
		{Kind: cost.Cooler, Utility: "brine", Price: 900, Exergy: 2.6*math.Ln2 - 1},
	} {
		got := p.CostUnit(want.Kind, want.Utility)
		assert.InDelta(t, want.Exergy, got.Exergy, 1e-12, "%+v", want)
		got.Exergy = want.Exergy
		assert.Equal(t, want, got)
	}
}

func TestEachGoalNamesItsObjective(t *testing.T) {
	p := soundProblem()
	p.Ambient = 260
	plant := cost.PlantOf(p.SizedUnit(cost.Heater, "steam", 10, 200))
	value := func() float64 {
		v, _ := p.ObjectiveFunc()(plant).Constant()
		return v
	}
	for goal, want := range map[problem.Goal]float64{"": 22000, problem.TAC: 22000, problem.Exergy: 100, problem.UtilityUse: 200, problem.UnitCount: 1} {
		p.Objective = goal
		assert.InDelta(t, want, value(), 1e-9, goal)
	}
	p.Minimize = func(plant cost.Plant) model.Expr { return plant.Size(cost.Heater) }
	assert.InDelta(t, 10, value(), 1e-9)
}

func TestTheCapOnUnitsJoinsTheConstraints(t *testing.T) {
	p := soundProblem()
	p.Constraints = append(make([]cost.Constraint, 0, 2), cost.Constraint{Name: "power", Of: cost.Plant.NetPower})
	p.Restrictions.MaxUnits = 7
	all := p.AllConstraints()
	require.Len(t, all, 2)
	assert.Equal(t, []any{"power", "max_units", 7.0}, []any{all[0].Name, all[1].Name, all[1].Max})
	assert.Empty(t, p.Constraints[:2][1].Name, "the user's slice is left alone")
}

func TestBoundsWorkedByHand(t *testing.T) {
	p := soundProblem()
	p.Streams = p.Streams[:1]
	assert.Equal(t, []problem.Window{{T: problem.Between(300, 510)}}, p.Bounds(), "the approach inside the utilities")

	// A ratio of 32 doubles the air's temperature: 2·520 K from the steam, and 290/2 K from the water.
	p.Streams, p.Equipment[cost.Expander] = soundProblem().Streams[:2], cost.Law{}
	bounds := p.Bounds()
	assert.InDeltaSlice(t, []float64{155, 1030, 145, 1040}, []float64{bounds[0].T.Lo, bounds[0].T.Hi, bounds[1].T.Lo, bounds[1].T.Hi}, 1e-9)
	assert.Equal(t, problem.Between(0.1, 3.2), bounds[1].P)

	p.Streams[1].Limits.T = problem.Between(280, 600)
	bounds = p.Bounds()
	assert.Equal(t, []problem.Range{{Lo: 290, Hi: 590}, {Lo: 280, Hi: 600}}, []problem.Range{bounds[0].T, bounds[1].T}, "stated limits are kept")
}

func TestRanges(t *testing.T) {
	r := problem.Between(1, 2)
	assert.Equal(t, []bool{true, false, true}, []bool{r.Contains(2, 0), r.Contains(2.1, 0), r.Contains(0.9, 0.2)})
	assert.Equal(t, []float64{1, 1.5, 2}, []float64{r.Clamp(0), r.Clamp(1.5), r.Clamp(3)})
	assert.Equal(t, []bool{false, true, false}, []bool{r.Fixed(), problem.Exactly(3).Fixed(), problem.Range{}.Fixed()})
	for text, want := range map[string]problem.Range{"[1,2]": r, "3": problem.Exactly(3)} {
		var got problem.Range
		require.NoError(t, json.Unmarshal([]byte(text), &got))
		written, err := json.Marshal(got)
		require.NoError(t, err)
		assert.Equal(t, []any{want, text}, []any{got, string(written)})
	}
	for _, text := range []string{"[1]", "[1,2,3]", `"1"`, "{}"} {
		assert.ErrorContains(t, json.Unmarshal([]byte(text), &r), "write a number or [lo, hi]", text)
	}
}
