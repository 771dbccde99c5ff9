package export

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/whens/whens/export/internal/format"
	"github.com/whens/whens/export/nl"
	"github.com/whens/whens/model"
)

// ReadSolution reads a solver's solution of m, in a format that it recognises by
// content: an AMPL .sol file, SCIP's own solution file, the file that an exported
// GAMS or Pyomo model writes, or either of BARON's result and time files, of which
// it finds the other.
//
// No point is believed until it has passed [model.Model.Check] at a tolerance of
// 1e-4. If the solver claims one that fails, the error wraps a [*model.ViolationError].
func ReadSolution(path string, m *model.Model) (*model.Solution, error) {
	if err := format.Admit(m); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	s, err := read(path, file, m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func read(path string, file io.Reader, m *model.Model) (*model.Solution, error) {
	const peek = 64 << 10
	r := bufio.NewReaderSize(file, peek)
	head, err := r.Peek(peek)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	head = bytes.TrimSpace(bytes.TrimPrefix(head, []byte("\ufeff")))
	starts := func(text string) bool { return bytes.HasPrefix(head, []byte(text)) }
	switch {
	case len(head) == 0:
		return nil, errors.New("line 1: the file is empty; let the solver finish")
	case starts("solution status:"), starts("objective value:"), starts("no solution available"):
		return nl.ReadSCIPSolution(r, m)
	case starts("Options"), bytes.Contains(head, []byte("\nOptions")), bytes.Contains(head, []byte("binary\x06")):
		return nl.ReadSolution(r, m)
	}
	return nil, errors.New("line 1: this is not a solution file, or it is cut off; give an AMPL .sol file, " +
		"a solution that SCIP wrote, the .solution file of an exported GAMS or Pyomo model, or BARON's .res file")
}
