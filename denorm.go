package xoxa

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/space"
)

// ErrNotNormalForm is wrapped by the errors of [Denormalize] about its input.
var ErrNotNormalForm = errors.New("not a normal form")

// Denormalize reads a normal form from r, and writes to w an XML document that
// has it, in UTF-8, with prefixes of its own choice and no indentation. Input
// that is no document's normal form gives an [*Error] with the line, and w may
// then have received part of a document. Of the options, only [WithLimits] applies.
func Denormalize(w io.Writer, r io.Reader, options ...Option) error {
	o, err := newOptions(append(options[:len(options):len(options)], forFiles))
	if err != nil {
		return err
	}
	d := denormalizer{in: bufio.NewReaderSize(r, readSize), out: bufio.NewWriterSize(w, readSize), limits: *o.limits, names: map[string]bool{}}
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
	attributes []formRecord // of the next start record
	lastKey    []byte       // the last of those, up to its value
	tagSize    int
	rootSeen   bool
	tagOpen    bool // the last start tag still lacks its >
	afterText  bool
	names      map[string]bool // beyond ASCII, and known to be valid
}

type writtenElement struct {
	endRecord, tagName, defaultNamespace string
}

func (d *denormalizer) refuse(format string, args ...any) error {
	e := refusal(ErrNotNormalForm, "not a normal form: "+format, args...)
	e.Position = Position{Line: d.line, Column: 1}
	return e
}

func (d *denormalizer) overLimit(what string) error {
	e := refusal(ErrLimit, "%s than the limit", what)
	e.Position = Position{Line: d.line, Column: 1}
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
	r, ok := parseRecord(line)
	if !ok {
		return d.refuse("the record lacks a field")
	}
	if err := d.checkFields(r); err != nil {
		return err
	}
	switch {
	case r.isAttribute():
		return d.attribute(r, line)
	case r.isStart():
		return d.start(r, line)
	case r.isEnd():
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
	line, ok := bytes.CutSuffix(line, []byte(recordEnd))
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

func (d *denormalizer) attribute(r formRecord, line []byte) error {
	key := line[:len(line)-len(r.value)]
	s := newNamespace(string(r.namespace))
	switch {
	case s.uri == xmlURI || r.kind == 'A' && string(r.name) == "xmlns":
		return d.refuse("namespace declarations and xml: attributes have no record")
	case s.hasSpace && (s.hasCDATAWord || string(r.name) == "CDATA"):
		return d.refuse("a namespace name with a space makes the word CDATA ambiguous")
	case bytes.Compare(d.lastKey, key) >= 0:
		return d.refuse("attributes must be sorted, and each must differ from the last in name")
	}
	d.attributes, d.lastKey, d.tagSize = append(d.attributes, r), key, d.tagSize+len(line)
	return nil
}

func (d *denormalizer) start(r formRecord, line []byte) error {
	if d.rootSeen && len(d.open) == 0 {
		return d.refuse("there is a second root element")
	}
	if len(d.open) == d.limits.Depth {
		return d.overLimit("elements are nested deeper")
	}
	element := writtenElement{endRecord: map[byte]string{'(': ")", '[': "]"}[r.kind] + string(line[1:]), tagName: string(r.name)}
	if len(d.open) > 0 {
		element.defaultNamespace = d.open[len(d.open)-1].defaultNamespace
	}
	if string(r.namespace) == xmlURI {
		element.tagName = "xml:" + element.tagName
	}
	d.closeTag()
	d.write("<", element.tagName)
	if uri := string(r.namespace); uri != xmlURI && uri != element.defaultNamespace {
		element.defaultNamespace = uri
		d.write(` xmlns="`, escaper.Replace(uri), `"`)
	}
	prefixes := map[string]string{"": ""}
	for _, a := range d.attributes {
		prefix, declared := prefixes[string(a.namespace)]
		if !declared {
			prefix = fmt.Sprintf("n%d:", len(prefixes))
			prefixes[string(a.namespace)] = prefix
			d.write(" xmlns:", prefix[:len(prefix)-1], `="`, escaper.Replace(string(a.namespace)), `"`)
		}
		d.write(" ", prefix, string(a.name), `="`, escaper.Replace(string(a.value)), `"`)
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

func (d *denormalizer) instruction(r formRecord) error {
	target, data := string(r.name), string(r.value)
	switch {
	case target == signatureTarget || strings.EqualFold(target, "xml"):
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
