package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	// aclAttribute is the extended attribute in which Linux keeps a file's ACL.
	aclAttribute = "system.posix_acl_access"

	// maxAttributeSize is Linux's limit for a value, and for the list of names.
	maxAttributeSize = 64 << 10
)

// contentAttributes vouch for the old content, so they must not pass to the new.
var contentAttributes = []string{"security.capability", "security.ima", "security.evm"}

func hasACL(path string) bool {
	_, err := unix.Getxattr(path, aclAttribute, nil)
	return err == nil
}

// copyAttributes gives file the extended attributes and the ACL of the file at oldPath.
func copyAttributes(file *os.File, oldPath string) error {
	list := make([]byte, maxAttributeSize)
	size, err := unix.Listxattr(oldPath, list)
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot list its extended attributes: %w", err)
	}
	names := strings.FieldsFunc(string(list[:size]), func(r rune) bool { return r == 0 })

	// The new file may have inherited an ACL from its folder.
	if err := unix.Fremovexattr(int(file.Fd()), aclAttribute); err != nil && !errors.Is(err, unix.ENODATA) && !errors.Is(err, errors.ErrUnsupported) {
		return fmt.Errorf("cannot remove the ACL that its folder passes on: %w", err)
	}
	// The ACL goes last, because it can take away our own right to set attributes.
	if i := slices.Index(names, aclAttribute); i >= 0 {
		names = append(slices.Delete(names, i, i+1), aclAttribute)
	}
	for _, name := range names {
		if slices.Contains(contentAttributes, name) {
			continue
		}
		if err := copyAttribute(int(file.Fd()), oldPath, name); err != nil {
			return fmt.Errorf("cannot keep its extended attribute %q: %w", name, err)
		}
	}
	return nil
}

func copyAttribute(descriptor int, oldPath, name string) error {
	value, present := make([]byte, maxAttributeSize), make([]byte, maxAttributeSize)
	size, err := unix.Getxattr(oldPath, name, value)
	if err != nil {
		return err
	}
	// A security label is usually right already, and setting it may be forbidden.
	if n, err := unix.Fgetxattr(descriptor, name, present); err == nil && bytes.Equal(present[:n], value[:size]) {
		return nil
	}
	return unix.Fsetxattr(descriptor, name, value[:size], 0)
}
