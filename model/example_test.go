package model_test

import (
	"fmt"

	"github.com/whens/whens/model"
)

// Which plants to build, and how large, when cost grows as size^0.6.
func Example() {
	m := model.New("plants")
	built, size := m.Vars("built"), m.Vars("size")
	capacity := m.Family("capacity", "t/h")
	var sizes, costs []model.Expr
	for _, site := range []string{"north", "south"} {
		y, x := built.At(site).Binary(), size.At(site).Continuous(0, 40)
		capacity.At(site).Le(x, model.Scale(40, y))
		sizes = append(sizes, x)
		costs = append(costs, model.Scale(5, y), model.Pow(x, 0.6))
	}
	m.Family("demand", "t/h").Ge(model.Sum(sizes...), model.Const(32))
	cost := model.Sum(costs...)
	m.Minimize(cost)

	fmt.Println(m.Check(model.Point{1, 20, 0, 10}, 1e-9))
	fmt.Println(m.Check(model.Point{1, 32, 0, 0}, 1e-9))
	fmt.Printf("%.1f\n", model.Eval(cost, model.Point{1, 32, 0, 0}))
	// Output:
	// the point is not feasible: capacity[south] is 10 t/h, above 0; demand is 30 t/h, below 32
	// <nil>
	// 13.0
}

func ExampleCompile() {
	m := model.New("")
	x, y := m.Continuous("x", 0, 9), m.Continuous("y", 0, 9)
	tape := model.Compile(model.Mul(model.Pow(x, 2), y))

	grad := make([]float64, 2)
	fmt.Println(tape.Eval(model.Point{3, 5}, grad), grad)
	// Output: 45 [30 9]
}
