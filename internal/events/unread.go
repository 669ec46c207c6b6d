package events

import (
	"slices"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Unread lists the entities so far that were not expanded.
func (s *Stream) Unread() []dtd.Unread { return s.entities.Unread }

// entityEvent takes a record about the DTD or an entity.
func (s *Stream) entityEvent(r *tape.Record) error {
	if r.Kind == tape.TagSource && len(r.Fields[0]) == 0 {
		return s.endSource(r)
	}
	references, err := s.entities.Read(r, &s.at)
	for _, reference := range references {
		for _, f := range s.forms {
			f.Unread(reference, s.entities.SystemID(reference))
		}
	}
	if err != nil {
		return s.here(err)
	}
	return s.refuseUnread()
}

// A heldTag is a start tag that waits for its source, which follows it on the
// tape. Only a form that marks unread content needs tags to wait.
type heldTag struct {
	awaited bool // tape.SourceFollows has come
	record  tape.Record
}

// hold copies the record, since its source may be on the next tape.
func (h *heldTag) hold(r *tape.Record) {
	h.record = tape.Record{Kind: r.Kind, Fields: h.record.Fields[:0]}
	for _, field := range r.Fields {
		h.record.Fields = append(h.record.Fields, slices.Clone(field))
		last := &h.record.Fields[len(h.record.Fields)-1]
		*last = slices.Grow(*last, tape.Slack)
	}
}

// endSource takes the record that ends a tag's source, and starts the held tag if
// there is one. What is missing from a tag has no record of its own in a form.
func (s *Stream) endSource(r *tape.Record) error {
	isHeld := s.held.awaited
	if s.held.awaited = false; isHeld {
		if err := s.readTag(&s.held.record); err != nil {
			return err
		}
	}
	if s.ignorer != nil {
		s.giveKeptSource()
	}
	if _, err := s.entities.Read(r, &s.at); err != nil {
		return s.here(err)
	}
	if err := s.refuseUnread(); err != nil || !isHeld {
		return err
	}
	s.tag.Marked = s.entities.MarkedValues(s.held.record.Fields)
	defer func() { s.tag.Marked = nil }()
	return s.passTag()
}
