package form

import (
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/space"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// esis writes the un-normalized form, which has a record for every event.
type esis struct {
	Output

	elementContent []bool // for each open element, whether the DTD gives it only elements
	inText         bool   // a "-" record is open
	blank          []byte // text that is an "=" record if it stays blank
}

func (e *esis) Reset() tape.Detail {
	e.reset()
	*e = esis{Output: e.Output}
	return tape.Verbatim
}

func (e *esis) Text(text []byte) {
	if !e.inText {
		if len(e.elementContent) > 0 && e.elementContent[len(e.elementContent)-1] && len(space.TrimLeft(text)) == 0 {
			e.blank = append(e.blank, text...)
			return
		}
		e.buffer, e.inText = append(e.buffer, '-'), true
		e.escape(e.blank)
		e.blank = e.blank[:0]
	}
	e.escape(text)
}

func (e *esis) EndText() bool {
	if len(e.blank) > 0 {
		e.buffer, e.inText = append(e.buffer, '='), true
		e.escape(e.blank)
		e.blank = e.blank[:0]
	}
	hadRecord := e.inText
	if hadRecord {
		e.buffer, e.inText = append(e.buffer, '\n'), false
	}
	return hadRecord
}

func (e *esis) Instruction(target, data []byte) { e.record('?', target, data) }

func (e *esis) Unread(reference, _ string) { e.record('X', []byte(strings.TrimPrefix(reference, "&"))) }

// begin ends the current run of text, and begins another record.
func (e *esis) begin(kind byte) {
	e.EndText()
	e.makeRoom()
	e.buffer = append(e.buffer, kind)
}

func (e *esis) record(kind byte, fields ...[]byte) {
	e.begin(kind)
	e.finish(fields...)
}

// namedRecord is of one kind for a name in no namespace, and of another otherwise.
func (e *esis) namedRecord(n names.Name, plain, inNamespace byte, more ...[]byte) {
	if n.Space == nil {
		e.begin(plain)
	} else {
		e.begin(inNamespace)
		e.escape([]byte(n.Space.URI))
		e.buffer = append(e.buffer, ' ')
	}
	e.buffer = append(e.buffer, n.Local...)
	if len(more) > 0 {
		e.buffer = append(e.buffer, ' ')
	}
	e.finish(more...)
}

func (e *esis) finish(fields ...[]byte) {
	for i, field := range fields {
		if i > 0 {
			e.buffer = append(e.buffer, ' ')
		}
		e.escape(field)
	}
	e.buffer = append(e.buffer, '\n')
}

func (e *esis) Start(tag *names.Tag) *fault.Error {
	for _, b := range tag.Declared {
		e.record('M', []byte(b.Prefix.Name), []byte(b.Space.Name()))
	}
	for _, a := range tag.Attributes {
		e.namedRecord(a.Name, 'A', 'B', []byte("CDATA"), a.Value)
	}
	e.namedRecord(tag.Name, '(', '[')
	e.elementContent = append(e.elementContent, tag.HasElementContent)
	return nil
}

func (e *esis) End(element names.Name, declared []names.Binding) {
	e.namedRecord(element, ')', ']')
	for _, b := range slices.Backward(declared) {
		e.record('m', []byte(b.Prefix.Name))
	}
	e.elementContent = e.elementContent[:len(e.elementContent)-1]
}

func (e *esis) escape(field []byte) {
	for i := 0; i < len(field); i++ {
		e.makeRoom()
		switch c := field[i]; {
		case c == '\n':
			e.buffer = append(e.buffer, `\n`...)
		case c == '\r':
			e.buffer = append(e.buffer, `\r`...)
		case c == '\\':
			e.buffer = append(e.buffer, `\\`...)
		case c == 0xC2 && space.Width(field[i:]) > 0:
			e.buffer, i = append(e.buffer, `\u0085`...), i+1
		case c == 0xE2 && space.Width(field[i:]) > 0:
			e.buffer, i = append(e.buffer, `\u2028`...), i+2
		default:
			e.buffer = append(e.buffer, c)
		}
	}
}
