package peek

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/internal/format"
	"github.com/whens/whens/internal/testmodels/samples"
)

func TestLast(t *testing.T) {
	dir := t.TempDir()
	last := func(name, content string) ([]float64, error) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
		return Last(filepath.Join(dir, name), "y", "x")
	}
	for _, file := range [][2]string{
		{"a", samples.Edit(t, samples.AMPLSolution, "2\n0\n2\n2\n0.5\n1\n", "2\n2\n3\n3\n8\n9\n7\n1\n0.5\n")},
		{"a", samples.SCIPSolution},
		{"a", "objective value: 2\ni12 0.5 (obj:0)\nx3 7 (obj:0)\ni11 1 (obj:0)\n"},
		{"a", samples.GAMSSolution},
		{"a", samples.PyomoSolution},
		{"res.lst", samples.BARONResults},
		{"tim.lst", samples.BARONTimes},
	} {
		values, err := last(file[0], file[1])
		require.NoError(t, err, file[1])
		assert.Equal(t, []float64{1, 0.5}, values, file[1])
	}
	for _, content := range []string{
		samples.Edit(t, samples.AMPLSolution, "2\n0.5\n1\n", "0\n"),
		samples.Edit(t, samples.AMPLSolution, "1\nobjno 0 3\n", ""),
		samples.Edit(t, samples.PyomoSolution, "end\n", ""),
		"solution status: infeasible\nno solution available\n",
	} {
		_, err := last("a", content)
		assert.ErrorIs(t, err, ErrNoValues, content)
	}
}

func FuzzRead(f *testing.F) {
	for _, sample := range []string{samples.AMPLSolution, samples.SCIPSolution, samples.GAMSSolution, samples.BARONResults} {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, file string) {
		if kind, r, err := format.Recognise("a", strings.NewReader(file)); err == nil {
			assert.LessOrEqual(t, len(read(kind, r, []string{"y", "x"})), strings.Count(file, "\n"))
		}
	})
}
