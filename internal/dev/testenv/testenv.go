// Package testenv holds what the tests of several packages share. They import it with a dot.
package testenv

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// Slow skips a test that needs gigabytes or minutes, unless "make test-slow" asks for it.
func Slow(t *testing.T) {
	if os.Getenv("XOXA_SLOW") == "" {
		t.Skip("XOXA_SLOW is not set")
	}
}

// Must returns value, and panics if there is an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Run returns what a program prints for an input. It skips the test if the program is not installed.
func Run(t testing.TB, input, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	var stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &stderr)
	}
	return string(output)
}

// GPGHome gives the test an empty GnuPG home of its own.
func GPGHome(t *testing.T) {
	t.Helper()
	home := Must(os.MkdirTemp("", "gpg")) // short, for the agent's socket
	t.Setenv("GNUPGHOME", home)
	t.Cleanup(func() {
		_ = exec.Command("gpgconf", "--homedir", home, "--kill", "all").Run()
		_ = os.RemoveAll(home)
	})
	WriteFile(t, filepath.Join(home, "gpg.conf"), "batch\nyes\npinentry-mode loopback\n")
	WriteFile(t, filepath.Join(home, "gpg-agent.conf"), "s2k-count 65536\n")
}

// WriteFile writes a file and its folder, and returns its path.
func WriteFile(t testing.TB, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

// ReadFile returns a file's content.
func ReadFile(path string) string { return string(Must(os.ReadFile(path))) }

// Pipe returns a reader of text that cannot seek.
func Pipe(text string) io.Reader { return struct{ io.Reader }{strings.NewReader(text)} }

// ErrInjected is the failure of FailingReader and FailingWriter.
var ErrInjected = errors.New("injected failure")

// FailingReader gives text, and then fails.
func FailingReader(text string) io.Reader { return io.MultiReader(strings.NewReader(text), failure{}) }

type failure struct{}

func (failure) Read([]byte) (int, error) { return 0, ErrInjected }

// A FailingWriter takes Room bytes. Then it fails, or if Silent only comes up short.
type FailingWriter struct {
	Room   int
	Silent bool
}

func (w *FailingWriter) Write(p []byte) (int, error) {
	n := min(len(p), w.Room)
	if w.Room -= n; n < len(p) && !w.Silent {
		return n, ErrInjected
	}
	return n, nil
}

// Repeat reads as count copies of text, without holding them.
func Repeat(text string, count int64) io.Reader {
	block := strings.Repeat(text, 1+(64<<10)/len(text))
	return io.LimitReader(&cycle{block: block}, int64(len(text))*count)
}

type cycle struct{ block, rest string }

func (c *cycle) Read(p []byte) (int, error) {
	if c.rest == "" {
		c.rest = c.block
	}
	n := copy(p, c.rest)
	c.rest = c.rest[n:]
	return n, nil
}

// OpenFiles counts the process's file descriptors, where the system tells.
func OpenFiles() int {
	entries, _ := os.ReadDir("/proc/self/fd")
	return len(entries)
}

// Allocated returns how many bytes of Go's heap work asks for in all.
func Allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// Eventually waits for what the runtime does in its own time.
func Eventually(t *testing.T, what string, happened func() bool) {
	for range 6000 {
		if runtime.GC(); happened() {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("%s never happened", what)
}
