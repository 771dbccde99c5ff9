package thermo

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Sample is one row of a property table.
type Sample struct {
	T float64 // K
	P float64 // MPa
	H float64 // kJ/kg, from any one datum
}

// Table holds the properties of a real fluid, from measurement or an equation of state.
type Table struct {
	// States may lie in any phase. Those between the bubble and the dew point
	// count towards the reported error.
	States []Sample
	// Bubble and Dew hold saturated liquid and vapour. Without them the fluid
	// has one phase: vapour if it has a MolarMass, or else liquid.
	Bubble, Dew []Sample
	// MolarMass, in kg/kmol, lets the fluid pass compressors and expanders. The
	// fluid's Gamma is then cp/(cp − R/M), with the fitted cp of the vapour.
	MolarMass float64
	// MoveDew lowers the dew line to where the enthalpy error is least. It suits
	// a gas whose heavy ends start to condense long before the bulk. Its "vapour"
	// then holds some liquid, so the fluid gets no Gamma and passes no machine.
	MoveDew bool
}

// FitReport says where a fitted fluid holds, and how well.
type FitReport struct {
	TMin, TMax float64 // K
	PMin, PMax float64 // MPa

	Enthalpy    Deviation // kJ/kg, at the T and P of each state
	Temperature Deviation // K, at the h and P of each state
	Bubble, Dew Deviation // K, at the P of each saturation point
}

// Deviation sums up the differences between a fitted fluid and its table.
type Deviation struct {
	RMS, Max float64
}

// Fit returns the linear fluid that is nearest to a table by least squares.
// Every row has the same weight, so tabulate most densely where the fluid will
// work, and keep a stream's limits inside the reported range.
func Fit(table Table) (Fluid, FitReport, error) {
	if err := table.check(); err != nil {
		return Fluid{}, FitReport{}, err
	}
	fit := table.fitTwoPhases
	if len(table.Bubble) == 0 {
		fit = table.fitOnePhase
	}
	f, err := fit()
	if err != nil {
		return Fluid{}, FitReport{}, err
	}
	f.MolarMass = table.MolarMass
	if f.MolarMass > 0 && !table.MoveDew {
		f.Gamma = f.Vapor.A / (f.Vapor.A - gasConstant/f.MolarMass)
		if !(f.Gamma > 1 && f.Gamma <= 3) {
			return Fluid{}, FitReport{}, fmt.Errorf("thermo: no gas of molar mass %g has a cp of %.4g kJ/(kg K); "+
				"give kg/kmol and kJ/kg", f.MolarMass, f.Vapor.A)
		}
	}
	report := table.report(f)
	for _, p := range []float64{report.PMin, report.PMax} {
		if bubble, dew := f.BubblePoint(p), f.DewPoint(p); f.TwoPhase() && (dew.T < bubble.T || dew.H <= bubble.H) {
			return Fluid{}, FitReport{}, fmt.Errorf("thermo: at %g MPa the fitted dew point is not above the bubble point; "+
				"narrow the table's pressures, away from the critical point", p)
		}
	}
	return f, report, nil
}

func (t Table) check() error {
	switch {
	case (len(t.Bubble) == 0) != (len(t.Dew) == 0):
		return errors.New("thermo: the table has only one of Bubble and Dew; give both, or neither for one phase")
	case t.MoveDew && len(t.Dew) == 0:
		return errors.New("thermo: MoveDew needs a table with Bubble and Dew points")
	case !(t.MolarMass >= 0) || math.IsInf(t.MolarMass, 0):
		return fmt.Errorf("thermo: MolarMass is %g; give kg/kmol, or 0 for a fluid that passes no machine", t.MolarMass)
	}
	for _, s := range slices.Concat(t.States, t.Bubble, t.Dew) {
		if !(s.T > 0 && s.P >= 0 && s.T+s.P+math.Abs(s.H) < 1e15) {
			return fmt.Errorf("thermo: the table holds %+v; give finite values in K, MPa (absolute) and kJ/kg", s)
		}
	}
	return nil
}

func (t Table) fitOnePhase() (f Fluid, err error) {
	if t.MolarMass > 0 {
		f.Vapor, err = fitPhase("vapour", t.States)
	} else {
		f.Liquid, err = fitPhase("liquid", t.States)
	}
	return f, err
}

func (t Table) fitTwoPhases() (Fluid, error) {
	bubble, dew := sortedByPressure(t.Bubble), sortedByPressure(t.Dew)
	liquid, vapor := slices.Clone(bubble), slices.Clone(dew)
	for _, s := range t.States {
		if s.H <= enthalpyAt(bubble, s.P) {
			liquid = append(liquid, s)
		} else if s.H >= enthalpyAt(dew, s.P) {
			vapor = append(vapor, s)
		}
	}
	f := Fluid{Bubble: fitSaturation(bubble), Dew: fitSaturation(dew)}
	var errLiquid, errVapor error
	f.Liquid, errLiquid = fitPhase("liquid", liquid)
	f.Vapor, errVapor = fitPhase("vapour", vapor)
	if err := errors.Join(errLiquid, errVapor); err != nil || !t.MoveDew {
		return f, err
	}
	return t.moveDew(f), nil
}

// moveDew tries dew lines between the fitted bubble and dew lines, each with
// the vapour fitted to all states above it.
func (t Table) moveDew(f Fluid) Fluid {
	const steps = 200
	best, least := f, t.report(f).Enthalpy.RMS
	for step := 1; step < steps; step++ {
		share, trial := float64(step)/steps, f
		trial.Dew = Saturation{A: f.Bubble.A + share*(f.Dew.A-f.Bubble.A), B: f.Bubble.B + share*(f.Dew.B-f.Bubble.B)}
		above := slices.DeleteFunc(slices.Concat(t.States, t.Dew), func(s Sample) bool { return s.T < trial.Dew.Temperature(s.P) })
		var err error
		if trial.Vapor, err = fitPhase("vapour", above); err != nil {
			continue
		}
		if rms := t.report(trial).Enthalpy.RMS; rms < least {
			best, least = trial, rms
		}
	}
	return best
}

func (t Table) report(f Fluid) FitReport {
	r := FitReport{
		TMin: math.Inf(1), PMin: math.Inf(1),
		Enthalpy:    deviation(t.States, func(s Sample) float64 { return f.Enthalpy(s.T, s.P) - s.H }),
		Temperature: deviation(t.States, func(s Sample) float64 { return f.Temperature(s.H, s.P) - s.T }),
		Bubble:      deviation(t.Bubble, func(s Sample) float64 { return f.Bubble.Temperature(s.P) - s.T }),
		Dew:         deviation(t.Dew, func(s Sample) float64 { return f.Dew.Temperature(s.P) - s.T }),
	}
	for _, s := range slices.Concat(t.States, t.Bubble, t.Dew) {
		r.TMin, r.TMax, r.PMin, r.PMax = min(r.TMin, s.T), max(r.TMax, s.T), min(r.PMin, s.P), max(r.PMax, s.P)
	}
	return r
}

func deviation(samples []Sample, difference func(Sample) float64) Deviation {
	var d Deviation
	for _, s := range samples {
		e := math.Abs(difference(s))
		d.RMS, d.Max = d.RMS+e*e/float64(len(samples)), max(d.Max, e)
	}
	d.RMS = math.Sqrt(d.RMS)
	return d
}
