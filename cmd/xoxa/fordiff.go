package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/spool"
)

// maxIndented is the depth from which lines move no further right. Otherwise the output could grow with its square.
const maxIndented = 40

var indentation = strings.Repeat("  ", maxIndented)

// writeForDiff does the work of norm --for-diff. git gives up if that fails, so
// a file without a normal form is copied as it is. Only the file's end shows
// which is the case, so the form waits in a spool.
func writeForDiff(c *console, file string, w io.Writer, in *input, options []xoxa.Option) error {
	var form, copied watchedSpool
	defer form.Reset()
	defer copied.Reset()
	start, err := in.file.Seek(0, io.SeekCurrent)
	if err != nil {
		in.copyTo = &copied
	}

	fault := xoxa.Normalize(&form, in, options...)
	if fault == nil {
		return writeIndented(w, form.Section(0, form.Size()))
	}
	// Seeking also stops the unpacking. It fails for a pipe, of which there is a copy.
	if _, err := in.Seek(start, io.SeekStart); err != nil && in.copyTo == nil {
		return err
	}
	if err := cmp.Or(form.err, copied.err); err != nil {
		return err
	}
	if _, err := io.Copy(w, io.MultiReader(copied.Section(0, copied.Size()), readerFunc(in.file.Read))); err != nil {
		return err
	}
	c.say(exitOK, "%s; warning: the file is shown as it is", describe(file, fault))
	return nil
}

// A watchedSpool keeps its error, which is no fault of the document.
type watchedSpool struct {
	spool.Spool
	err error
}

func (s *watchedSpool) Write(p []byte) (int, error) {
	n, err := s.Spool.Write(p)
	s.err = cmp.Or(s.err, err)
	return n, err
}

// writeIndented writes a normal form with LF after each record, and with two spaces for each element around it.
func writeIndented(w io.Writer, form io.Reader) error {
	in, out := bufio.NewReaderSize(form, 64<<10), bufio.NewWriterSize(w, 64<<10)
	depth, inRecord := 0, false
	for {
		piece, err := in.ReadSlice('\n') // A long record comes in several pieces.
		if err == io.EOF {
			return out.Flush()
		} else if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
		if !inRecord {
			if piece[0] == ')' || piece[0] == ']' {
				depth--
			}
			_, _ = out.WriteString(indentation[:2*min(depth, maxIndented)]) // Flush reports a failure.
			if piece[0] == '(' || piece[0] == '[' {
				depth++
			}
		}
		_, _ = out.Write(bytes.TrimRight(piece, "\r\n")) // These two stand only at a record's end.
		if inRecord = err != nil; !inRecord {
			_ = out.WriteByte('\n')
		}
	}
}
