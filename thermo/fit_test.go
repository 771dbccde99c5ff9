package thermo_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/thermo"
)

func ExampleFit() {
	fluid, report, err := thermo.Fit(thermo.Table{States: []thermo.Sample{
		{T: 300, P: 0.1, H: 100}, {T: 310, P: 0.1, H: 123}, {T: 320, P: 0.1, H: 140},
	}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("h = %.1f·T %+.1f from %g to %g K, within %.1f kJ/kg\n",
		fluid.Liquid.A, fluid.Liquid.C, report.TMin, report.TMax, report.Enthalpy.Max)
	// Output: h = 2.0·T -499.0 from 300 to 320 K, within 2.0 kJ/kg
}

var linearMixture = thermo.Fluid{
	Liquid: thermo.Phase{A: 2.5, B: 1, C: -400}, Vapor: thermo.Phase{A: 2, B: -12, C: 130},
	Bubble: thermo.Saturation{A: 20, B: 100}, Dew: thermo.Saturation{A: 15, B: 180},
}

func tableOf(f thermo.Fluid) thermo.Table {
	var table thermo.Table
	for _, p := range []float64{2, 0.1, 1} {
		bubble, dew := f.BubblePoint(p), f.DewPoint(p)
		table.Bubble = append(table.Bubble, thermo.Sample{T: bubble.T, P: p, H: bubble.H})
		table.Dew = append(table.Dew, thermo.Sample{T: dew.T, P: p, H: dew.H})
	}
	for _, p := range []float64{0.1, 0.5, 1.7, 2} {
		for t := 80.0; t <= 400; t += 4 {
			table.States = append(table.States, thermo.Sample{T: t, P: p, H: f.Enthalpy(t, p)})
		}
	}
	return table
}

func TestFitRecoversALinearFluid(t *testing.T) {
	pure := linearMixture
	pure.Dew = pure.Bubble
	for _, want := range []thermo.Fluid{linearMixture, pure} {
		table := tableOf(want)
		table.MolarMass = 20
		got, report, err := thermo.Fit(table)
		require.NoError(t, err)
		assert.InDeltaSlice(t,
			[]float64{2.5, 1, -400, 2, -12, 130, 20, 100, want.Dew.A, want.Dew.B},
			[]float64{got.Liquid.A, got.Liquid.B, got.Liquid.C, got.Vapor.A, got.Vapor.B, got.Vapor.C, got.Bubble.A, got.Bubble.B, got.Dew.A, got.Dew.B}, 1e-8)
		assert.InDelta(t, 2, got.WorkCP(), 1e-9, "machine work and enthalpy share one cp")
		assert.Equal(t, []float64{80, 400, 0.1, 2}, []float64{report.TMin, report.TMax, report.PMin, report.PMax})
		assert.Less(t, report.Temperature.Max+report.Bubble.Max+report.Dew.Max, 1e-8)
	}
}

func TestFitReportsErrorsWorkedByHand(t *testing.T) {
	// The line through these is h = 2T − 499, which misses them by 1, −2 and 1.
	fluid, report, err := thermo.Fit(thermo.Table{MolarMass: 16, States: []thermo.Sample{
		{T: 300, P: 0.1, H: 100}, {T: 310, P: 0.1, H: 123}, {T: 320, P: 0.1, H: 140},
	}})
	require.NoError(t, err)
	assert.False(t, fluid.HasLiquid())
	assert.Zero(t, fluid.Vapor.B)
	assert.InDelta(t, math.Sqrt2, report.Enthalpy.RMS, 1e-9)
	assert.InDelta(t, 1, report.Temperature.Max, 1e-9)
}

func TestMoveDewFindsWhereTheBulkCondenses(t *testing.T) {
	bulk := linearMixture
	bulk.Dew = thermo.Saturation{A: 18.75, B: 120} // a quarter of the way from bubble to dew
	table := tableOf(bulk)
	for i, s := range table.Dew {
		first := linearMixture.Dew.Temperature(s.P)
		table.Dew[i] = thermo.Sample{T: first, P: s.P, H: bulk.Enthalpy(first, s.P)}
	}
	table.MolarMass = 20
	_, plain, err := thermo.Fit(table)
	require.NoError(t, err)
	assert.Greater(t, plain.Enthalpy.Max, 200.0)

	table.MoveDew = true
	fluid, moved, err := thermo.Fit(table)
	require.NoError(t, err)
	assert.InDelta(t, 120, fluid.Dew.B, 1e-6)
	assert.Less(t, moved.Enthalpy.Max, 1e-6)
	assert.False(t, fluid.Compressible())
}

func TestFitRefusesBadTables(t *testing.T) {
	for message, damage := range map[string]func(*thermo.Table){
		"fewer than two temperatures": func(t *thermo.Table) { *t = thermo.Table{} },
		"only one of Bubble and Dew":  func(t *thermo.Table) { t.Dew = nil },
		"MoveDew needs":               func(t *thermo.Table) { t.Dew, t.Bubble, t.MoveDew = nil, nil, true },
		"give finite values":          func(t *thermo.Table) { t.States[3].H = math.NaN() },
		"MolarMass is -1":             func(t *thermo.Table) { t.MolarMass = -1 },
		"no gas of molar mass 0.02":   func(t *thermo.Table) { t.MolarMass = 0.02 },
		"not above the bubble point":  func(t *thermo.Table) { t.Bubble[0].T += 150 },
		"does not rise": func(t *thermo.Table) {
			*t = thermo.Table{States: []thermo.Sample{{T: 300, H: 2}, {T: 310, H: 1}}}
		},
	} {
		table := tableOf(linearMixture)
		damage(&table)
		_, _, err := thermo.Fit(table)
		assert.ErrorContains(t, err, message)
	}
}
