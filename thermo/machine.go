package thermo

import "math"

// WorkCP returns the heat capacity that sets machine work, R/M · γ/(γ−1), in kJ/(kg K).
func (f Fluid) WorkCP() float64 { return gasConstant / f.MolarMass / f.WorkExponent() }

// WorkExponent returns (γ−1)/γ, the exponent of the pressure ratio in machine work.
func (f Fluid) WorkExponent() float64 { return 1 - 1/f.Gamma }

// Machine is the operating point of an adiabatic compressor (Ratio above 1) or
// expander (Ratio below 1).
type Machine struct {
	TIn        float64 // K
	Ratio      float64 // outlet pressure over inlet pressure
	Efficiency float64 // isentropic; 0 means 1
}

// Work returns the enthalpy that the fluid gains in the machine, in kJ/kg; it is
// negative in an expander (Li, Demirel and Hasan 2019, eq. 97, per kg):
//
//	ideal = WorkCP · TIn · (Ratio^WorkExponent − 1)
//	compressor: ideal/η    expander: ideal·η
func (f Fluid) Work(m Machine) float64 {
	ideal := f.WorkCP() * m.TIn * (math.Pow(m.Ratio, f.WorkExponent()) - 1)
	switch {
	case m.Efficiency == 0:
		return ideal
	case m.Ratio > 1:
		return ideal / m.Efficiency
	}
	return ideal * m.Efficiency
}
