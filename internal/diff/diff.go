// Package diff finds the first difference between the forms of two
// documents, while it holds only a little of each.
package diff

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Difference is the first place where two forms differ.
type Difference struct {
	Path string // of the element that it is in
	A, B Excerpt
}

// An Excerpt is what one document has at a Difference. xoxa.Excerpt describes the fields.
type Excerpt struct {
	At                tape.Place
	Kind, Name, Value string
	Differing         rune // the first character that the other value lacks
	HasUnread         bool // Value shows a reference that was not expanded
}

// First returns the first difference, or nil. The result holds only if neither side has an Err.
func First(a, b *Side) *Difference {
	c := comparison{sides: [2]*Side{a, b}}
	return c.run()
}

// excerptSize is how many bytes of a value are shown on either side of a difference.
const excerptSize = 40

type comparison struct {
	sides     [2]*Side
	path      elementpath.Tracker
	namespace string // of the last start record, which the next is likely to share
}

func (c *comparison) enter(start form.Record) {
	if c.namespace != string(start.Namespace) {
		c.namespace = string(start.Namespace)
	}
	c.path.Start(c.namespace, start.Name[bytes.IndexByte(start.Name, ':')+1:]) // an outline has the prefix too
}

func (c *comparison) run() *Difference {
	a, b := c.sides[0], c.sides[1]
	for {
		if kindA, kindB := a.kind(), b.kind(); kindA == '-' && kindB == '-' {
			if d := c.compareText(); d != nil {
				return d
			}
			continue
		}
		atA, atB := a.position(), b.position()
		lineA, lineB := a.line(), b.line()
		if !bytes.Equal(lineA, lineB) {
			return c.describe([2][]byte{slices.Clone(lineA), slices.Clone(lineB)}, [2]tape.Place{atA, atB})
		}
		switch r, _ := form.ParseRecord(lineA); {
		case len(lineA) == 0:
			return nil
		case r.IsStart():
			c.enter(r)
		case r.IsEnd():
			c.path.End()
		}
	}
}

// compareText passes two text records of any length, unless they differ.
func (c *comparison) compareText() *Difference {
	a, b := c.sides[0], c.sides[1]
	a.skip(1)
	b.skip(1)
	var shared []byte // the end of what they have in common
	for {
		textA, textB := a.text(), b.text()
		same := commonPrefix(textA, textB)
		if same == 0 && len(textA)+len(textB) > 0 {
			break
		}
		if same == 0 {
			a.line()
			b.line()
			return nil
		}
		shared = append(shared, textA[max(0, same-2*excerptSize):same]...)
		shared = append(shared[:0], shared[max(0, len(shared)-2*excerptSize):]...)
		a.skip(same)
		b.skip(same)
	}
	var excerpts [2]Excerpt
	for i, side := range c.sides {
		excerpts[i] = Excerpt{At: side.position(), Kind: "text"}
		excerpts[i].show(side.appendText(slices.Clone(shared)), len(shared))
	}
	return &Difference{c.path.Path().String(), excerpts[0], excerpts[1]}
}

func commonPrefix(a, b []byte) int {
	n := min(len(a), len(b))
	if bytes.Equal(a[:n], b[:n]) {
		return n
	}
	n = 0
	for a[n] == b[n] {
		n++
	}
	return n
}

// show sets the excerpt's value to the part of value around the byte at.
func (e *Excerpt) show(value []byte, at int) {
	if marked, asRead, ok := bytes.Cut(value, []byte(form.ValueAsRead)); ok && at <= len(marked) {
		value = marked
	} else if ok {
		value, at = asRead, max(at-len(marked)-len(form.ValueAsRead), 0)
	}
	boundary := func(i int) int {
		for i = min(max(i, 0), len(value)); i > 0 && i < len(value) && !utf8.RuneStart(value[i]); {
			i--
		}
		return i
	}
	from, to := boundary(at-excerptSize), boundary(at+excerptSize)
	e.Value = strings.ReplaceAll(string(value[from:to]), form.MarkEdge, "")
	e.HasUnread = len(e.Value) < to-from
	e.Value = strings.ReplaceAll(e.Value, form.CarriageReturn, "\r")
	if r, size := utf8.DecodeRune(value[boundary(at):]); size > 0 && string(r) != form.MarkEdge {
		e.Differing = r
	}
	if from > 0 {
		e.Value = "…" + e.Value
	}
	if to < len(value) {
		e.Value += "…"
	}
}

// describe explains two records that are not both text, and differ.
func (c *comparison) describe(lines [2][]byte, at [2]tape.Place) *Difference {
	var records, owners [2]form.Record
	for i, side := range c.sides {
		records[i], _ = form.ParseRecord(lines[i])
		for owners[i] = records[i]; owners[i].IsAttribute(); {
			owners[i], _ = form.ParseRecord(side.line())
		}
	}
	sameElement := owners[0].IsStart() && owners[1].IsStart() && owners[0].ExpandedName() == owners[1].ExpandedName()
	if sameElement {
		c.enter(owners[0])
	} else {
		records = owners
	}

	var excerpts [2]Excerpt
	for i, r := range records {
		other, e := records[1-i], &excerpts[i]
		*e = Excerpt{At: at[i], Name: r.ExpandedName()}
		shared := 0
		if r.Kind == other.Kind && e.Name == other.ExpandedName() {
			shared = commonPrefix(r.Value, other.Value)
		} else if sameElement && other.IsAttribute() && (!r.IsAttribute() || bytes.Compare(lines[1-i], lines[i]) < 0) {
			e.Kind, e.Name = "no attribute", other.ExpandedName()
			continue
		}
		switch {
		case r.Kind == '-':
			e.Kind, e.Name, r.Value = "text", "", r.Name
		case r.Kind == '?' && strings.HasPrefix(e.Name, form.MarkEdge):
			e.Kind, e.Name = "unread entity", strings.Trim(e.Name, form.MarkEdge)
		case r.Kind == '?' && e.Name == form.CommentTarget:
			e.Kind, e.Name = "comment", ""
		case r.Kind == '?':
			e.Kind = "instruction"
		case r.IsAttribute():
			e.Kind = "attribute"
		case r.IsStart():
			e.Kind = "element"
		case r.IsEnd():
			e.Kind = "end of element"
		default:
			e.Kind = "end of document"
		}
		e.show(r.Value, shared)
	}
	return &Difference{c.path.Path().String(), excerpts[0], excerpts[1]}
}
