package xoxa

import (
	"slices"

	"github.com/xoxa-xml/xoxa/internal/space"
)

// An esisWriter writes the un-normalized form of the events that it is given.
type esisWriter struct {
	output

	elementContent []bool // for each open element, whether the DTD gives it only elements
	inText         bool   // a "-" record is open
	blank          []byte // text that is an "=" record if it stays blank
}

func (e *esisWriter) text(text []byte) {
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

// begin ends the current run of text, and begins another record.
func (e *esisWriter) begin(kind byte) {
	if len(e.blank) > 0 {
		e.buffer, e.inText = append(e.buffer, '='), true
		e.escape(e.blank)
		e.blank = e.blank[:0]
	}
	if e.inText {
		e.buffer, e.inText = append(e.buffer, '\n'), false
	}
	e.makeRoom()
	e.buffer = append(e.buffer, kind)
}

func (e *esisWriter) record(kind byte, fields ...[]byte) {
	e.begin(kind)
	e.finish(fields...)
}

// namedRecord is of one kind for a name in no namespace, and of another otherwise.
func (e *esisWriter) namedRecord(n name, plain, inNamespace byte, more ...[]byte) {
	if n.space == nil {
		e.begin(plain)
	} else {
		e.begin(inNamespace)
		e.escape([]byte(n.space.uri))
		e.buffer = append(e.buffer, ' ')
	}
	e.buffer = append(e.buffer, n.local...)
	if len(more) > 0 {
		e.buffer = append(e.buffer, ' ')
	}
	e.finish(more...)
}

func (e *esisWriter) finish(fields ...[]byte) {
	for i, field := range fields {
		if i > 0 {
			e.buffer = append(e.buffer, ' ')
		}
		e.escape(field)
	}
	e.buffer = append(e.buffer, '\n')
}

func (e *esisWriter) start(t *tag, declared []binding, hasElementContent bool) {
	for _, b := range declared {
		var uri []byte
		if b.space != nil {
			uri = []byte(b.space.uri)
		}
		e.record('M', []byte(b.prefix.name), uri)
	}
	for _, a := range t.attributes {
		e.namedRecord(a.name, 'A', 'B', []byte("CDATA"), a.value)
	}
	e.namedRecord(t.name, '(', '[')
	e.elementContent = append(e.elementContent, hasElementContent)
}

func (e *esisWriter) end(element name, declared []binding) {
	e.namedRecord(element, ')', ']')
	for _, b := range slices.Backward(declared) {
		e.record('m', []byte(b.prefix.name))
	}
	e.elementContent = e.elementContent[:len(e.elementContent)-1]
}

func (e *esisWriter) escape(field []byte) {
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
