package report

import (
	"math"

	"github.com/whens/whens/cost"
	"github.com/whens/whens/internal/report/label"
	"github.com/whens/whens/network"
)

// costTable lists capital by kind, then each utility and electricity, then the total.
func (r *Report) costTable() Table {
	t := Table{Name: "costs", Title: "Annual cost", totals: true, columns: []column{
		textColumn("Item"), textColumn("Basis"), {"Capital", "$/yr", 0}, {"Operating", "$/yr", 0}, {"Total", "$/yr", 0},
	}}
	type sum struct {
		count         int
		size, capital float64
	}
	var kinds []network.Kind
	sums := map[network.Kind]*sum{}
	buy := func(kind network.Kind, size, capital float64) {
		if sums[kind] == nil {
			kinds, sums[kind] = append(kinds, kind), &sum{}
		}
		sums[kind].count++
		sums[kind].size += size
		sums[kind].capital += capital
	}
	sizeUnit := map[network.Kind]string{}
	for _, item := range r.plant.Equipment() {
		buy(item.Kind, item.Area+item.Power, item.Capital)
		if len(item.Walls) > 0 {
			sizeUnit[item.Kind] = " m2"
		}
	}
	for _, s := range r.design.Shafts {
		if s.Driver != "" {
			buy(s.Driver, math.Abs(s.NetPower), s.Capital)
		}
	}
	for _, kind := range kinds {
		s, basis := sums[kind], ""
		switch {
		case sizeUnit[kind] != "":
			basis = label.Number(s.size) + sizeUnit[kind]
		case kind != network.Valve:
			basis = label.KW(s.size)
		}
		t.add(label.Count(s.count, string(kind)), basis, s.capital, nil, s.capital)
	}

	operate := func(name string, load, price float64) {
		if load > 0 {
			t.add(name, label.KW(load)+" at "+label.Fixed(math.Abs(price), 2)+" $/(kW yr)", nil, load*price, load*price)
		}
	}
	use := usageOf(r.design)
	for _, u := range r.problem.Utilities {
		operate(string(u.Kind)+" utility "+u.Name, use.utility[u.Name], u.Price)
	}
	operate("electricity bought", use.load[cost.Motor], r.problem.Electricity.Buy)
	operate("electricity sold", use.load[cost.Generator], -r.problem.Electricity.Sell)
	t.add("total", nil, r.design.Capital, r.design.Operating, r.design.TAC)
	return t
}

// usage sums a design's duties and powers, in kW.
type usage struct {
	load    map[network.Kind]float64
	utility map[string]float64
	walls   int // two-sided exchangers, heaters and coolers
	area    float64
}

func usageOf(d *network.Design) usage {
	use := usage{load: map[network.Kind]float64{}, utility: map[string]float64{}}
	for _, u := range d.Units {
		use.load[u.Kind] += u.Duty + u.Power
		use.area += u.Area
		switch u.Kind {
		case network.Heater, network.Cooler:
			use.utility[u.Utility] += u.Duty
			use.walls++
		case network.Exchanger:
			use.walls++
		}
	}
	for _, s := range d.Shafts {
		use.load[s.Driver] += math.Abs(s.NetPower)
	}
	return use
}

func (u usage) netPower() float64 { return u.load[cost.Motor] - u.load[cost.Generator] }
