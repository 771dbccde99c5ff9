// Package whens designs work and heat exchanger networks: given streams to heat,
// cool, compress and expand, it chooses the exchangers, machines and utilities
// that cost least.
//
//	p, err := whens.Load("lng-chain.json")
//	...
//	result, err := whens.Solve(ctx, p)
//	...
//	err = result.WriteText(os.Stdout)
//
// [Solve] needs no outside solver. To use one, pass [WithSolver], or [Export] the
// model and [Read] the solution back. [Check] audits a design from anywhere, and
// [Targets] gives the pinch targets.
//
// Package [problem] describes the input and [network] the flowsheet. Numbers are
// in K, MPa, kg/s, kJ/kg, kW, m², $ and years.
package whens
