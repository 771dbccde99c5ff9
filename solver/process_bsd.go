//go:build unix && !linux

package solver

import "syscall"

// dieWithParent is for Linux only.
func dieWithParent(*syscall.SysProcAttr) {}
