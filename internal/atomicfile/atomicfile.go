// Package atomicfile replaces a file all at once, or not at all.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/xoxa-xml/xoxa/internal/unnamed"
)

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
// It follows symbolic links. The new file has the old one's mode, ACL, extended
// attributes and, where the user may set it, owner. It never allows more access.
// A device, a pipe or a name such as /dev/fd/3 is simply written to.
func Write(path string, write func(io.Writer) error) error {
	if path == "" {
		return errors.New("the name of the output is empty")
	}
	if descriptor, ok := Descriptor(path); ok {
		file, err := openDescriptor(descriptor, path)
		if err != nil {
			return err
		}
		return writeAndClose(file, write)
	}
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return writeAndClose(file, write)
	}
	chain, err := followLinks(path)
	if err != nil {
		return err
	}
	target := chain[len(chain)-1]
	t, err := create(target, old)
	if err != nil {
		return about(path, err)
	}
	defer t.discard()
	if err := write(writer{t.file, path}); err != nil {
		return err
	}
	if err := t.replace(target, old); err != nil {
		return about(path, err)
	}
	// Until the folder is on the disk, a crash could bring the old file back.
	if err := syncFolder(folderOf(target)); err != nil {
		return about(path, fmt.Errorf("it was written, but its folder could not be synced: %w", cause(err)))
	}
	return nil
}

// Same reports whether two paths lead to one file, so that writing one would lose the other.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func writeAndClose(file *os.File, write func(io.Writer) error) error {
	err := write(file)
	return cmp.Or(err, file.Close())
}

// about makes an error name the user's file instead of the temporary one.
func about(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: path, Err: cause(err)}
}

// cause returns an error of the os package without its paths.
func cause(err error) error {
	switch err := err.(type) {
	case *fs.PathError:
		return err.Err
	case *os.LinkError:
		return err.Err
	}
	return err
}

// A writer writes to the temporary file, and names path in its errors.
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
		mode = 0o600 // Nobody else may open it before it has the old file's owner and mode.
	}
	dir, _ := filepath.Split(target)
	t := &temporary{path: dir + ".xoxa-" + rand.Text()}
	var err error
	if t.file, err = unnamed.Create(folderOf(target), mode); err == nil {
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
		if err := copyAccess(t.file, target, old); err != nil {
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
