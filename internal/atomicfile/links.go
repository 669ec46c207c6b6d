package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

const maxLinks = 40

// Descriptor reports whether path stands for one of the process's file
// descriptors, as /dev/stdout and /dev/fd/3 do, and for which.
func Descriptor(path string) (int, bool) {
	chain, _ := followLinks(path) // A loop of links leads to no descriptor.
	for _, step := range chain {
		descriptor, err := strconv.Atoi(filepath.Base(step))
		if err != nil || descriptor < 0 {
			continue
		}
		if folder := folderOf(step); Same(folder, "/dev/fd") || Same(folder, "/proc/self/fd") {
			return descriptor, true
		}
	}
	return 0, false
}

// followLinks returns path, and each place that its symbolic links lead to. The last one need not exist.
// It cleans no path, because ".." after a link to a folder is not the folder before that link.
func followLinks(path string) ([]string, error) {
	chain := []string{path}
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return chain, nil // It is not a link.
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target
		}
		path = target
		chain = append(chain, path)
	}
	return nil, &fs.PathError{Op: "open", Path: chain[0], Err: syscall.ELOOP}
}

// folderOf is like filepath.Dir, but does not clean the path.
func folderOf(path string) string {
	dir, _ := filepath.Split(path)
	return dir + "."
}
