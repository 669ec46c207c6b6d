//go:build !unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// copyAccess copies the mode, which is all that package os can set here.
func copyAccess(file *os.File, _ string, old fs.FileInfo) error { return file.Chmod(old.Mode()) }

func openDescriptor(_ int, name string) (*os.File, error) {
	return nil, &fs.PathError{Op: "open", Path: name, Err: errors.ErrUnsupported}
}

// syncFolder does nothing, because Windows cannot sync a folder.
func syncFolder(string) error { return nil }
