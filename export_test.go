package whens_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens"
	"github.com/whens/whens/export"
	"github.com/whens/whens/network"
	"github.com/whens/whens/problem"
)

// solution exports a model, has a stand-in solve it, and returns its solution file.
func solution(t *testing.T, p *problem.Problem, start *network.Design, script string) string {
	t.Helper()
	solve := exec.Command(standIn(t, script))
	solve.Dir = t.TempDir()
	_, err := whens.Export(filepath.Join(solve.Dir, "model.nl"), p, start)
	require.NoError(t, err)
	require.NoError(t, solve.Run())
	return filepath.Join(solve.Dir, "model.sol")
}

func TestReadReturnsTheStartOfAnExport(t *testing.T) {
	for _, name := range []string{"lng-chain", "lng-chain-3x3", "synheat-4", "shafts-4", "exergy-5"} {
		p := load(t, name)
		start := solve(t, p, whens.WithIterations(1500))
		result, err := whens.Read(solution(t, p, start.Design, returnsStart), p)
		require.NoError(t, err, name)
		assert.InEpsilon(t, start.Objective.Value, result.Objective.Value, 1e-6, name)
		assert.Equal(t, "feasible", result.Run.Status, name)
		assert.Equal(t, [2]int{start.Layout.Rows, start.Layout.Columns}, [2]int{result.Layout.Rows, result.Layout.Columns}, name)
	}
}

func TestReadFindsTheGridInASolutionOfAPyomoExport(t *testing.T) {
	p, dir := load(t, "synheat-4"), t.TempDir()
	start := solve(t, p)
	s, err := whens.Export(filepath.Join(dir, "model.py"), p, start.Design)
	require.NoError(t, err)

	point := s.Model.StartPoint()
	text := fmt.Sprintf("whens solution from pyomo\nfingerprint %s\nsolver scip\ntermination optimal\nbound 1000\nvalues %d\n",
		s.Model.Fingerprint(), len(point))
	for _, v := range point {
		text += fmt.Sprintln(v)
	}
	path := filepath.Join(dir, "model.solution")
	require.NoError(t, os.WriteFile(path, []byte(text+"end\n"), 0o600))

	result, err := whens.Read(path, p)
	require.NoError(t, err)
	assert.InEpsilon(t, start.TAC, result.TAC, 1e-6)
	assert.Equal(t, new(1000.0), result.Run.ModelBound)
}

func TestReadRefusesWhatIsNoSolutionOfTheProblem(t *testing.T) {
	p := load(t, "synheat-4")
	path := solution(t, p, solve(t, p).Design, returnsStart)

	_, err := whens.Read(path, load(t, "lng-chain"))
	assert.ErrorIs(t, err, export.ErrOtherModel)
	assert.ErrorContains(t, err, path)

	changed := load(t, "synheat-4")
	changed.Streams[0].CP = 11
	_, err = whens.Read(path, changed)
	assert.ErrorContains(t, err, path)

	whole, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, whole[:len(whole)/2], 0o600))
	_, err = whens.Read(path, p)
	assert.ErrorContains(t, err, "cut off")
}

func TestReadTellsInfeasibleFromNotFound(t *testing.T) {
	p := load(t, "synheat-4")
	var proof *whens.InfeasibleError
	_, err := whens.Read(solution(t, p, nil, provesInfeasible), p)
	require.ErrorAs(t, err, &proof)
	assert.Empty(t, proof.Stream)
	assert.True(t, strings.HasPrefix(proof.Error(), "infeasible: the solver proved"), proof)

	_, err = whens.Read(solution(t, p, nil, runsOutOfTime), p)
	assert.ErrorIs(t, err, whens.ErrNoDesign)
}
