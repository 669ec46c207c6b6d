// Package input brings a document's bytes to Expat, in pieces of the right size.
// The packages below it convert encodings, unpack files and find entities.
package input

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

const (
	// Expat reads an unfinished token again with each piece. So once the token
	// is this long, it gets a piece only if that is as long, or may end the token.
	longToken = 4 << 10
	// Past this length, pieces that only seem to end a token are rationed, which
	// keeps the cost linear. All of them together may have Expat read maxRereading
	// times the input again.
	promptToken  = 64 << 10
	maxRereading = 8

	// headSize is enough to tell a file's format, or its version of XML.
	headSize      = 128
	maxEmptyReads = 100
)

// A Feed is the way from one parser's source into Expat's buffer.
type Feed struct {
	Source    Source
	Converter *charset.Reader // reads Source, if the input is converted to UTF-8
	Splitter  io.Reader       // reads the Feed, if other parsers take parts of it
	Head      []byte          // the first bytes of converted input, for hints

	Fed, Parsed int64 // bytes given to Expat, and those that it is done with

	reread     int64  // what Expat has read again for the rationed pieces
	afterAngle bool   // the last byte so far of a long token is a >
	held       []byte // read, and not yet fed; see unfinishedEnd
}

// Read gives the input in the encoding that Expat is to get.
func (f *Feed) Read(p []byte) (int, error) {
	if f.Converter != nil {
		return f.Converter.Read(p)
	}
	return f.Source.Read(p)
}

// IsReady guesses that a reader which had all that was asked for has more.
func (f *Feed) IsReady() bool { return f.Source.filled }

// IsDrained reports whether Expat is done with all that it has been given, and nothing is held back.
func (f *Feed) IsDrained() bool { return f.Pending() == 0 && len(f.held) == 0 }

// Pending returns the size so far of the token that Expat has not finished.
func (f *Feed) Pending() int { return int(f.Fed - f.Parsed) }

// Charset returns the encoding that the input is converted from.
func (f *Feed) Charset() charset.Charset {
	if f.Converter == nil {
		return charset.Charset{}
	}
	return f.Converter.Charset()
}

// Piece fills buffer with the next piece, and counts that as fed.
func (f *Feed) Piece(buffer []byte) (n int, err error) {
	n = copy(buffer, f.held)
	f.held = f.held[:copy(f.held, f.held[n:])]
	n, err = f.gather(buffer, n)
	if f.Converter != nil && err == nil && len(buffer) > utf8.UTFMax {
		f.held = append(f.held, unfinishedEnd(buffer[:n])...)
		n -= len(f.held)
	}
	if pending := f.Pending(); pending > promptToken && n < pending {
		f.reread += int64(pending)
	}
	if f.Fed += int64(n); f.Converter != nil {
		f.Head = append(f.Head, buffer[:min(n, headSize-len(f.Head))]...)
	}
	return n, err
}

// unfinishedEnd returns the end of a piece of UTF-8 that should wait for the next,
// so that errors do not depend on the cut. Expat can count two lines for a CR LF
// that is cut in two (note 33), and a hint needs the whole of a character.
func unfinishedEnd(piece []byte) []byte {
	last := len(piece) - 1
	for last > max(0, len(piece)-utf8.UTFMax) && !utf8.RuneStart(piece[last]) {
		last--
	}
	if end := piece[last:]; string(end) == "\r" || !utf8.FullRune(end) {
		return end
	}
	return nil
}

// gather adds to the n bytes in buffer until they are worth parsing or it is full, unless it returns an error.
func (f *Feed) gather(buffer []byte, n int) (int, error) {
	var from io.Reader = f
	if f.Splitter != nil {
		from = f.Splitter
	}
	for emptyReads := 0; n == 0 || n < len(buffer); {
		before := f.Source.Count
		got, err := from.Read(buffer[n:])
		n += got
		switch {
		case err != nil, got > 0 && f.isWorthParsing(n, buffer[n-got:n]):
			return n, err
		case got > 0 || f.Source.Count > before:
			emptyReads = 0
		default:
			if emptyReads++; emptyReads == maxEmptyReads {
				return n, io.ErrNoProgress
			}
		}
	}
	return n, nil
}

// isWorthParsing reports whether Expat should get the bytes that have gathered,
// of which newest have just come.
func (f *Feed) isWorthParsing(gathered int, newest []byte) bool {
	pending := f.Pending()
	if pending < longToken || gathered >= pending {
		return true
	}
	if f.Splitter != nil && f.IsReady() { // it gives a block at a time, though more has arrived
		return false
	}
	// Every token that makes an event ends in a >, which UTF-16 may follow with a zero.
	mayEnd := bytes.IndexByte(newest, '>') >= 0 || f.afterAngle && bytes.HasPrefix(newest, []byte{0})
	f.afterAngle = bytes.HasSuffix(newest, []byte(">"))
	return mayEnd && (pending <= promptToken || f.reread < maxRereading*f.Fed)
}

// HoldsBack reports whether a chunk should wait in Source for the next one. It
// never does if that would let a token grow beyond limit unnoticed.
func (f *Feed) HoldsBack(chunk []byte, limit int) bool {
	gathered := len(f.Source.Chunk) + len(chunk)
	return !f.Source.Final && !f.isWorthParsing(gathered, chunk) && gathered < limit-f.Pending()
}
