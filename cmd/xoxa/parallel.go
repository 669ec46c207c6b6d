package main

import (
	"runtime"
	"sync"

	"github.com/xoxa-xml/xoxa/internal/pace"
)

// inOrder runs job for 0 to count-1 on all processors. Each job returns a
// function that reports its result, and those are called in order.
func inOrder(count int, job func(i int) (report func())) {
	var (
		mutex             sync.Mutex
		started, reported int
		reports           = make([]func(), count)
		workers           sync.WaitGroup
	)
	// Whoever finishes the oldest job reports, so no worker waits for another.
	work := func() {
		var pacer pace.Pacer // small files end before their own parser's is due
		mutex.Lock()
		defer mutex.Unlock()
		for started < count {
			i := started
			started++
			mutex.Unlock()
			pacer.YieldIfDue()
			report := job(i)
			mutex.Lock()
			for reports[i] = report; reported < count && reports[reported] != nil; reported++ {
				reports[reported]()
				reports[reported] = nil
			}
		}
	}
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
}
