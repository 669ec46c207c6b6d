//go:build unix && !linux

package atomicfile

import "os"

// ACLs and extended attributes are kept only on Linux. Each other system has calls of its own for them.

func hasACL(string) bool { return false }

func copyAttributes(*os.File, string) error { return nil }
