package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
)

// maxWindow bounds the memory that a file's header can ask for. It is enough for xz -9 and zstd --ultra -22.
const maxWindow = 128 << 20

var errWindow = fmt.Errorf("unpacking this file needs a window of more than %d MiB", maxWindow>>20)

// A format is a kind of compression. No XML document begins with its magic bytes.
type format struct {
	name    string
	command string // It unpacks a file whose window is too large for us.
	magics  []string
	unpack  func(io.Writer, *bufio.Reader) error
}

var formats = []format{
	{name: "gzip", magics: []string{"\x1F\x8B"}, unpack: unpackGzip},
	{name: "bzip2", magics: []string{"BZh"}, unpack: unpackBzip2},
	{name: "xz", command: "xz -dc", magics: []string{"\xFD7zXZ\x00"}, unpack: unpackXZ},
	{name: "zstd", command: "zstd -dc --long=31", magics: zstdMagics(), unpack: unpackZstd},
}

// zstdMagics includes those of the 16 skippable frames, since pzstd begins a file with one.
func zstdMagics() []string {
	magics := []string{"\x28\xB5\x2F\xFD"}
	for first := byte(0x50); first <= 0x5F; first++ {
		magics = append(magics, string([]byte{first, 0x2A, 0x4D, 0x18}))
	}
	return magics
}

// identify returns the format of the file that begins with head, or says whether more bytes could still show one.
func identify(head []byte) (found *format, undecided bool) {
	for i := range formats {
		for _, magic := range formats[i].magics {
			n := min(len(head), len(magic))
			if string(head[:n]) != magic[:n] {
				continue
			}
			if n == len(magic) {
				return &formats[i], false
			}
			undecided = true
		}
	}
	return nil, undecided
}

// unpackGzip takes the members one at a time, because the library would refuse
// the zeros with which tape drives and some servers pad a file.
func unpackGzip(w io.Writer, packed *bufio.Reader) error {
	var member gzip.Reader
	for {
		if err := member.Reset(packed); err != nil {
			return notEOF(err)
		}
		member.Multistream(false)
		if _, err := io.Copy(w, &member); err != nil {
			return err
		}
		if next, _ := packed.Peek(1); len(next) == 0 || next[0] == 0 {
			_, err := packed.WriteTo(onlyZeros{})
			return err
		}
	}
}

// notEOF turns an end of input that came too early into an error that says so.
func notEOF(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}

// onlyZeros is a writer that refuses any other byte.
type onlyZeros struct{}

func (onlyZeros) Write(p []byte) (int, error) {
	if len(bytes.TrimLeft(p, "\x00")) > 0 {
		return 0, errors.New("more data follows the zeros at its end")
	}
	return len(p), nil
}

func unpackBzip2(w io.Writer, packed *bufio.Reader) error {
	_, err := io.Copy(w, bzip2.NewReader(packed))
	return err
}

func unpackXZ(w io.Writer, packed *bufio.Reader) error {
	content, err := xz.NewReader(packed, maxWindow)
	if err == nil {
		_, err = io.Copy(w, content)
	}
	if errors.Is(err, xz.ErrMemlimit) {
		return errWindow
	}
	return err
}

func unpackZstd(w io.Writer, packed *bufio.Reader) error {
	// With a concurrency of 1, the library starts no goroutine that could outlive this call.
	content, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return err
	}
	defer content.Close()
	_, err = content.WriteTo(w)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return errWindow
	}
	return err
}
