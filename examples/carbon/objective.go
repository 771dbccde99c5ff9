package main

import (
	"github.com/whens/whens/cost"
	"github.com/whens/whens/model"
)

// emissions returns the CO2 from steam and from bought power, in t/yr.
func emissions(plant cost.Plant) model.Expr {
	const (
		hours       = 8000       // a year
		steam, grid = 0.25, 0.40 // kg/kWh
	)
	perHour := model.Sum(model.Scale(steam, plant.Duty("steam")), model.Scale(grid, plant.NetPower()))
	return model.Scale(hours/1000, perHour)
}

// withCarbonPrice returns the annual cost with emissions charged at a price in $/t.
// The search, the exported MINLP and the audit all call this one function.
func withCarbonPrice(price float64) cost.Objective {
	return func(plant cost.Plant) model.Expr {
		return model.Sum(cost.TAC(plant), model.Scale(price, emissions(plant)))
	}
}

// powerCap limits the net power that the plant buys, in kW.
func powerCap(most float64) cost.Constraint {
	return cost.Constraint{Name: "power cap", Of: cost.Plant.NetPower, Max: most}
}
