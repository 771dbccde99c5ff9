package grid

import (
	"math"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/model"
)

const (
	// kilo is the unit of the capital variables, in $/yr.
	kilo = 1000
	// sizeOffset keeps the slope of size^exponent finite at 0, in m² or kW.
	sizeOffset = 1e-6
	// hugeCapital is the bound, in k$/yr, above which solvers do better with none.
	hugeCapital = 1e12
)

// objective hands the equipment to the problem's objective (eq. 117 by default)
// and to its constraints:
//
//	constraint's function of the plant ≤ its Max
func (b *builder) objective() {
	plant := cost.PlantOf(b.equipment()...)
	b.model.Minimize(b.problem.ObjectiveFunc()(plant))
	rows := b.model.Family("constraint", "")
	for i, c := range b.problem.AllConstraints() {
		rows.At(i+1, c.Name).Le(c.Of(plant), num(c.Max))
	}
}

// equipment returns every unit that the grid can hold.
func (b *builder) equipment() []cost.Unit {
	var units []cost.Unit
	price := b.capitalWriter()
	add := func(kind cost.Kind, utility string, at [2]any, present, size, load expr, largest float64) {
		if exists(present) {
			u := b.problem.CostUnit(kind, utility)
			u.Present, u.Size, u.Load = present, size, load
			u.Capital = price(u, at, largest)
			units = append(units, u)
		}
	}
	sizes, sized := b.model.Vars("machine_size"), b.model.Family("machine_total", "kW")
	mostPower := map[cost.Kind]float64{cost.Compressor: b.mostUnitPower(cost.Compressor), cost.Expander: b.mostUnitPower(cost.Expander)}
	for _, side := range b.boundaries {
		first, second := side.ends()
		at, x := [2]any{first, second}, side.exchange
		add(cost.Exchanger, "", at, x.present, x.area, x.duty, x.largest)
		for _, kind := range []cost.Kind{cost.Compressor, cost.Expander, cost.Valve} {
			power := side.power(kind)
			if exists(power) {
				power = b.define(sized.At(first, second, string(kind)), sizes.At(first, second, string(kind)).Continuous(0, mostPower[kind]), power)
			}
			add(kind, "", at, side.has(kind), power, power, mostPower[kind])
		}
	}
	for _, bl := range b.blocks {
		for _, sv := range bl.services {
			add(sv.utility.Equipment(), sv.utility.Name, [2]any{bl.label, sv.label}, sv.present, sv.area, sv.duty, sv.largest)
		}
	}
	for i, s := range b.drives {
		at := [2]any{"shaft", i + 1}
		add(cost.Motor, "", at, s.motor.on, s.motor.power, s.motor.power, s.motor.most)
		add(cost.Generator, "", at, s.generator.on, s.generator.power, s.generator.power, s.generator.most)
	}
	return units
}

// capitalWriter returns a function that prices a unit, in $/yr:
//
//	capital ≥ factor·(fixed·present + coefficient·size^exponent)      capital ≥ 0
//
// A law that is linear and never negative needs no row.
func (b *builder) capitalWriter() func(u cost.Unit, at [2]any, largest float64) expr {
	capitals, rows := b.model.Vars("capital"), b.model.Family("capital_law", "k$/yr")
	return func(u cost.Unit, at [2]any, largest float64) expr {
		law := b.problem.Law(u.Kind)
		if law.Coefficient == 0 || !exists(u.Size) {
			return scale(law.Cost(0), u.Present)
		}
		grown := model.Pow(u.Size, law.Exponent)
		if law.Exponent < 1 {
			grown = sub(model.Pow(sum(u.Size, num(sizeOffset)), law.Exponent), unless(u.Present, math.Pow(sizeOffset, law.Exponent)))
		}
		price := scale(law.Factor, sum(scale(law.Fixed, u.Present), scale(law.Coefficient, grown)))
		if law.Exponent == 1 && law.Fixed >= 0 {
			return price
		}
		most := law.Cost(largest+sizeOffset) / kilo
		if most > hugeCapital {
			most = math.Inf(1)
		}
		capital := capitals.At(at[0], at[1], string(u.Kind)).Continuous(0, most)
		rows.At(at[0], at[1], string(u.Kind)).Ge(capital, scale(1.0/kilo, price))
		b.derive(capital)
		return scale(kilo, capital)
	}
}
