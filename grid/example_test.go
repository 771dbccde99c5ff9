package grid_test

import (
	"fmt"
	"log"

	"github.com/whens/whens/grid"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// A design becomes a feasible point of the MINLP, and the point a design again.
// In between, package solver or export would hand s.Model to a solver.
func Example() {
	p, err := problem.Load("../examples/problems/lng-chain.json")
	if err != nil {
		log.Fatal(err)
	}
	start, err := network.LoadDesign("../examples/problems/lng-chain.design.json")
	if err != nil {
		log.Fatal(err)
	}
	s, err := grid.Build(p, grid.Options{Size: grid.Size{Rows: 4, Columns: 4}, Start: start})
	if err != nil {
		log.Fatal(err)
	}
	point := s.Model.StartPoint()
	fmt.Println("violations:", s.Model.Check(point, 1e-6))

	d, err := s.Reconstruct(point)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f $/yr on %d×%d blocks\n", d.TAC, d.Layout.Rows, d.Layout.Columns)
	// Output:
	// violations: <nil>
	// 226392 $/yr on 4×4 blocks
}
