package xoxa

import (
	"bytes"
	"errors"
	"io"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/hint"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/pace"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// defaultReadSize keeps Expat's buffer, with the context that it retains, within 64 KiB.
	defaultReadSize = 60 << 10
	// chunkPiece is the most of a caller's chunk that Expat copies at once.
	chunkPiece = 1 << 20
	// maxPiece stays below what Expat's buffer can hold (note 29).
	maxPiece = 256 << 20

	// Expat reads an unfinished token again with each piece. So once the token
	// is this long, it gets a piece only if that is as long, or may end the token.
	longToken = 4 << 10
	// Past this length, pieces that only seem to end a token are rationed, which
	// keeps the cost linear. All of them together may have Expat read maxRereading
	// times the input again.
	promptToken  = 64 << 10
	maxRereading = 8
	// headSize is enough to tell a file's format, or its version of XML.
	headSize = 128

	maxEmptyReads = 100
)

// errChunkEnd is a source's answer at the end of a chunk that is not final.
var errChunkEnd = errors.New("end of chunk")

// A source is the argument of the current Parse or ReadFrom.
type source struct {
	chunk  []byte    // what is left of it
	reader io.Reader // follows the chunk, if not nil
	final  bool
	read   int64
}

func (s *source) Read(p []byte) (n int, err error) {
	if s.reader != nil && len(s.chunk) == 0 {
		if n, err = s.reader.Read(p); n < 0 || n > len(p) {
			return 0, errors.New("the reader returned an impossible count")
		}
		s.read += int64(n)
		return n, err
	}
	n = copy(p, s.chunk)
	switch s.chunk = s.chunk[n:]; {
	case len(s.chunk) > 0 || s.reader != nil:
		return n, nil
	case s.final:
		return n, io.EOF
	}
	return n, errChunkEnd
}

// input is the way from a parser's source into Expat's buffer.
type input struct {
	source    source
	entity    string          // the system identifier, in a child
	encoding  string          // the override
	converter *charset.Reader // with WithAllEncodings

	readErr     error // came with a piece that was then suspended
	pacer       pace.Pacer
	fed, parsed int64  // bytes given to Expat, and those that it is done with
	reread      int64  // what Expat has read again for the rationed pieces
	afterAngle  bool   // the last byte so far of a long token is a >
	head        []byte // the first bytes of converted input, for hints
}

// charset returns the encoding that the input is converted from.
func (in *input) charset() charset.Charset {
	if in.converter == nil {
		return charset.Charset{}
	}
	return in.converter.Charset()
}

// expatEncoding returns what to tell Expat, given the user's override.
func (o *options) expatEncoding(override string) string {
	if o.allEncodings {
		return "UTF-8"
	}
	return override
}

// feed parses until the source is used up, or the parse pauses or ends.
func (p *Parser) feed() error {
	for p.Status() != StatusFinished {
		if err := p.feedPiece(); errors.Is(err, errChunkEnd) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}

// step parses one more piece for a caller that pulls results, and has the
// stream read it. It returns io.EOF at the end of a whole document.
func (p *Parser) step() error {
	if err := p.ready(); err != nil {
		return err
	}
	err := p.run(func() error {
		if err := p.feedPiece(); err != nil {
			return p.fail(err)
		}
		if p.Status() != StatusFinished {
			p.expat.Flush()
		}
		return nil
	})
	if err == nil && p.document.result != nil {
		return io.EOF
	}
	return err
}

// feedPiece reads once, or enough for a long token, and parses that.
func (p *Parser) feedPiece() error {
	in, o := &p.input, p.document.options
	if err := in.readErr; err != nil {
		in.readErr = nil
		return err
	}
	in.pacer.YieldIfDue()
	if o.allEncodings && in.converter == nil {
		in.converter = charset.NewReader(&in.source, in.encoding)
	}
	limit, pending := o.inForce().MarkupSize, int(in.fed-in.parsed)
	if pending >= limit {
		tooLong := refusal(ErrLimit, "a tag, comment, PI or declaration is longer than the limit of %d bytes", limit)
		tooLong.Position = p.position()
		return p.fail(tooLong)
	}
	size := max(p.document.readSize, pending)
	if in.source.reader == nil && in.converter == nil {
		size = min(max(chunkPiece, pending), len(in.source.chunk))
	}
	size = min(size, maxPiece, limit-pending)
	var buffer []byte
	if size > 0 {
		if buffer = p.expat.Buffer(size); buffer == nil {
			return p.check(expat.Failed)
		}
	}
	n, readErr := in.read(buffer)
	if unclear, ok := errors.AsType[*charset.Error](readErr); ok {
		return p.fail(encodingError(unclear, in.entity))
	}
	in.count(buffer[:n])
	if p.parent == nil {
		p.document.size += int64(n)
	}
	final := readErr == io.EOF // a wrapped EOF is a failure, not the end
	if !final {
		in.readErr = readErr
	}
	if err := p.check(p.expat.ParseBuffer(n, final)); err != nil || final {
		return err
	}
	in.readErr = nil
	return readErr
}

// count notes a piece that is about to be parsed.
func (in *input) count(piece []byte) {
	if pending := in.fed - in.parsed; pending > promptToken && int64(len(piece)) < pending {
		in.reread += pending
	}
	in.fed += int64(len(piece))
	if in.converter != nil {
		in.head = append(in.head, piece[:min(len(piece), headSize-len(in.head))]...)
	}
}

// isWorthParsing reports whether Expat should get the bytes that have gathered,
// of which newest have just come.
func (in *input) isWorthParsing(gathered int, newest []byte) bool {
	pending := in.fed - in.parsed
	if pending < longToken || int64(gathered) >= pending {
		return true
	}
	// Every token that makes an event ends in a >, which UTF-16 may follow with a zero.
	mayEnd := bytes.IndexByte(newest, '>') >= 0 || len(newest) > 0 && newest[0] == 0 && in.afterAngle
	in.afterAngle = bytes.HasSuffix(newest, []byte(">"))
	return mayEnd && (pending <= promptToken || in.reread < maxRereading*in.fed)
}

// holdsBack reports whether a chunk should wait for the next. Under Limits, this
// stands in for Expat's reparse deferral.
func (in *input) holdsBack(chunk []byte, o *options) bool {
	if o.limits == nil || in.source.final {
		return false
	}
	gathered := len(in.source.chunk) + len(chunk)
	return !in.isWorthParsing(gathered, chunk) && int64(gathered) < int64(o.limits.MarkupSize)-(in.fed-in.parsed)
}

// read fills buffer until it is worth parsing or full, unless it returns an error.
func (in *input) read(buffer []byte) (n int, err error) {
	var from io.Reader = &in.source
	if in.converter != nil {
		from = in.converter
	}
	for emptyReads := 0; emptyReads < maxEmptyReads; emptyReads++ {
		before := in.source.read
		got, err := from.Read(buffer[n:])
		n += got
		if err != nil || got > 0 && (n == len(buffer) || in.isWorthParsing(n, buffer[n-got:n])) {
			return n, err
		}
		if got > 0 || in.source.read > before {
			emptyReads = -1
		}
	}
	return n, io.ErrNoProgress
}

// check turns the status of a parsing call into an error.
func (p *Parser) check(status expat.Status) error {
	if status == expat.Failed {
		if ending := p.expat.Ending(); ending.Outcome == tape.TooDeep {
			return p.fail(endingError(ending))
		}
		return p.fail(p.explain(Code(p.expat.ErrorCode())))
	}
	p.input.parsed = max(p.input.parsed, p.expat.ByteIndex())
	if status == expat.Suspended {
		return ErrSuspended
	}
	return nil
}

func (p *Parser) fail(err error) error {
	p.err = err
	return err
}

// explain describes the error that Expat has just reported.
func (p *Parser) explain(code Code) *Error {
	e := expatError(code, p.position())
	if p.handlerErr != nil {
		e.Err, e.Hint, p.handlerErr = p.handlerErr, p.handlerErr.Error(), nil
	} else if p.input.converter != nil { // so Expat's buffer holds UTF-8
		before, after := p.expat.Input()
		scene := hint.Scene{
			Head: p.input.head, Before: before, After: after, Offset: e.Offset,
			Charset: p.input.charset(), Overridden: p.input.encoding != "",
		}
		e.Hint = scene.Explain(fault.Code(code))
	}
	return e
}

func encodingError(unclear *charset.Error, entity string) *Error {
	code := CodeIncorrectEncoding
	if unclear.Unknown {
		code = CodeUnknownEncoding
	}
	e := expatError(code, Position{Entity: entity, Line: 1, Column: 1})
	e.Hint = unclear.Message
	return e
}
