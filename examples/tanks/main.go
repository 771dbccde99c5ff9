// Tanks states a small MINLP that has nothing to do with heat: how many equal
// cylindrical tanks, and of what shape, store 1,000 m³ at least cost.
//
//	go run ./examples/tanks             # solves it with SCIP
//	go run ./examples/tanks tanks.gms   # writes it, as .nl, .gms, .py or .bar
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/whens/whens/export"
	"github.com/whens/whens/model"
	"github.com/whens/whens/solver"
)

const (
	volume     = 1000 // m³
	steel      = 90   // $/m²
	foundation = 3000 // $ a tank
	stairs     = 2500 // $ a tank, if it is taller than a ladder reaches
	ladder     = 4    // m
	tallest    = 8    // m
	widest     = 3    // m of radius, to go by road
)

type farm struct {
	*model.Model
	count, radius, height, hasStairs model.Expr
}

func newFarm() farm {
	m := model.New("tanks")
	n, r, h := m.Integer("count", 1, 20), m.Continuous("radius", 0.5, widest), m.Continuous("height", 1, tallest)
	s := m.Binary("stairs")

	base := model.Scale(math.Pi, model.Pow(r, 2))
	m.Family("storage", "m3").Ge(model.Mul(n, base, h), model.Const(volume))
	m.Family("access", "m").Le(h, model.Sum(model.Const(ladder), model.Scale(tallest-ladder, s)))

	surface := model.Sum(model.Scale(2, base), model.Scale(2*math.Pi, model.Mul(r, h)))
	m.Minimize(model.Mul(n, model.Sum(model.Const(foundation), model.Scale(steel, surface), model.Scale(stairs, s))))
	return farm{m, n, r, h, s}
}

func (f farm) solve(ctx context.Context) (*solver.Result, error) {
	scip, err := solver.Find("scip")
	if err != nil {
		return nil, err
	}
	return scip.Solve(ctx, f.Model, solver.Options{Gap: 1e-6})
}

func main() {
	log.SetFlags(0)
	f := newFarm()
	if len(os.Args) > 1 {
		if err := export.WriteFile(os.Args[1], f.Model); err != nil {
			log.Fatal(err)
		}
		return
	}
	best, err := f.solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.0f tanks of radius %.2f m and height %.2f m, for %.0f $\n",
		best.Status, best.Value(f.count), best.Value(f.radius), best.Value(f.height), best.Objective)
}
