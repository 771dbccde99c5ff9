// Elsewhere exports a model with a start, and in a later run reads the solution
// that a solver on any machine has written.
//
//	go run ./examples/elsewhere export examples/problems/lng-chain-3x3.json model.nl
//	python examples/elsewhere/solve.py model.nl   # or any other solver
//	go run ./examples/elsewhere read examples/problems/lng-chain-3x3.json model.sol
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/whens/whens"
)

// exportModel writes the model in the format of its extension: .nl, .gms, .py or .bar.
func exportModel(out io.Writer, problemFile, modelFile string) error {
	p, err := whens.Load(problemFile)
	if err != nil {
		return err
	}
	start, err := whens.Solve(context.Background(), p, whens.WithIterations(20000))
	if err != nil {
		return err
	}
	written, err := whens.Export(modelFile, p, start.Design)
	if err != nil {
		return err
	}
	size := written.Model.Size()
	fmt.Fprintf(out, "%s: %d variables, %d rows, a start at %.0f $/yr\n", modelFile, size.Vars, size.Rows, start.TAC)
	return nil
}

// readSolution needs only the problem and the solution: it builds the model again.
func readSolution(out io.Writer, problemFile, solutionFile string) error {
	p, err := whens.Load(problemFile)
	if err != nil {
		return err
	}
	result, err := whens.Read(solutionFile, p)
	if err != nil {
		return err
	}
	return result.WriteText(out)
}

func main() {
	log.SetFlags(0)
	steps := map[string]func(io.Writer, string, string) error{"export": exportModel, "read": readSolution}
	if len(os.Args) != 4 || steps[os.Args[1]] == nil {
		log.Fatal("usage: elsewhere export PROBLEM MODEL, or elsewhere read PROBLEM SOLUTION")
	}
	if err := steps[os.Args[1]](os.Stdout, os.Args[2], os.Args[3]); err != nil {
		log.Fatal(err)
	}
}
