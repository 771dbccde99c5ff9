//go:build !unix

package solver

import (
	"os"
	"os/exec"
	"strconv"
)

func isolate(*exec.Cmd) {}

// interrupt ends the solver and its children, since Windows cannot interrupt one
// process. A Ctrl-C in the console reaches the solver directly.
func interrupt(p *os.Process) {
	_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run()
}

func kill(p *os.Process) { _ = p.Kill() }
