// Package denorm turns a normal form back into an XML document that has it.
package denorm

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/space"
)

const bufferSize = 60 << 10

// Limits bound the depth of nesting, and the size in bytes of one tag or PI.
type Limits struct{ Depth, MarkupSize int }

// Write reads a normal form from r, and writes the document to w. Input that is
// no document's normal form gives a *fault.Error with the line.
func Write(w io.Writer, r io.Reader, limits Limits) (err error) {
	d := denormalizer{in: bufio.NewReaderSize(r, bufferSize), out: bufio.NewWriterSize(w, bufferSize), limits: limits, validNames: map[string]bool{}}
	d.write(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
	for err == nil {
		d.line++
		err = d.record()
	}
	if err != io.EOF {
		return err
	}
	if !d.rootSeen || len(d.open) > 0 || len(d.attributes) > 0 {
		return d.refuse("the input ends before the root element does")
	}
	return d.out.Flush()
}

type denormalizer struct {
	in     *bufio.Reader
	out    *bufio.Writer // keeps its first error for Flush
	limits Limits
	line   int64

	open       []writtenElement
	attributes []form.Record // of the next start record
	lastKey    []byte        // the last of those, up to its value
	tagSize    int
	rootSeen   bool
	tagOpen    bool // the last start tag still lacks its >
	afterText  bool
	validNames map[string]bool // Expat's verdicts on names beyond ASCII
}

type writtenElement struct {
	endRecord, tagName, defaultNamespace string
}

func (d *denormalizer) refuse(format string, args ...any) error {
	return d.onThisLine(fault.New(fault.NotNormalForm, "not a normal form: "+format, args...))
}

func (d *denormalizer) overLimit(what string) error {
	return d.onThisLine(fault.New(fault.Limit, "%s than the limit", what))
}

func (d *denormalizer) onThisLine(e *fault.Error) error {
	e.At.Line = d.line
	return e
}

func (d *denormalizer) write(parts ...string) {
	for _, part := range parts {
		_, _ = d.out.WriteString(part)
	}
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\u0085", "&#x85;", "\u2028", "&#x2028;")

func (d *denormalizer) escape(text []byte) error {
	_, err := escaper.WriteString(d.out, string(text))
	return err
}

func (d *denormalizer) closeTag() {
	if d.tagOpen {
		d.write(">")
	}
	d.tagOpen = false
}

// record converts one record. It returns io.EOF if there is none.
func (d *denormalizer) record() error {
	first, err := d.in.Peek(1)
	if err != nil {
		return err
	}
	if !strings.Contains("AB()[]-?", string(first)) {
		return d.refuse("no record begins with %q", first)
	}
	if len(d.attributes) > 0 && !strings.Contains("AB([", string(first)) {
		return d.refuse("attributes must be followed by their element's start")
	}
	if first[0] == '-' {
		return d.text()
	}
	d.afterText = false
	line, err := d.readLine()
	if err != nil {
		return err
	}
	r, ok := form.ParseRecord(line)
	if !ok {
		return d.refuse("the record lacks a field")
	}
	if err := d.checkFields(r); err != nil {
		return err
	}
	switch {
	case r.IsAttribute():
		return d.attribute(r, line)
	case r.IsStart():
		return d.start(r, line)
	case r.IsEnd():
		return d.end(line)
	}
	return d.instruction(r)
}

// readLine returns a line in memory of its own, without its end.
func (d *denormalizer) readLine() (line []byte, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = d.in.ReadSlice('\n')
		if line = append(line, part...); d.tagSize+len(line) > d.limits.MarkupSize {
			return nil, d.overLimit("a tag or PI is longer")
		}
	}
	return d.cutEnd(line, err)
}

func (d *denormalizer) cutEnd(line []byte, readErr error) ([]byte, error) {
	if readErr != nil && readErr != io.EOF {
		return nil, readErr
	}
	line, ok := bytes.CutSuffix(line, []byte(form.RecordEnd))
	if !ok {
		return nil, d.refuse("the record does not end with CR LF")
	}
	return line, nil
}

// text streams a record of any length.
func (d *denormalizer) text() error {
	if len(d.open) == 0 || d.afterText {
		return d.refuse("text must be inside the root element, and joined with neighbouring text")
	}
	d.closeTag()
	d.afterText = true
	_, _ = d.in.Discard(1)
	var text []byte
	for blank, afterSpace, more := true, false, true; more; {
		part, err := d.in.ReadSlice('\n')
		text = append(text, part...)
		var held []byte // may be the start of a character, or of the line's end
		if more = errors.Is(err, bufio.ErrBufferFull); more {
			cut := len(text) - 1
			for cut > len(text)-utf8.UTFMax && !utf8.RuneStart(text[cut]) {
				cut--
			}
			text, held = text[:cut], text[cut:]
		} else if text, err = d.cutEnd(text, err); err != nil {
			return err
		}
		if err := d.checkCollapsed(text, afterSpace); err != nil {
			return err
		}
		if blank = blank && len(space.TrimLeft(text)) == 0; blank {
			return d.refuse("blank text has no record")
		}
		if err := d.escape(text); err != nil {
			return err
		}
		afterSpace, text = bytes.HasSuffix(text, []byte(" ")), append(text[:0], held...)
	}
	return nil
}

func (d *denormalizer) attribute(r form.Record, line []byte) error {
	key := line[:len(line)-len(r.Value)]
	s := names.NewNamespace(string(r.Namespace))
	switch {
	case s.URI == names.XMLURI || r.Kind == 'A' && string(r.Name) == "xmlns":
		return d.refuse("namespace declarations and xml: attributes have no record")
	case s.HasSpace && (s.HasCDATAWord || string(r.Name) == "CDATA"):
		return d.refuse("a namespace name with a space makes the word CDATA ambiguous")
	case bytes.Compare(d.lastKey, key) >= 0:
		return d.refuse("attributes must be sorted, and each must differ from the last in name")
	}
	d.attributes, d.lastKey, d.tagSize = append(d.attributes, r), key, d.tagSize+len(line)
	return nil
}

func (d *denormalizer) start(r form.Record, line []byte) error {
	if d.rootSeen && len(d.open) == 0 {
		return d.refuse("there is a second root element")
	}
	if len(d.open) == d.limits.Depth {
		return d.overLimit("elements are nested deeper")
	}
	element := writtenElement{endRecord: map[byte]string{'(': ")", '[': "]"}[r.Kind] + string(line[1:]), tagName: string(r.Name)}
	if len(d.open) > 0 {
		element.defaultNamespace = d.open[len(d.open)-1].defaultNamespace
	}
	if string(r.Namespace) == names.XMLURI {
		element.tagName = "xml:" + element.tagName
	}
	d.closeTag()
	d.write("<", element.tagName)
	if uri := string(r.Namespace); uri != names.XMLURI && uri != element.defaultNamespace {
		element.defaultNamespace = uri
		d.write(` xmlns="`, escaper.Replace(uri), `"`)
	}
	prefixes := map[string]string{"": ""}
	for _, a := range d.attributes {
		prefix, declared := prefixes[string(a.Namespace)]
		if !declared {
			prefix = fmt.Sprintf("n%d:", len(prefixes))
			prefixes[string(a.Namespace)] = prefix
			d.write(" xmlns:", prefix[:len(prefix)-1], `="`, escaper.Replace(string(a.Namespace)), `"`)
		}
		d.write(" ", prefix, string(a.Name), `="`, escaper.Replace(string(a.Value)), `"`)
	}
	d.open, d.rootSeen, d.tagOpen = append(d.open, element), true, true
	d.attributes, d.lastKey, d.tagSize = d.attributes[:0], nil, 0
	return nil
}

func (d *denormalizer) end(line []byte) error {
	if len(d.open) == 0 || d.open[len(d.open)-1].endRecord != string(line) {
		return d.refuse("this is not the end of the innermost open element")
	}
	if d.tagOpen {
		d.write("/>")
	} else {
		d.write("</", d.open[len(d.open)-1].tagName, ">")
	}
	d.open, d.tagOpen = d.open[:len(d.open)-1], false
	d.endTopLevelLine()
	return nil
}

func (d *denormalizer) instruction(r form.Record) error {
	target, data := string(r.Name), string(r.Value)
	switch {
	case target == form.SignatureTarget || strings.EqualFold(target, "xml"):
		return d.refuse("no record has the target %q", target)
	case strings.Contains(data, "?>") || strings.Trim(data, " ") != data:
		return d.refuse("a PI's data cannot hold ?>, or begin or end with a space")
	}
	d.closeTag()
	d.write("<?", strings.TrimSuffix(target+" "+data, " "), "?>")
	d.endTopLevelLine()
	return nil
}

func (d *denormalizer) endTopLevelLine() {
	if len(d.open) == 0 {
		d.write("\n")
	}
}
