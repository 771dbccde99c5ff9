package grid_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/grid"
	"github.com/whens/whens/model"
	"github.com/whens/whens/problem"
	"github.com/whens/whens/thermo"
)

// roundFluid has, at P MPa and with R/(M·κ) = 1 and κ = ½:
//
//	bubble point  190 + 10·P K   380 + 20·P kJ/kg
//	dew point     200 + 20·P K   910 + 10·P kJ/kg
var roundFluid = thermo.Fluid{
	MolarMass: 2 * 8.314462618, Gamma: 2,
	Liquid: thermo.Phase{A: 2}, Vapor: thermo.Phase{A: 1, B: -10, C: 710},
	Bubble: thermo.Saturation{A: 10, B: 190}, Dew: thermo.Saturation{A: 20, B: 200},
}

// roundProblem has every row family, and round numbers. All streams span 100 to
// 500 K but H, and those with pressure 1 to 4 MPa, so that:
//
//	stream  h from   span   capacity   compressor   expander
//	A       200      1000   2000 kW    2.5 kW/K     1 kW/K
//	B       1000     4000   4000       12.5         5
//	H       1500     1000   1000
//	C       400      1600   1600
//	R       100      400    1600       5            2
func roundProblem() *problem.Problem {
	wide := problem.Window{T: problem.Between(100, 500), P: problem.Between(1, 4)}
	return &problem.Problem{
		Name: "round", MinApproach: 10,
		Streams: []problem.Stream{
			{
				Name: "A", Flow: problem.Exactly(2), Fluid: roundFluid, Limits: wide,
				Supply: problem.Supply{T: 300, P: 2}, Target: problem.Window{T: problem.Between(250, 350)},
			},
			{
				Name: "B", CP: 10, Gamma: 2, Limits: wide,
				Supply: problem.Supply{T: 400, P: 4}, Target: problem.Window{T: problem.Exactly(300), P: problem.Exactly(1)},
			},
			{
				Name: "H", CP: 5, Film: 0.5, Limits: problem.Window{T: problem.Between(300, 500)},
				Supply: problem.Supply{T: 450}, Target: problem.Window{T: problem.Exactly(300)},
			},
			{Name: "C", CP: 4, Limits: problem.Window{T: wide.T}, Supply: problem.Supply{T: 350}, Target: problem.Window{T: problem.Exactly(480)}},
			{Name: "R", Cycle: true, CP: 1, Gamma: 2, Flow: problem.Between(1, 4), Limits: wide},
		},
		Utilities: []problem.Utility{
			{Name: "oil", Kind: problem.Hot, TIn: 600, TOut: 400, Price: 100},
			{Name: "brine", Kind: problem.Cold, TIn: 80, TOut: 80, Price: 10, U: 2},
		},
		Equipment: map[cost.Kind]cost.Law{
			cost.Exchanger:  {Fixed: 1000, Coefficient: 100, Exponent: 0.5, Factor: 2},
			cost.Compressor: {Efficiency: 0.8}, cost.Expander: {Efficiency: 0.5}, cost.Valve: {},
		},
		Restrictions: problem.Restrictions{
			Forbidden: []problem.Match{{"A", "H"}}, Required: []problem.Match{{"H", "C"}}, NoSplit: []string{"B"}, MaxUnits: 2,
		},
		Grid: problem.Grid{Shafts: 2},
	}
}

func roundModel(t *testing.T) *model.Model {
	t.Helper()
	s, err := grid.Build(roundProblem(), grid.Options{Size: grid.Size{Rows: 1, Columns: 3}})
	require.NoError(t, err)
	return s.Model
}

// values gives variables by name; the rest are 0.
type values map[string]float64

func (v values) point(t *testing.T, m *model.Model) model.Point {
	t.Helper()
	point := make(model.Point, m.Size().Vars)
	for name, value := range v {
		point[variable(t, m, name).Index()] = value
	}
	return point
}

func variable(t *testing.T, m *model.Model, name string) model.Expr {
	t.Helper()
	x, found := m.FindVar(name)
	require.True(t, found, "no variable %s", name)
	return x
}

// worked is a point, worked out by hand, at which a row is exactly tight. Raising
// (+) or lowering (−) the variable named in breaks violates it.
type worked struct {
	row    string
	at     values
	breaks string
}

func TestEachRowIsTightWhereWorkedOutByHand(t *testing.T) {
	m := roundModel(t)
	for _, c := range workedRows {
		t.Run(c.row, func(t *testing.T) {
			row, found := m.FindRow(c.row)
			require.True(t, found)
			point := c.at.point(t, m)
			slack := func() float64 {
				body := model.Eval(row.Body, point)
				return math.Min(body-row.Lower, row.Upper-body)
			}
			assert.InDelta(t, 0, slack(), 1e-3*c.margin()+1e-7)
			point[variable(t, m, c.breaks[1:]).Index()] += map[byte]float64{'+': 0.1, '-': -0.1}[c.breaks[0]]
			assert.Less(t, slack(), -1e-3)
		})
	}
}

// margin is 1 for the rows that are loosened against rounding, and else 0.
func (c worked) margin() float64 {
	if strings.HasPrefix(c.row, "least_heating") || strings.HasPrefix(c.row, "least_cooling") {
		return 1
	}
	return 0
}

func TestEveryFamilyIsWorkedOutAndDocumented(t *testing.T) {
	manual, err := os.ReadFile("../docs/model.md")
	require.NoError(t, err)
	tested := map[string]bool{}
	for _, c := range workedRows {
		family, _, _ := strings.Cut(c.row, "[")
		tested[family] = true
	}
	m := roundModel(t)
	families := map[string]bool{}
	for i := range m.Size().Rows {
		families[m.Row(i).Name.Family()] = true
	}
	assert.Equal(t, families, tested)
	for i := range m.Size().Vars {
		families[m.Var(i).Name.Family()] = true
	}
	for family := range families {
		assert.True(t, strings.Contains(string(manual), "`"+family+"`"), "docs/model.md lacks %s", family)
	}
}
