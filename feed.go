package xoxa

import (
	"errors"
	"io"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/hint"
	"github.com/xoxa-xml/xoxa/internal/input"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
	"github.com/xoxa-xml/xoxa/internal/pace"
	"github.com/xoxa-xml/xoxa/internal/split"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// defaultReadSize keeps Expat's buffer, with the context that it retains, within 64 KiB.
	defaultReadSize = 60 << 10
	// chunkPiece is the most of a caller's chunk that Expat copies at once.
	chunkPiece = 1 << 20
	// maxPiece stays below what Expat's buffer can hold (note 29).
	maxPiece = 256 << 20
)

// intake is the state of a parser's input.
type intake struct {
	input.Feed
	entity   string        // the system identifier, in a child
	encoding string        // the override
	splitter *split.Reader // where nobody has handlers

	readErr error // came with a piece that was then suspended
	pacer   pace.Pacer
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
		if err := p.feedPiece(); errors.Is(err, input.ErrChunkEnd) {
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
	if o.allEncodings && in.Converter == nil {
		in.Converter = charset.NewReader(&in.Source, in.encoding)
	}
	if in.splitter != nil {
		if err := in.splitter.Advance(); err != nil {
			return p.fail(err)
		}
	}
	limit, pending := o.inForce().MarkupSize, in.Pending()
	if pending >= limit {
		tooLong := refusal(ErrLimit, "a tag, comment, PI or declaration is longer than the limit of %d bytes", limit)
		tooLong.Position = p.position()
		return p.fail(tooLong)
	}
	size := max(p.document.readSize, pending)
	if in.Source.Reader == nil && in.Converter == nil {
		size = min(max(chunkPiece, pending), len(in.Source.Chunk))
	}
	size = min(size, maxPiece, limit-pending)
	var buffer []byte
	if size > 0 {
		if buffer = p.expat.Buffer(size); buffer == nil {
			return p.check(expat.Failed)
		}
	}
	n, readErr := in.Piece(buffer)
	if unclear, ok := errors.AsType[*charset.Error](readErr); ok {
		return p.fail(encodingError(unclear, in.entity))
	}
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

// check turns the status of a parsing call into an error.
func (p *Parser) check(status expat.Status) error {
	if status == expat.Failed {
		if ending := p.expat.Ending(); ending.Outcome == tape.TooDeep {
			return p.fail(endingError(ending))
		}
		return p.fail(p.explain(Code(p.expat.ErrorCode())))
	}
	p.input.Parsed = max(p.input.Parsed, p.expat.ByteIndex())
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
	} else if p.input.Converter != nil { // so Expat's buffer holds UTF-8
		before, after := p.expat.Input()
		scene := hint.Scene{
			Head: p.input.Head, Before: before, After: after, Offset: e.Offset,
			Charset: p.input.Charset(), Overridden: p.input.encoding != "",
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
	if e.Hint = unclear.Message; unclear.Overridden && !unclear.Unknown {
		e.Message = "wrong encoding" // Expat's text for the code would blame the declaration
	}
	return e
}
