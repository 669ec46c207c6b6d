package atomicfile

import (
	"io"
	"os"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		Must(io.WriteString(w, text))
		return result
	}
}

func TestWrite(t *testing.T) {
	dir := t.TempDir()
	file, link := WriteFile(t, dir+"/sub/file", "old"), dir+"/link"
	OK(t, os.Chmod(file, 0o640))
	OK(t, os.Symlink("sub/file", link))

	Fails(t, Write(link, writing("half", ErrInjected)), ErrInjected, "")
	Equal(t, ReadFile(file), "old")

	OK(t, Write(link, func(w io.Writer) error {
		defer func() { Equal(t, ReadFile(file), "old") }()
		return writing("new", nil)(w)
	}))
	Equal(t, ReadFile(file), "new")
	Equal(t, Must(os.Stat(file)).Mode(), 0o640)
	Equal(t, Must(os.Readlink(link)), "sub/file")
	Equal(t, len(Must(os.ReadDir(dir+"/sub"))), 1)

	OK(t, os.Remove(file))
	OK(t, Write(link, writing("created", nil)))
	Equal(t, ReadFile(file), "created")
	Fails(t, Write(dir+"/absent/file", writing("", nil)), os.ErrNotExist, "absent/file")
}
