//go:build linux

// Package unnamed makes files that have no name, and so vanish however the process ends.
package unnamed

import (
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// Create opens a file without a name on dir's file system, if that allows it.
func Create(dir string, mode fs.FileMode) (*os.File, error) {
	return os.OpenFile(dir, unix.O_TMPFILE|os.O_RDWR, mode)
}

// CanLink reports whether Link has what it needs.
func CanLink(file *os.File) bool {
	_, err := os.Stat(procPath(file))
	return err == nil
}

// Link gives the file a name that is not yet taken.
func Link(file *os.File, name string) error {
	if err := unix.Linkat(unix.AT_FDCWD, procPath(file), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW); err != nil {
		return &fs.PathError{Op: "link", Path: name, Err: err}
	}
	return nil
}

func procPath(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }
