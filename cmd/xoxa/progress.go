package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	barWidth         = 24
)

// progress is the bar on standard error. The console's lock guards all but its counters.
type progress struct {
	done, total atomic.Int64 // total is negative if unknown

	sharesTerminal   bool // the results go to a terminal too
	shown, stopped   bool
	resultsStreaming bool // a line of results may be unfinished
}

// showProgress draws a bar while the files are read that many times, if that
// takes a while, standard error is a terminal and standard output is no pipe.
func (c *console) showProgress(files []string, passes int64) {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" || stdoutIsPipe() {
		return
	}
	p := &c.progress
	for _, file := range files {
		info, err := os.Stat(file)
		if file == stdinName {
			if term.IsTerminal(int(os.Stdin.Fd())) {
				return // somebody is typing there
			}
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			p.total.Add(passes * info.Size())
		} else if err == nil && !info.IsDir() {
			p.total.Store(math.MinInt64 / 2)
		}
	}
	p.sharesTerminal = term.IsTerminal(int(os.Stdout.Fd()))
	onInterrupt(func() {
		if c.mutex.TryLock() { // its holder may be stuck in a write
			p.stop()
		}
	})
	go func() {
		time.Sleep(progressDelay)
		for drawn := int64(0); ; time.Sleep(progressInterval) {
			c.mutex.Lock()
			if done := p.done.Load(); done != drawn {
				drawn = done
				p.draw()
			} else if total := p.total.Load(); total >= 0 && done >= total/passes {
				p.erase() // The reading is over, and a passphrase may be asked for next.
			}
			c.mutex.Unlock()
		}
	}()
}

// stdoutIsPipe reports whether the results go to another program, such as a
// pager, which may be using the terminal. Some shells make their pipes of sockets.
func stdoutIsPipe() bool {
	info, err := os.Stdout.Stat()
	return err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0
}

func (p *progress) draw() {
	if p.stopped || p.resultsStreaming {
		return
	}
	done, total := p.done.Load(), p.total.Load()
	line := fmt.Sprintf("%d MB read", done/1e6)
	if total > 0 {
		done = min(done, total)
		filled := int(barWidth * done / total)
		line = fmt.Sprintf("[%s%s] %3d%%", strings.Repeat("#", filled), strings.Repeat(".", barWidth-filled), 100*done/total)
	}
	_, _ = fmt.Fprint(os.Stderr, "\r", line, "\x1b[K")
	p.shown = true
}

func (p *progress) erase() {
	if p.shown {
		_, _ = fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
	p.shown = false
}

// yieldToResults clears the way if results go to the bar's terminal.
func (p *progress) yieldToResults() {
	if p.sharesTerminal {
		p.erase()
	}
}

func (p *progress) stop() {
	p.erase()
	p.stopped = true
}
