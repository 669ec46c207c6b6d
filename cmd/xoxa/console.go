package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"sync"
	"syscall"
	"time"
	"unicode"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/signature"
)

// flushDelay gathers the results of quick jobs into one write, and shows those of slow ones promptly.
const flushDelay = 50 * time.Millisecond

// A console keeps results, messages and the progress bar out of each other's
// way, and works out the exit status. Writing to it writes a result.
type console struct {
	mutex    sync.Mutex
	out      *bufio.Writer // keeps its first error
	flushDue bool
	status   int
	progress progress
}

func newConsole() *console { return &console{out: bufio.NewWriterSize(os.Stdout, 64<<10)} }

// An outputError is a failure to write results, which close reports once.
type outputError struct{ error }

func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.flushDue {
		c.flushDue = true
		time.AfterFunc(flushDelay, func() {
			c.mutex.Lock()
			defer c.mutex.Unlock()
			c.flush()
		})
	}
	c.progress.yieldToResults()
	n, err := c.out.Write(p)
	if err != nil {
		return n, outputError{err}
	}
	return n, nil
}

func (c *console) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(c, format, args...) // close reports a failure
}

func (c *console) flush() {
	c.flushDue = false
	c.progress.yieldToResults()
	_ = c.out.Flush() // close reports a failure
}

// say writes a message, and raises the exit status to at least status.
func (c *console) say(status int, format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.flush()
	c.progress.erase()
	c.status = max(c.status, status)
	_, _ = fmt.Fprintf(os.Stderr, format+"\n", args...) // there is nowhere else to turn
}

func (c *console) raise(status int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.status = max(c.status, status)
}

// fail reports err, if it is not nil, as a fault with the named file, if there is one.
func (c *console) fail(file string, err error) {
	if _, isOutput := errors.AsType[outputError](err); err == nil || isOutput {
		return
	}
	status := exitTrouble
	if errors.Is(err, signature.ErrNotVerified) {
		status = exitMismatch
	}
	c.say(status, "%s", describe(file, err))
}

// close returns the exit status.
func (c *console) close() int {
	c.mutex.Lock()
	c.progress.stop()
	err := c.out.Flush()
	c.mutex.Unlock()
	if err != nil {
		c.say(exitTrouble, "xoxa: cannot write to standard output: %v", cause(err))
	}
	return c.status
}

// describe words an error as file:line:column: cause.
func describe(file string, err error) string {
	if pathErr, ok := err.(*fs.PathError); ok { // and not one inside another, which says more
		if file = pathErr.Path; file == os.Stdin.Name() {
			file = stdinName
		}
		if errors.Is(err, syscall.EISDIR) && pathErr.Op == "read" {
			return printable(file) + ": is a directory; name the files in it instead"
		}
		err = pathErr.Err
	}
	fault, ok := err.(*xoxa.Error)
	if !ok {
		return printable(cmp.Or(file, "xoxa")) + ": " + withFlags(file, err)
	}
	withoutPlace := *fault
	withoutPlace.Line = 0
	return place(file, fault.Position) + ": " + withFlags(file, &withoutPlace)
}

func place(file string, at xoxa.Position) string {
	if at.Entity != "" {
		file += ": in " + at.Entity
	}
	if at.Line == 0 {
		return printable(file)
	}
	return fmt.Sprintf("%s:%d:%d", printable(file), at.Line, at.Column)
}

func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// printable quotes text that could disturb a terminal, or pass for another line.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return fmt.Sprintf("%q", text)
	}
	return text
}
