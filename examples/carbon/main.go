// Carbon designs one plant three times: at least cost, with a carbon price, and with
// a cap on power as well. The objective and the cap are in objective.go.
//
//	go run ./examples/carbon
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/whens/whens"
	"github.com/whens/whens/cost"
	"github.com/whens/whens/problem"
)

// site has a feed to heat, a product to cool, and air to compress.
func site() *problem.Problem {
	at := func(t float64) problem.Window { return problem.Window{T: problem.Exactly(t)} }
	return &problem.Problem{
		Name:        "site",
		MinApproach: 5,
		Streams: []problem.Stream{
			{Name: "feed", CP: 20, Supply: problem.Supply{T: 310}, Target: at(520), Film: 0.3},
			{Name: "product", CP: 20, Supply: problem.Supply{T: 500}, Target: at(320), Film: 0.3},
			{
				Name: "air", CP: 3, Gamma: 1.4, Film: 0.1,
				Supply: problem.Supply{T: 300, P: 0.1}, Target: problem.Window{P: problem.Exactly(0.5)},
			},
		},
		Utilities: []problem.Utility{
			{Name: "steam", Kind: problem.Hot, TIn: 550, TOut: 550, Film: 5, Price: 100},
			{Name: "water", Kind: problem.Cold, TIn: 288, TOut: 298, Price: 10},
		},
		Equipment: map[cost.Kind]cost.Law{
			cost.Exchanger:  {Fixed: 15_000, Coefficient: 100},
			cost.Compressor: {Fixed: 80_000, Coefficient: 150, Efficiency: 0.8},
		},
		Electricity: problem.Electricity{Buy: 500, Sell: 400},
	}
}

// value calls an objective on a rated design, where every expression is a number.
func value(of cost.Objective, plant cost.Plant) float64 {
	v, _ := of(plant).Constant()
	return v
}

func main() {
	p := site()
	design := func(title string) {
		result, err := whens.Solve(context.Background(), p, whens.WithIterations(30000))
		if err != nil {
			log.Fatal(err)
		}
		plant := result.Plant(p)
		fmt.Printf("%-22s %7.0f $/yr before carbon, %4.0f t/yr of CO2, %3.0f kW, %.0f units\n",
			title, result.TAC, value(emissions, plant), value(cost.Plant.NetPower, plant), value(cost.UnitCount, plant))
	}

	design("least cost")

	p.Minimize = withCarbonPrice(150)
	design("carbon at 150 $/t")

	p.Constraints = []cost.Constraint{powerCap(620)}
	design("and at most 620 kW")
}
