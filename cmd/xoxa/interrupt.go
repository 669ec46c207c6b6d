package main

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
)

var interrupts struct {
	sync.Mutex
	cleanups []func()
}

// onInterrupt arranges for cleanup to run if a signal is about to end the process.
func onInterrupt(cleanup func()) {
	interrupts.Lock()
	defer interrupts.Unlock()
	if interrupts.cleanups = append(interrupts.cleanups, cleanup); len(interrupts.cleanups) > 1 {
		return
	}
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // A signal that is ignored, as under nohup, stays so.
			signal.Notify(caught, s)
		}
	}
	go func() {
		s := <-caught
		interrupts.Lock()
		for _, cleanup := range interrupts.cleanups {
			cleanup()
		}
		dieOf(s)
	}()
}
