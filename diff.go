package xoxa

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
)

// A Difference is the first place where two normal forms differ.
type Difference struct {
	// Path is the element that the difference is in, such as /feed/entry[3].
	Path string
	A, B Excerpt
}

// An Excerpt is what one document has at a [Difference].
type Excerpt struct {
	// Position is that of the tag, PI or line of text.
	Position
	// Kind is "text", "attribute", "no attribute", "element", "end of element",
	// "instruction" or "end of document".
	Kind string
	// Name is the attribute's or element's, as {namespace}name if it has a
	// namespace, or the instruction's target.
	Name string
	// Value is the normalized text, attribute value or data. A long one is cut
	// to the part around the difference, with "…" at each cut.
	Value string

	differing rune // the first character that the other value lacks
}

// String describes the excerpt, with invisible characters escaped.
func (e Excerpt) String() string {
	text := e.Kind
	if quoted := fmt.Sprintf("%q", e.Name); e.Name != "" {
		text += " " + quoted[1:len(quoted)-1]
	}
	if e.Kind == "text" || e.Kind == "attribute" || e.Kind == "instruction" {
		text += fmt.Sprintf(" %q", e.Value)
	}
	if e.differing >= utf8.RuneSelf { // it may look just like the other
		text += fmt.Sprintf(" (differs at %U)", e.differing)
	}
	return text
}

// A DiffError is a fault in one of the documents given to [Diff].
type DiffError struct {
	InB bool // and not in a
	Err error
}

func (e *DiffError) Error() string {
	if e.InB {
		return "second document: " + e.Err.Error()
	}
	return "first document: " + e.Err.Error()
}

// Unwrap returns e.Err.
func (e *DiffError) Unwrap() error { return e.Err }

// WithDiffSides gives [Diff] options for only its first document, and for only its second.
func WithDiffSides(a, b []Option) Option {
	return func(o *options) { o.sides = [2][]Option{a, b} }
}

// Diff returns the first difference between the normal forms of two documents,
// or nil if there is none. It reads both as far as that, with the settings of [Sum].
func Diff(a, b io.Reader, options ...Option) (*Difference, error) {
	o, err := newOptions(options)
	if err != nil {
		return nil, err
	}
	var c comparison
	for i, r := range []io.Reader{a, b} {
		if c.sides[i], err = newFormStream(r, slices.Concat(options, o.sides[i])); err != nil {
			return nil, err
		}
		defer c.sides[i].parser.Close()
	}
	difference := c.run()
	for i, side := range c.sides {
		if side.starved && side.err != io.EOF {
			return nil, &DiffError{InB: i == 1, Err: side.err}
		}
	}
	return difference, nil
}

// excerptSize is how many bytes of a value are shown on either side of a difference.
const excerptSize = 40

type comparison struct {
	sides [2]*formStream
	path  elementpath.Tracker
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
			return c.describe([2][]byte{lineA, lineB}, [2]Position{atA, atB})
		}
		switch r, _ := parseRecord(lineA); {
		case len(lineA) == 0:
			return nil
		case r.isStart():
			c.path.Start(r.name)
		case r.isEnd():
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
		excerpts[i] = Excerpt{Position: side.position(), Kind: "text"}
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
	boundary := func(i int) int {
		for i = min(max(i, 0), len(value)); i > 0 && i < len(value) && !utf8.RuneStart(value[i]); {
			i--
		}
		return i
	}
	from, to := boundary(at-excerptSize), boundary(at+excerptSize)
	e.Value = string(value[from:to])
	if r, size := utf8.DecodeRune(value[boundary(at):]); size > 0 {
		e.differing = r
	}
	if from > 0 {
		e.Value = "…" + e.Value
	}
	if to < len(value) {
		e.Value += "…"
	}
}

// describe explains two records that are not both text, and differ.
func (c *comparison) describe(lines [2][]byte, at [2]Position) *Difference {
	var records, owners [2]formRecord
	for i, side := range c.sides {
		records[i], _ = parseRecord(lines[i])
		for owners[i] = records[i]; owners[i].isAttribute(); {
			owners[i], _ = parseRecord(side.line())
		}
	}
	sameElement := owners[0].isStart() && owners[1].isStart() && owners[0].expandedName() == owners[1].expandedName()
	if sameElement {
		c.path.Start(owners[0].name)
	} else {
		records = owners
	}

	var excerpts [2]Excerpt
	for i, r := range records {
		other, e := records[1-i], &excerpts[i]
		*e = Excerpt{Position: at[i], Name: r.expandedName()}
		shared := 0
		if r.kind == other.kind && e.Name == other.expandedName() {
			shared = commonPrefix(r.value, other.value)
		} else if sameElement && other.isAttribute() && (!r.isAttribute() || bytes.Compare(lines[1-i], lines[i]) < 0) {
			e.Kind, e.Name = "no attribute", other.expandedName()
			continue
		}
		switch {
		case r.kind == '-':
			e.Kind, e.Name, r.value = "text", "", r.name
		case r.kind == '?':
			e.Kind = "instruction"
		case r.isAttribute():
			e.Kind = "attribute"
		case r.isStart():
			e.Kind = "element"
		case r.isEnd():
			e.Kind = "end of element"
		default:
			e.Kind = "end of document"
		}
		e.show(r.value, shared)
	}
	return &Difference{c.path.Path().String(), excerpts[0], excerpts[1]}
}
