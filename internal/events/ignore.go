package events

import (
	"bytes"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// An ignorer removes elements and attributes from a stream. The forms, the
// watchers and the list of unread entities never hear of them. The scope and the
// path do, so that names resolve and steps count as in the original document.
type ignorer struct {
	selectors []elementpath.Selector
	matched   []bool // for each selector

	open int // how many of the open elements are removed, or inside a removed one

	// These describe the last start tag, whose source may still be to come.
	tagIsRemoved bool
	attributes   []int // the indexes of the selectors for attributes of this element
	source       []byte
}

// Unmatched returns the paths to ignore that have matched nothing so far.
func (s *Stream) Unmatched() (paths []string) {
	if s.ignorer == nil {
		return nil
	}
	for i, selector := range s.ignorer.selectors {
		if !s.ignorer.matched[i] && !slices.Contains(paths, selector.Text) {
			paths = append(paths, selector.Text)
		}
	}
	return paths
}

// filteredEvent passes a record on to event, unless it belongs to a removed element.
func (s *Stream) filteredEvent(r *tape.Record) error {
	if r.Kind == tape.TagSource && len(r.Fields[0]) > 0 { // it waits for giveKeptSource
		s.ignorer.source = append(s.ignorer.source, r.Fields[0]...)
		return nil
	}
	if s.ignorer.open == 0 {
		return s.event(r)
	}
	switch r.Kind {
	case tape.Text, tape.Instruction, tape.Comment, tape.Markup, tape.Skipped, tape.NotExpanded:
		return nil
	case tape.End:
		s.ignorer.open--
		s.scope.Leave()
		s.path.End()
		return nil
	case tape.EntityDeclined: // nothing that counts is missing
		r.Kind = tape.EntityRead
	}
	return s.event(r)
}

// filterTag takes the ignored attributes out of a tag, and notes whether the
// whole element is removed. The path must have entered the element.
func (g *ignorer) filterTag(tag *names.Tag, path *elementpath.Tracker) error {
	g.tagIsRemoved, g.attributes = g.open > 0, g.attributes[:0]
	for i := range g.selectors {
		switch selector := &g.selectors[i]; {
		case !selector.Enter(path):
		case selector.Attribute != "":
			g.attributes = append(g.attributes, i)
		case path.Depth() == 1:
			return fault.New(fault.NoForm, "the path %s would ignore the root element, and leave no document", selector.Text)
		default:
			g.matched[i], g.tagIsRemoved = true, true
		}
	}
	if len(g.attributes) > 0 {
		tag.Attributes = slices.DeleteFunc(tag.Attributes, func(a names.Attribute) bool { return g.removesAttribute(a.Local) })
	}
	if g.tagIsRemoved {
		g.open++
	}
	return nil
}

// removesAttribute reports whether the last start tag loses its attributes of that local name.
func (g *ignorer) removesAttribute(local []byte) (removes bool) {
	for _, i := range g.attributes {
		if name := g.selectors[i].Attribute; name == "*" || name == string(local) {
			g.matched[i], removes = true, true
		}
	}
	return removes
}

// giveKeptSource shows the log of entities the last start tag as it was written,
// but with blanks for the removed values. So a reference in them is not found.
func (s *Stream) giveKeptSource() {
	g := s.ignorer
	source := g.source
	if g.source = g.source[:0]; g.tagIsRemoved || len(source) == 0 {
		return
	}
	// Expat has accepted the tag, so its quotes stand around the values and nowhere else.
	for rest := source; bytes.ContainsAny(rest, `"'`); {
		opening := bytes.IndexAny(rest, `"'`)
		name := bytes.TrimRight(rest[:opening], "= \t\r\n")
		name = name[bytes.LastIndexAny(name, " \t\r\n")+1:]
		var value []byte
		value, rest, _ = bytes.Cut(rest[opening+1:], rest[opening:opening+1])

		prefix, _, _ := bytes.Cut(name, []byte(":"))
		if string(prefix) != "xmlns" && g.removesAttribute(name[bytes.IndexByte(name, ':')+1:]) {
			for i := range value {
				value[i] = ' '
			}
		}
	}
	_, _ = s.entities.Read(&tape.Record{Kind: tape.TagSource, Fields: [][]byte{source}}, &s.at) // a slice is only stored
}
