package problem

import _ "embed"

//go:embed starter.yaml
var starter string

// Starter returns a small problem in YAML, with comments that show what else a file can say.
func Starter() string { return starter }
