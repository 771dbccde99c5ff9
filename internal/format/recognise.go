package format

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"strings"
)

// Kind is a kind of solution file.
type Kind int

// The kinds of solution file.
const (
	AMPL Kind = iota
	SCIP
	GAMS
	Pyomo
	BARONTimes
	BARONResults
)

var (
	baronTimes   = regexp.MustCompile(`^\S+( +\d+){4}( +\S+){2}( +-?\d+){2}`)
	baronResults = regexp.MustCompile(`BARON version|The best solution found`)
)

// Recognise tells the kind of the solution file at path by its beginning. It
// returns a reader of the whole file in place of r.
func Recognise(path string, r io.Reader) (Kind, io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(r, bufferSize))
	if err != nil {
		return 0, nil, err
	}
	r = io.MultiReader(bytes.NewReader(head), r)
	text := strings.TrimSpace(strings.TrimPrefix(string(head), "\ufeff"))
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	switch {
	case text == "":
		return 0, nil, errors.New("line 1: the file is empty; let the solver finish")
	case starts("solution status:"), starts("objective value:"), starts("no solution available"):
		return SCIP, r, nil
	case starts(ReportTitle + "pyomo"):
		return Pyomo, r, nil
	case starts(ReportTitle):
		return GAMS, r, nil
	case starts("Options"), strings.Contains(text, "\nOptions"), strings.Contains(text, "binary\x06"):
		return AMPL, r, nil
	case baronTimes.MatchString(text):
		return BARONTimes, r, nil
	case baronResults.MatchString(text), filepath.Base(path) == "res.lst":
		return BARONResults, r, nil
	}
	return 0, nil, errors.New("line 1: this is not a solution file, or it is cut off; give an AMPL .sol file, " +
		"a solution that SCIP wrote, the .solution file of an exported GAMS or Pyomo model, or BARON's res.lst")
}

// BARONFiles returns the paths of BARON's two files, given one: tim.lst goes with
// res.lst, and a.tim with a.res.
func BARONFiles(kind Kind, path string) (times, results string) {
	other := func(from, to string) string {
		dir, name := filepath.Split(path)
		if i := strings.LastIndex(name, from); i >= 0 {
			return dir + name[:i] + to + name[i+len(from):]
		}
		return dir + to + ".lst"
	}
	if kind == BARONTimes {
		return path, other("tim", "res")
	}
	return other("res", "tim"), path
}
