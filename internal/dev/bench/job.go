//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// A job is a process to time.
type job struct {
	args      []string
	stdin     string // a file, if any
	cores     int
	selfTimed bool // it prints its own time, which leaves out starting the process
}

func (j job) key() string { return fmt.Sprint(j) }

func (j job) run() (elapsed time.Duration, stderr string) {
	var output, messages bytes.Buffer
	command := exec.Command(j.args[0], j.args[1:]...)
	if command.Stderr = &messages; j.selfTimed {
		command.Stdout = &output
	}
	if j.stdin != "" {
		file := must(os.Open(j.stdin))
		defer file.Close()
		command.Stdin = file
	}
	defer keepToCores(j.cores)()
	start := time.Now()
	if err := command.Run(); err != nil {
		check(fmt.Errorf("%q: %w\n%s", j.args, err, &messages))
	}
	if j.selfTimed {
		return must(time.ParseDuration(output.String())), messages.String()
	}
	return time.Since(start), messages.String()
}

// keepToCores limits the processes that this goroutine starts, until undo.
func keepToCores(cores int) (undo func()) {
	runtime.LockOSThread()
	var all, some unix.CPUSet
	check(unix.SchedGetaffinity(0, &all))
	for _, cpu := range rand.Perm(1024) { // another guest may be slowing one core for minutes
		if all.IsSet(cpu) && some.Count() < cores {
			some.Set(cpu)
		}
	}
	check(unix.SchedSetaffinity(0, &some))
	return func() {
		check(unix.SchedSetaffinity(0, &all))
		runtime.UnlockOSThread()
	}
}

// peakMemory returns the job's largest resident size in MiB. GNU time stands in
// between, since a process inherits that figure from the one that starts it.
func (j job) peakMemory() float64 {
	j.args = append([]string{"/usr/bin/time", "-f", "%M"}, j.args...)
	_, messages := j.run()
	words := strings.Fields(messages) // The job's own messages come first.
	return must(strconv.ParseFloat(words[len(words)-1], 64)) / 1024
}

// bestTimes runs the jobs in shuffled turns, and keeps each one's best. On a
// shared machine, noise only ever adds time, and it comes in spells.
func bestTimes(jobs ...job) func(job) float64 {
	best := map[string]time.Duration{}
	for range *runs {
		ran := map[string]bool{}
		for _, i := range rand.Perm(len(jobs)) {
			if key := jobs[i].key(); !ran[key] {
				ran[key] = true
				if elapsed, _ := jobs[i].run(); best[key] == 0 || elapsed < best[key] {
					best[key] = elapsed
				}
			}
		}
	}
	return func(j job) float64 { return best[j.key()].Seconds() }
}
