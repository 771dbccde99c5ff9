package cost

import (
	"slices"

	"github.com/whens/whens/model"
)

// Unit is one piece of equipment as an objective sees it. In a superstructure
// the unit may be absent, and its four expressions are then 0.
type Unit struct {
	Kind    Kind
	Utility string  // name of a heater's or cooler's utility
	Price   float64 // $/yr per kW of Load: a utility, or electricity (negative for a generator)
	Exergy  float64 // kW of exergy consumed per kW of Load (−1 for a generator)

	Present model.Expr // 1 or 0
	Size    model.Expr // m² of area, or kW of power
	Load    model.Expr // kW of heat, or of power
	Capital model.Expr // $/yr, by the problem's cost law
}

// Plant is the equipment of a design. Calling it adds up term over all units;
// its methods are the common sums. The term must be a pure function.
type Plant func(term func(Unit) model.Expr) model.Expr

// PlantOf returns the plant that consists of the given units. An absent unit
// adds nothing to any sum.
func PlantOf(units ...Unit) Plant {
	return func(term func(Unit) model.Expr) model.Expr {
		terms := make([]model.Expr, 0, len(units))
		for _, u := range units {
			terms = append(terms, term(u))
			idle, _ := term(Unit{Kind: u.Kind, Utility: u.Utility, Price: u.Price, Exergy: u.Exergy}).Constant()
			if idle != 0 {
				terms = append(terms, model.Scale(idle, model.Sub(u.Present, model.Const(1))))
			}
		}
		return model.Sum(terms...)
	}
}

func (p Plant) over(kinds []Kind, field func(Unit) model.Expr) model.Expr {
	return p(func(u Unit) model.Expr {
		if !slices.Contains(kinds, u.Kind) {
			return model.Const(0)
		}
		return field(u)
	})
}

// Count returns the number of units of the given kinds.
func (p Plant) Count(kinds ...Kind) model.Expr {
	return p.over(kinds, func(u Unit) model.Expr { return u.Present })
}

// Size returns the total area or power of the units of the given kinds.
func (p Plant) Size(kinds ...Kind) model.Expr {
	return p.over(kinds, func(u Unit) model.Expr { return u.Size })
}

// Load returns the total duty or power of the units of the given kinds, in kW.
func (p Plant) Load(kinds ...Kind) model.Expr {
	return p.over(kinds, func(u Unit) model.Expr { return u.Load })
}

// Duty returns the heat exchanged with the named utility, in kW.
func (p Plant) Duty(utility string) model.Expr {
	return p.over([]Kind{Heater, Cooler}, func(u Unit) model.Expr {
		if u.Utility != utility {
			return model.Const(0)
		}
		return u.Load
	})
}

// NetPower returns the electricity bought less the electricity sold, in kW.
func (p Plant) NetPower() model.Expr { return model.Sub(p.Load(Motor), p.Load(Generator)) }

// Capital returns the annualised cost of all equipment, in $/yr.
func (p Plant) Capital() model.Expr {
	return p(func(u Unit) model.Expr { return u.Capital })
}

// Operating returns the cost of utilities and electricity, less sales, in $/yr.
func (p Plant) Operating() model.Expr {
	return p(func(u Unit) model.Expr { return model.Scale(u.Price, u.Load) })
}
