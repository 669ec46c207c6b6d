package main

import (
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/xoxa-xml/xoxa/internal/input/unpack"
)

const stdinName = "-"

func orStdin(files []string) []string {
	if len(files) == 0 {
		return []string{stdinName}
	}
	return files
}

// An input is a file that unpacks itself if it is compressed, and moves the progress bar.
type input struct {
	file             *os.File
	progress         *progress
	refuseCompressed bool
	copyTo           io.Writer      // If it is set, it gets the bytes that are read from the file.
	content          *unpack.Reader // It is nil until the first read.
}

// stdinInUse makes parallel jobs take turns at standard input.
var stdinInUse sync.Mutex

// open opens a document, or a list of digests.
func (c *console) open(name string) (*input, error) { return c.openAs(name, asDocument) }

// openAs opens every file that is named on the command line, and keeps outputs from overwriting it.
func (c *console) openAs(name string, role role) (*input, error) {
	file := os.Stdin
	if name == stdinName {
		stdinInUse.Lock()
	} else {
		var err error
		if file, err = os.Open(name); err != nil {
			return nil, err
		}
	}
	inputsRead.add(inputUse{name, role}, file.Stat)
	return &input{file: file, progress: &c.progress}, nil
}

func (in *input) close() {
	if in.content != nil {
		in.content.Close()
	}
	if in.file == os.Stdin {
		stdinInUse.Unlock()
	} else {
		_ = in.file.Close() // It was only read, so nothing can be lost.
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (in *input) readFile(p []byte) (int, error) {
	n, err := in.file.Read(p)
	in.progress.done.Add(int64(n))
	if in.copyTo != nil {
		if _, err := in.copyTo.Write(p[:n]); err != nil {
			return 0, err
		}
	}
	return n, err
}

func (in *input) Read(p []byte) (int, error) {
	if in.content == nil {
		in.content = unpack.NewReader(readerFunc(in.readFile))
	}
	n, err := in.content.Read(p)
	if format := in.content.Format(); format != "" && in.refuseCompressed {
		return 0, fmt.Errorf("a signature cannot be added to a file that is compressed with %s; unpack it first, or use --detach", format)
	}
	return n, err
}

// Seek serves only to learn where the input starts, and to go back there.
func (in *input) Seek(offset int64, whence int) (int64, error) {
	if in.content != nil {
		in.content.Close()
		in.content.Wait()
		in.content = nil
	}
	return in.file.Seek(offset, whence)
}

// readSmallFile reads a key, signature or passphrase, which must not be a device without an end.
func (c *console) readSmallFile(name string) ([]byte, error) {
	const limit = 256 << 20
	in, err := c.openAs(name, asKeyFile)
	if err != nil {
		return nil, err
	}
	defer in.close()
	content, err := io.ReadAll(io.LimitReader(in.file, limit+1))
	if len(content) > limit {
		return nil, fmt.Errorf("it is larger than %d MiB, which no key or signature is", limit>>20)
	}
	return content, err
}
