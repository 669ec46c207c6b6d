//go:build !unix

package main

import "os"

// dieOf ends the process. This system cannot send the signal again.
func dieOf(os.Signal) { os.Exit(exitTrouble) }
