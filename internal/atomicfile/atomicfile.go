// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/xoxa-xml/xoxa/internal/unnamed"
)

const maxLinks = 40

// named lists the temporary files that have a name. Its lock covers every change to one.
var named = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// Abandon removes all temporary files and lets no more appear. It is for a process that is about to die.
func Abandon() {
	named.Lock()
	for path := range named.paths {
		_ = os.Remove(path) // nothing more could be done
	}
}

// Write replaces the file at path with what write produces, if that succeeds.
// It follows symbolic links, and keeps the file's mode and, where it may, owner.
// A device or pipe is simply written to.
func Write(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil && !old.Mode().IsRegular() {
		return writeThrough(path, write)
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	t, err := create(target, old)
	if err != nil {
		return about(path, err)
	}
	defer t.discard()
	if err := write(writer{t.file, path}); err != nil {
		return err
	}
	return about(path, t.replace(target, old))
}

// Same reports whether two paths lead to one file, so that writing one would lose the other.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func writeThrough(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// followLinks returns where path leads, even if nothing is there yet. It cleans
// no path, because ".." after a link to a folder is not the folder before it.
func followLinks(path string) (string, error) {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil // not a link
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target
		}
		path = target
	}
	return "", &fs.PathError{Op: "open", Path: path, Err: syscall.ELOOP}
}

// about has an error name the user's file instead of the temporary one.
func about(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}

type writer struct {
	file *os.File
	path string
}

func (w writer) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, about(w.path, err)
}

// A temporary gets its path at the last moment where the system allows, so
// that even a kill leaves nothing behind.
type temporary struct {
	file *os.File
	path string
}

func create(target string, old fs.FileInfo) (*temporary, error) {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it has the old file's owner
	}
	dir, _ := filepath.Split(target)
	t := &temporary{path: dir + ".xoxa-" + rand.Text()}
	var err error
	if t.file, err = unnamed.Create(dir+".", mode); err == nil {
		if unnamed.CanLink(t.file) {
			return t, nil
		}
		_ = t.file.Close() // it is empty
	}
	named.Lock()
	defer named.Unlock()
	if t.file, err = os.OpenFile(t.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, err
	}
	named.paths[t.path] = true
	return t, nil
}

func (t *temporary) replace(target string, old fs.FileInfo) error {
	if old != nil {
		if owner, ok := old.Sys().(*syscall.Stat_t); ok && t.file.Chown(int(owner.Uid), int(owner.Gid)) != nil {
			_ = t.file.Chown(-1, int(owner.Gid)) // the most that an ordinary user may
		}
		if err := t.file.Chmod(old.Mode()); err != nil {
			return err
		}
	}
	if err := t.file.Sync(); err != nil {
		return err
	}
	named.Lock()
	defer named.Unlock()
	if !named.paths[t.path] {
		if err := unnamed.Link(t.file, t.path); err != nil {
			return err
		}
		named.paths[t.path] = true
	}
	if err := os.Rename(t.path, target); err != nil {
		return err
	}
	delete(named.paths, t.path)
	return nil
}

func (t *temporary) discard() {
	named.Lock()
	defer named.Unlock()
	_ = t.file.Close() // Sync has reported any failure that matters
	if named.paths[t.path] {
		_ = os.Remove(t.path)
		delete(named.paths, t.path)
	}
}
