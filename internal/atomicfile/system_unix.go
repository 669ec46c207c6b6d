//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

var errGroupLost = errors.New("you may not give the new file the old one's group, and without it the ACL would grant other access")

// copyAccess gives file the owner, attributes and mode of the old file, which is at oldPath.
func copyAccess(file *os.File, oldPath string, old fs.FileInfo) error {
	was := old.Sys().(*syscall.Stat_t)
	if file.Chown(int(was.Uid), int(was.Gid)) != nil {
		_ = file.Chown(-1, int(was.Gid)) // An ordinary user may set at most the group. The result is checked below.
	}
	info, err := file.Stat()
	if err != nil {
		return err
	}
	is, mode := info.Sys().(*syscall.Stat_t), old.Mode()
	if is.Uid != was.Uid {
		mode &^= fs.ModeSetuid
	}
	if is.Gid != was.Gid {
		if hasACL(oldPath) {
			return errGroupLost
		}
		// People move between "group" and "others", so each class keeps only what both had.
		shared := mode & (mode >> 3) & 0o007
		mode = mode&^(fs.ModeSetgid|0o077) | shared<<3 | shared
	}
	if err := copyAttributes(file, oldPath); err != nil {
		return err
	}
	return file.Chmod(mode)
}

// openDescriptor returns a copy of a descriptor that the process was started with.
// Opening its name instead would lose its position and its append mode.
func openDescriptor(descriptor int, name string) (*os.File, error) {
	// The descriptors that the process opened itself are all closed on exec.
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
	if err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil, &fs.PathError{Op: "open", Path: name, Err: unix.EBADF}
	}
	duplicate, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return os.NewFile(uintptr(duplicate), name), nil
}

// syncFolder does nothing for a folder that the user may not read, or whose file system cannot sync folders.
func syncFolder(path string) error {
	folder, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Sync(); !errors.Is(err, unix.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}
