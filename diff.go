package xoxa

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/xoxa-xml/xoxa/internal/diff"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A Difference is the first place where two forms differ.
type Difference struct {
	// Path is the element that the difference is in, such as /feed/entry[3]. Its
	// numbers do not count the elements that [WithIgnored] has left out.
	Path string
	A, B Excerpt
}

// An Excerpt is what one document has at a [Difference].
type Excerpt struct {
	// Position is that of the tag, PI or line of text.
	Position
	// Kind is "text", "attribute", "no attribute", "element", "end of element",
	// "instruction", "comment", "unread entity" (a parameter entity) or "end of document".
	Kind string
	// Name is the attribute's or element's, as {namespace}name if it has a
	// namespace, or the instruction's target, or the reference to the entity.
	// In a canonical form, names have their prefixes, an attribute's is just as
	// written, and a namespace declaration is an attribute.
	Name string
	// Value is the normalized text, attribute value or data. A long one is cut
	// to the part around the difference, with "…" at each cut. An entity
	// that was not read stands in it as its reference.
	Value string

	differing rune // the first character that the other value lacks
	hasUnread bool
}

// String describes the excerpt, with invisible characters escaped.
func (e Excerpt) String() string {
	text := e.Kind
	if e.Kind == "unread entity" { // which has its system identifier quoted already
		text += " " + e.Name
	} else if quoted := fmt.Sprintf("%q", e.Name); e.Name != "" {
		text += " " + quoted[1:len(quoted)-1]
	}
	if e.Kind == "text" || e.Kind == "attribute" || e.Kind == "instruction" || e.Kind == "comment" {
		text += fmt.Sprintf(" %q", e.Value)
	}
	if e.differing >= utf8.RuneSelf { // it may look just like the other
		text += fmt.Sprintf(" (differs at %U)", e.differing)
	}
	if e.hasUnread { // it may look just like text
		text += " (with an unread entity)"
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
	return func(o *options) { o.diffSides = [2][]Option{a, b} }
}

// Diff returns the first difference between the normal forms of two documents,
// or nil if there is none. It reads both as far as that, with the settings of [Sum].
// [WithForm] chooses another form, which must be the same for both.
//
// Unread content counts too: it is a difference unless both documents have the
// same reference at the same place. A [WithUnreadHandler] hears of the entities
// in the part that was parsed, also if there is a difference.
//
// Diff may call the readers from another goroutine, but only while it waits for them.
func Diff(a, b io.Reader, options ...Option) (*Difference, error) {
	o, err := newOptions(options)
	if err != nil {
		return nil, err
	}
	// A path need only match in one document, so Diff itself tells the handlers that both share.
	shared := append(slices.Clip(options), withoutUnmatchedHandlers)
	var sides [2]diff.Side
	var parsers [2]*Parser
	for i, r := range []io.Reader{a, b} {
		own := []Option{WithAlgorithms(), watch.Attach[Option](&sides[i])}
		p, err := newFileParser(slices.Concat(shared, o.diffSides[i], own), plumbing{digestOnly: true, inline: true, watchesMarked: true})
		if err != nil {
			return nil, err
		}
		defer p.Close()
		defer sides[i].Parser.Cancel()
		if i == 1 && p.document.options.form != parsers[0].document.options.form {
			return nil, errors.New("two documents can be compared only in the same form")
		}
		parsers[i], p.input.Source.Reader, sides[i].Parser.Step = p, r, p.step
	}
	found := diff.First(&sides[0], &sides[1])
	for i := range sides {
		if err := sides[i].Err(); err != nil {
			return nil, &DiffError{InB: i == 1, Err: err}
		}
	}
	if found == nil {
		for _, path := range parsers[0].document.result.unmatched {
			if slices.Contains(parsers[1].document.result.unmatched, path) {
				o.reportUnmatched(path)
			}
		}
		return nil, nil
	}
	for i, p := range parsers {
		sides[i].Parser.Cancel()
		p.document.reportUnread(p.Unread())
	}
	return &Difference{found.Path, publicExcerpt(found.A), publicExcerpt(found.B)}, nil
}

func withoutUnmatchedHandlers(o *options) { o.onUnmatched = nil }

func publicExcerpt(e diff.Excerpt) Excerpt {
	return Excerpt{Position: positionOf(e.At), Kind: e.Kind, Name: e.Name, Value: e.Value, differing: e.Differing, hasUnread: e.HasUnread}
}
