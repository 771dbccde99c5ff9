package search

import (
	"math"
	"os"
	"strconv"
	"strings"
)

func env(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}

var tune = struct {
	optimism, damping, skewBend, refresh, newton, parallel, reckless, pivot, compound, parsimony, window, tolerance, steps, adapt, penalty float64
	deck                                                                                                                                   [12]int
}{env("optimism", 3), env("damping", 0.01), env("skewBend", 1), env("refresh", 0), env("newton", 1), env("parallel", 0.3), env("reckless", 0.1), env("pivot", 0.6),
	env("compound", 0.15), env("parsimony", 0.3), env("window", 12), env("tolerance", 0.03), env("steps", 30), env("adapt", 1.3), env("penalty", 0.2), deckOf()}

func deckOf() [12]int {
	d := [12]int{24, 3, 5, 12, 16, 10, 3, 12, 3, 3, 3, 2}
	if s := os.Getenv("deck"); s != "" {
		for i, f := range strings.Split(s, ",") {
			d[i], _ = strconv.Atoi(f)
		}
	}
	return d
}

var C [9]int
var stats [200]struct{ tried, taken, moved int }

func (a *annealer) stat(t float64) {
	stats[a.last].tried++
	stats[a.last].taken++
	if math.Abs(a.kept.objective-a.objective) > 0.1*t {
		stats[a.last].moved++
	}
}

func Stats() (out [][3]int) {
	deck := tune.deck[:]
	i := 0
	for _, c := range append(deck, 8, 5, 4, 3, 2, 2, 8) {
		var sum [3]int
		for range c {
			sum[0] += stats[i].tried
			sum[1] += stats[i].taken
			sum[2] += stats[i].moved
			i++
		}
		out = append(out, sum)
	}
	return out
}
