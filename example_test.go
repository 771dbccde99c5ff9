package whens_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/whens/whens"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

func Example() {
	p, err := whens.Load("examples/problems/lng-chain.json")
	if err != nil {
		log.Fatal(err)
	}
	result, err := whens.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	if err := result.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// A seed and a number of iterations, in place of a time, repeat a run exactly.
func ExampleSolve() {
	p, err := whens.Load("examples/problems/synheat-4.json")
	if err != nil {
		log.Fatal(err)
	}
	result, err := whens.Solve(context.Background(), p, whens.WithSeed(7), whens.WithIterations(20000))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f k$/yr\n", result.TAC/1000)
	// Output: 155 k$/yr
}

func ExampleInfeasibleError() {
	p, err := whens.Load("examples/problems/synheat-4.json")
	if err != nil {
		log.Fatal(err)
	}
	p.Streams[2].Target.T = problem.Exactly(700) // the steam is at 680 K

	_, err = whens.Solve(context.Background(), p)
	if proof, ok := errors.AsType[*whens.InfeasibleError](err); ok {
		fmt.Println(proof.Stream, "cannot reach its target")
	} else if errors.Is(err, whens.ErrNoDesign) {
		fmt.Println("more time may find a design")
	}
	// Output: C1 cannot reach its target
}

func ExampleCheck() {
	p, err := whens.Load("examples/problems/lng-chain.json")
	if err != nil {
		log.Fatal(err)
	}
	design, err := network.LoadDesign("examples/problems/lng-chain.design.json")
	if err != nil {
		log.Fatal(err)
	}
	result, err := whens.Check(p, design)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f $/yr\n", result.TAC)

	shafts, _ := result.Table("shafts")
	fmt.Println(strings.Join(shafts.Records()[1][:2], ": "))
	// Output:
	// 226392 $/yr
	// 1: T1
}

func ExampleTargets() {
	p, err := whens.Load("examples/problems/synheat-4.csv", problem.WithMinApproach(10))
	if err != nil {
		log.Fatal(err)
	}
	targets, err := whens.Targets(p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f kW hot, %.0f kW cold\n", targets.HotUtility, targets.ColdUtility)
	// Output: 450 kW hot, 2100 kW cold
}
