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

// onInterrupt has cleanup run if a signal is about to end the process.
func onInterrupt(cleanup func()) {
	interrupts.Lock()
	defer interrupts.Unlock()
	if interrupts.cleanups = append(interrupts.cleanups, cleanup); len(interrupts.cleanups) > 1 {
		return
	}
	caught := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(caught, s)
		}
	}
	go func() {
		s := <-caught
		interrupts.Lock()
		for _, cleanup := range interrupts.cleanups {
			cleanup()
		}
		// Dying of the signal itself tells a shell to stop its loop too.
		signal.Reset(s)
		_ = syscall.Kill(os.Getpid(), s.(syscall.Signal))
	}()
}
