package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/whens/whens/internal/testenv"
)

func TestExportSolveRead(t *testing.T) {
	const problemFile = "../problems/synheat-4.json"
	dir := t.TempDir()
	var out strings.Builder
	require.NoError(t, exportModel(&out, problemFile, filepath.Join(dir, "model.nl")))
	assert.Regexp(t, `model.nl: \d+ variables, \d+ rows, a start at 15\d{4} \$/yr`, out.String())

	python := testenv.Python(t, "pyscipopt")
	log, err := exec.Command(python, "solve.py", filepath.Join(dir, "model.nl"), "1").CombinedOutput()
	require.NoError(t, err, "%s", log)

	require.NoError(t, readSolution(&out, problemFile, filepath.Join(dir, "model.sol")))
	assert.Contains(t, out.String(), "Audit passed")
	assert.Regexp(t, `Result: total annual cost 15\d,\d{3} \$/yr`, out.String())
}
