//go:build unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

// dieOf ends the process by the signal itself, which tells a shell to stop its loop too.
func dieOf(s os.Signal) {
	signal.Reset(s)
	_ = syscall.Kill(os.Getpid(), s.(syscall.Signal)) // A process may always signal itself.
}
