package solver

import (
	_ "embed"
	"slices"
	"strings"
)

//go:embed scip_shell.py
var scipShell string

var scip = driver{
	name:    "scip",
	install: "run `pip install pyscipopt`, or put the scip program from scipopt.org on PATH",
	module:  "pyscipopt", script: scipShell,
	input: "model.nl", output: "model.sol",
	prepare: func(j *job) error {
		j.args = amplArgs
		return j.writeLines("scip.set", j.settings("%s = %s", "limits/time", "limits/gap"))
	},
	watch: watchSCIP,
}

// watchSCIP reads SCIP's log by its labels, since the lines and columns vary.
func watchSCIP(l *log, line string) {
	if cells := strings.Split(line, "|"); len(cells) > 2 {
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		primal, dual := slices.Index(l.header, "primalbound"), slices.Index(l.header, "dualbound")
		if slices.Contains(cells, "dualbound") {
			l.header = cells
		} else if len(cells) == len(l.header) && primal >= 0 {
			l.report(number(cells[primal]), number(cells[dual]))
		}
		return
	}
	label, value, _ := strings.Cut(line, ":")
	switch label = strings.TrimSpace(label); {
	case label == "Primal Bound":
		l.objective = number(value)
	case label == "Dual Bound":
		l.report(l.objective, number(value))
	case strings.Contains(line, "given by solution candidate storage"):
		l.start = StartRejected
		if _, value, ok := strings.Cut(line, "new primal bound"); ok {
			l.start = StartAccepted
			l.report(number(value), l.bound)
		}
	case strings.Contains(line, "unknown parameter <"), strings.Contains(line, "for parameter <"),
		strings.Contains(line, "nvalid value <"), strings.Contains(line, "nvalid parameter value <"):
		l.refuse(line)
	}
}
