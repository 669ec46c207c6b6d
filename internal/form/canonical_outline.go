package form

import (
	"bytes"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

const (
	// CommentTarget makes a comment of a PI's record in an outline. No PI can have that target.
	CommentTarget = "!"
	// CarriageReturn stands for that character in an outline, where the real one
	// ends a record. No document can hold it.
	CarriageReturn = "\x01"
)

var outlineEscapes = escapes{'\r': CarriageReturn}

// An outline is a canonical form in the records of the normal form, which package
// diff can take apart. Two documents have the same outline just if they have the
// same canonical form. Names have their prefixes, and declarations are attributes.
type outline struct {
	Output
	canonical Canonical // only chooses what a tag has
	inText    bool
}

func (o *outline) Reset() tape.Detail {
	o.reset()
	o.inText = false
	return o.canonical.Reset()
}

func (o *outline) Text(text []byte) {
	if !o.inText && len(text) > 0 {
		o.begin('-')
		o.inText = true
	}
	writeEscaped(&o.Output, text, &outlineEscapes)
}

func (o *outline) EndText() bool {
	if o.inText {
		o.buffer, o.inText = append(o.buffer, RecordEnd...), false
	}
	return false
}

func (o *outline) begin(kind byte) {
	o.EndText()
	o.makeRoom()
	o.buffer = append(o.buffer, kind)
}

func (o *outline) pair(kind byte, name []byte, separator string, value []byte) {
	o.begin(kind)
	o.buffer = append(append(o.buffer, name...), separator...)
	writeEscaped(&o.Output, value, &outlineEscapes)
	o.buffer = append(o.buffer, RecordEnd...)
}

func (o *outline) Start(tag *names.Tag) *fault.Error {
	c := &o.canonical
	defer func() { clear(c.attributes) }() // they point into a tape, which C may free
	if err := c.enter(tag); err != nil {
		return err
	}
	var records []attributeRecord
	for _, d := range c.declarations {
		records = append(records, attributeRecord{bytes.TrimSuffix([]byte("xmlns:"+d.prefix), []byte(":")), []byte(d.uri)})
	}
	for _, a := range c.attributes {
		records = append(records, attributeRecord{appendWritten(nil, a.Name), a.Value})
	}
	slices.SortFunc(records, func(a, b attributeRecord) int { return bytes.Compare(a.key, b.key) })
	for _, r := range records {
		o.pair('A', r.key, " CDATA ", r.value)
	}
	o.element(tag.Name, '(', '[')
	return nil
}

func (o *outline) End(element names.Name, _ []names.Binding) {
	o.element(element, ')', ']')
	o.canonical.leave()
}

func (o *outline) element(name names.Name, plain, inNamespace byte) {
	if name.Space == nil {
		o.begin(plain)
	} else {
		o.begin(inNamespace)
		writeEscaped(&o.Output, name.Space.URI, &outlineEscapes)
		o.buffer = append(o.buffer, ' ')
	}
	o.buffer = append(appendWritten(o.buffer, name), RecordEnd...)
}

func (o *outline) Instruction(target, data []byte) { o.pair('?', target, " ", data) }

func (o *outline) Comment(text []byte) {
	if o.canonical.method.Comments {
		o.pair('?', []byte(CommentTarget), " ", text)
	}
}

func (*outline) Unread(_, _ string) {}
