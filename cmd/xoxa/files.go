package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

const stdinName = "-"

func orStdin(files []string) []string {
	if len(files) == 0 {
		return []string{stdinName}
	}
	return files
}

// An input is a file that unpacks itself if it is gzipped, and moves the progress bar.
type input struct {
	file       *os.File
	progress   *progress
	refuseGzip bool
	content    io.Reader // nil until the first bytes have been looked at
}

var (
	stdinInUse sync.Mutex

	errGzip = errors.New("a gzipped file cannot be signed in place; unpack it first, or use --detach")
)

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
	if in.file == os.Stdin {
		stdinInUse.Unlock()
	} else {
		_ = in.file.Close() // it was only read
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (in *input) readFile(p []byte) (int, error) {
	n, err := in.file.Read(p)
	in.progress.done.Add(int64(n))
	return n, err
}

func (in *input) Read(p []byte) (int, error) {
	const magic = "\x1F\x8B"
	if in.content != nil {
		return in.content.Read(p)
	}
	in.content = readerFunc(in.readFile)
	n, err := io.ReadAtLeast(in.content, p, min(len(magic), len(p)))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	if !bytes.HasPrefix(p[:n], []byte(magic)) {
		return n, err
	}
	if in.refuseGzip {
		return 0, errGzip
	}
	unpacked, err := gzip.NewReader(io.MultiReader(bytes.NewReader(bytes.Clone(p[:n])), in.content))
	if err != nil {
		return 0, gzipError(err)
	}
	in.content = readerFunc(func(p []byte) (int, error) {
		n, err := unpacked.Read(p)
		return n, gzipError(err)
	})
	return in.content.Read(p)
}

func gzipError(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	return fmt.Errorf("the gzipped data is damaged or cut short: %w", err)
}

// Seek serves only to learn where the input starts, and to go back there.
func (in *input) Seek(offset int64, whence int) (int64, error) {
	in.content = nil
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
	return io.ReadAll(io.LimitReader(in.file, limit))
}
