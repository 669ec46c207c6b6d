package events

import "github.com/xoxa-xml/xoxa/internal/tape"

// An Unread is an entity that the document refers to, and that was not expanded.
type Unread struct {
	Reference string // "&name" or "%name"
	SystemID  string // if the entity is declared to be external
	At        tape.Place
}

const maxUnread = 1000

// An unreadList has each of the first maxUnread entities once.
type unreadList struct {
	list   []Unread
	listed map[string]bool
}

// Unread lists the entities so far that were not expanded.
func (s *Stream) Unread() []Unread { return s.unread.list }

// entityEvent takes a record about the DTD or an entity.
func (s *Stream) entityEvent(r *tape.Record) error {
	references, err := s.entities.Read(r, &s.at)
	for _, reference := range references {
		s.listUnread(reference)
		if r.Kind != tape.TagSource { // inside a tag, no form has a place for it
			for _, f := range s.forms {
				f.Unread(reference)
			}
		}
	}
	return s.here(err)
}

func (s *Stream) listUnread(reference string) {
	u := &s.unread
	if u.listed[reference] || len(u.list) == maxUnread {
		return
	}
	if u.listed == nil {
		u.listed = map[string]bool{}
	}
	u.listed[reference] = true
	u.list = append(u.list, Unread{Reference: reference, SystemID: s.entities.SystemID(reference), At: s.place()})
}
