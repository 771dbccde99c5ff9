package solver

import (
	"math"
	"strings"
)

var couenne = coinDriver("couenne", "time_limit", "allowable_fraction_gap", watchCouenne)

var bonmin = coinDriver("bonmin", "bonmin.time_limit", "bonmin.allowable_fraction_gap", watchBonmin)

// Ipopt ignores integrality, so its point passes our check only if it happens to be whole.
var ipopt = coinDriver("ipopt", "max_cpu_time", "", watchOptionFile)

// coinDriver drives a COIN-OR solver, which reads NAME.opt from its directory.
func coinDriver(name, timeName, gapName string, watch func(*log, string)) driver {
	return driver{
		name: name, install: "put the " + name + " program on PATH; it is free, from COIN-OR (coin-or.org) or with AMPL (ampl.com)",
		input: "model.nl", output: "model.sol",
		prepare: func(j *job) error {
			j.args = amplArgs
			return j.writeLines(name+".opt", j.settings("%s %s", timeName, gapName))
		},
		watch: watch,
	}
}

func watchOptionFile(l *log, line string) {
	if strings.Contains(line, "not a valid option") || strings.Contains(line, "not a valid setting") {
		l.refuse(line)
	}
}

// watchBonmin reports no bound, since Bonmin's holds for convex models only.
func watchBonmin(l *log, line string) {
	if objective, _, ok := cbcProgress(l, line); ok {
		l.report(objective, math.NaN())
	}
	watchOptionFile(l, line)
}

func watchCouenne(l *log, line string) {
	if objective, bound, ok := cbcProgress(l, line); ok {
		l.report(objective, bound)
	} else if bound, ok := strings.CutPrefix(line, "Lower bound:"); ok {
		l.report(l.objective, l.sign()*number(bound))
	}
	watchOptionFile(l, line)
}

// cbcProgress reads a line of Cbc's branch and bound, which always minimises:
//
//	Cbc0010I After 100 nodes, 12 on tree, 7.5 best solution, best possible 6.25 (1.2 seconds)
//	Cbc0012I Integer solution of 7.5 found by …
func cbcProgress(l *log, line string) (objective, bound float64, ok bool) {
	if !strings.HasPrefix(line, "Cbc") {
		return 0, 0, false
	}
	if _, rest, ok := strings.Cut(line, "Integer solution of"); ok {
		return l.sign() * number(rest), l.bound, true
	}
	_, rest, _ := strings.Cut(line, "on tree,")
	_, possible, ok := strings.Cut(rest, "best possible")
	return l.sign() * number(rest), l.sign() * number(possible), ok
}
