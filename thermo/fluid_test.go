package thermo_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/thermo"
)

// At 2 MPa, glide boils from 120 K and 142 kJ/kg to 160 K and 452 kJ/kg.
var glide = thermo.Fluid{
	MolarMass: 20, Gamma: 1.25,
	Liquid: thermo.Phase{A: 2, B: 1, C: -100}, Vapor: thermo.Phase{A: 1, B: -4, C: 300},
	Bubble: thermo.Saturation{A: 10, B: 100}, Dew: thermo.Saturation{A: 5, B: 150},
}

func Example() {
	air := thermo.IdealGas(1.005, 1.4)
	h := air.Enthalpy(300, 0.1)
	work := air.Work(thermo.Machine{TIn: 300, Ratio: 4, Efficiency: 0.8})
	fmt.Printf("%.1f kJ/kg, to %.1f K\n", work, air.Temperature(h+work, 0.4))
	// Output: 183.2 kJ/kg, to 482.2 K
}

func ExampleFluid_Isobar() {
	water := thermo.Fluid{
		Liquid: thermo.Phase{A: 4.2, C: -1147}, Vapor: thermo.Phase{A: 2, C: 1930},
		Bubble: thermo.Saturation{B: 373}, Dew: thermo.Saturation{B: 373},
	}
	for _, s := range water.Isobar(water.Enthalpy(300, 0.1), water.Enthalpy(400, 0.1), 0.1) {
		fmt.Printf("%.0f K, %.0f kJ/kg\n", s.T, s.H)
	}
	// Output:
	// 300 K, 113 kJ/kg
	// 373 K, 420 kJ/kg
	// 373 K, 2676 kJ/kg
	// 400 K, 2730 kJ/kg
}

func TestStatesWorkedByHand(t *testing.T) {
	assert.Equal(t, thermo.State{T: 120, H: 142}, glide.BubblePoint(2))
	assert.Equal(t, thermo.State{T: 160, H: 452}, glide.DewPoint(2))
	for _, c := range []struct{ t, h, vapor float64 }{
		{100, 102, 0}, {120, 142, 0}, {130, 219.5, 0.25}, {160, 452, 1}, {200, 492, 1},
	} {
		assert.InDelta(t, c.h, glide.Enthalpy(c.t, 2), 1e-12)
		assert.InDelta(t, c.t, glide.Temperature(c.h, 2), 1e-12)
		assert.InDelta(t, c.vapor, glide.VaporFraction(c.h, 2), 1e-12)
	}
}

func TestAPureFluidBoilsAtOneTemperature(t *testing.T) {
	pure := glide
	pure.Dew = pure.Bubble // from 142 to 412 kJ/kg at 2 MPa
	assert.Equal(t, 142.0, pure.Enthalpy(120, 2), "it counts as liquid")
	assert.Equal(t, 120.0, pure.Temperature(277, 2))
	assert.Equal(t, 0.5, pure.VaporFraction(277, 2))
}

func TestFluidsOfOnePhase(t *testing.T) {
	oil, gas := thermo.ConstantCP(2.5), thermo.IdealGas(1.04, 1.4)
	assert.Equal(t, []float64{750, 300, 0}, []float64{oil.Enthalpy(300, 9), oil.Temperature(750, 0), oil.VaporFraction(750, 9)})
	assert.Equal(t, []float64{312, 1}, []float64{gas.Enthalpy(300, 9), gas.VaporFraction(1, 9)})
	assert.InDelta(t, 27.98, gas.MolarMass, 0.01, "nitrogen")
	assert.InDelta(t, 1.04, gas.WorkCP(), 1e-12)
	assert.Len(t, gas.Isobar(100, 900, 1), 2)

	noGamma := glide
	noGamma.Gamma = 0
	for want, f := range map[[2]bool]thermo.Fluid{{false, false}: oil, {false, true}: gas, {true, true}: glide, {true, false}: noGamma} {
		assert.Equal(t, want, [2]bool{f.TwoPhase(), f.Compressible()})
	}
}

func TestIsobarHoldsOnlyTheKinksBetweenItsEnds(t *testing.T) {
	assert.Equal(t, []thermo.State{{T: 100, H: 102}, {T: 120, H: 142}, {T: 130, H: 219.5}}, glide.Isobar(102, 219.5, 2))
	assert.Equal(t, []thermo.State{{T: 120, H: 142}, {T: 160, H: 452}}, glide.Isobar(142, 452, 2))
}

func TestTemperatureUndoesEnthalpy(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		temperature, p := 80+150*rng.Float64(), 5*rng.Float64()
		require.InDelta(t, temperature, glide.Temperature(glide.Enthalpy(temperature, p), p), 1e-9)
	}
}

func TestMachineWorkWorkedByHand(t *testing.T) {
	// γ = 1.25 gives an exponent of 1/5, so a ratio of 32 doubles the ideal temperature.
	const cp = 8.314462618 / 20 * 5
	for _, c := range []struct {
		machine thermo.Machine
		work    float64
	}{
		{thermo.Machine{TIn: 300, Ratio: 32}, cp * 300},
		{thermo.Machine{TIn: 300, Ratio: 32, Efficiency: 0.75}, cp * 400},
		{thermo.Machine{TIn: 600, Ratio: 1.0 / 32}, -cp * 300},
		{thermo.Machine{TIn: 600, Ratio: 1.0 / 32, Efficiency: 0.75}, -cp * 225},
		{thermo.Machine{TIn: 600, Ratio: 1, Efficiency: 0.75}, 0},
	} {
		assert.InDelta(t, c.work, glide.Work(c.machine), 1e-9, "%+v", c.machine)
	}
}

func TestMeansWorkedByHand(t *testing.T) {
	assert.InDelta(t, 10/math.Ln2, thermo.LogMean(20, 10), 1e-12)
	assert.InDelta(t, 10/math.Ln2, thermo.LogMean(10, 20), 1e-12)
	assert.Equal(t, 7.0, thermo.LogMean(7, 7))
	assert.InDelta(t, 7+5e-13, thermo.LogMean(7+1e-12, 7), 1e-14, "no digits are lost near a = b")
	assert.InDelta(t, 14.42249570, thermo.ChenMean(20, 10), 1e-8) // ∛3000
	assert.InDelta(t, 7, thermo.ChenMean(7, 7), 1e-12)
}

func TestChenMeanNeverExceedsLogMean(t *testing.T) {
	for ratio := 1.001; ratio < 1e6; ratio *= 1.3 {
		require.LessOrEqual(t, thermo.ChenMean(3*ratio, 3), thermo.LogMean(3*ratio, 3)*(1+1e-14), ratio)
	}
}
