package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa/internal/atomicfile"
)

// A role says, in the words of a message, why a file is read.
type role string

const (
	asDocument    role = "the document"
	asKeyFile     role = "a key, passphrase or signature"
	asEntity      role = "a DTD or entity"
	asCatalogFile role = "a catalog, or through one"
)

// An inputUse is a file's name, as it was given, and its role.
type inputUse struct {
	name string
	role role
}

// An inputLog remembers the files that were opened for reading, so that no output overwrites one by accident.
type inputLog struct {
	mutex sync.Mutex
	files map[inputUse]fs.FileInfo // It stays nil for a command that writes no file.

	// keepsDocument says that the output holds the whole document, and detached that it holds none of it.
	keepsDocument, detached bool
}

var inputsRead inputLog

// start begins the log for a command that has an output.
func (l *inputLog) start(command *cobra.Command) {
	l.files = map[inputUse]fs.FileInfo{}
	l.detached, _ = command.Flags().GetBool("detach")
	l.keepsDocument = command.Name() == "sign" && !l.detached

	// A passphrase file is opened only if the key turns out to be locked, but is worth keeping in any case.
	if name, err := command.Flags().GetString("passphrase-file"); err == nil {
		l.add(inputUse{name, asKeyFile}, func() (fs.FileInfo, error) { return os.Stat(name) })
	}
}

func (l *inputLog) add(use inputUse, stat func() (fs.FileInfo, error)) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.files == nil {
		return
	}
	if info, err := stat(); err == nil && info.Mode().IsRegular() {
		l.files[use] = info
	}
}

// checkOutput refuses an output that is one of the inputs, unless it is plainly meant to replace the document.
func (l *inputLog) checkOutput(name string) error {
	info, err := os.Stat(name)
	_, isStream := atomicfile.Descriptor(name)
	if name == "" || name == stdinName {
		info, err = os.Stdout.Stat()
		name, isStream = "standard output", true
	}
	if err != nil {
		return nil // There is nothing to overwrite, or the write will report the trouble.
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for use, input := range l.files {
		// A stream would write into the file while it is being read.
		if os.SameFile(info, input) && (isStream || !l.mayReplace(use, name)) {
			return &fs.PathError{Op: "write", Path: name, Err: fmt.Errorf("the output would overwrite a file that is read as %s", use.role)}
		}
	}
	return nil
}

// mayReplace lets a signed document take the place of its original. Another
// form of the document may do so only if the user gave the same name twice.
func (l *inputLog) mayReplace(use inputUse, output string) bool {
	if use.role != asDocument || l.detached {
		return false
	}
	return l.keepsDocument || filepath.Clean(use.name) == filepath.Clean(output)
}

// A folderFS is what os.Root gives. Loading entities needs all of it, to keep links from leading out.
type folderFS interface {
	fs.StatFS
	fs.ReadLinkFS
}

// A loggedFS adds the files that are opened to the inputs.
type loggedFS struct {
	folderFS
	role role
}

func (l loggedFS) Open(name string) (fs.File, error) {
	file, err := l.folderFS.Open(name)
	if err == nil {
		inputsRead.add(inputUse{name, l.role}, file.Stat)
	}
	return file, err
}
