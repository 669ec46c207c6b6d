package xoxa

import (
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Unread is an entity that the document refers to and that was not expanded:
// it is external and was not loaded, or its declaration was not read. Digests
// and signatures do not cover its content.
//
// Each entity is listed once, and at most the first 1,000 are.
type Unread struct {
	// Name is the entity's name, without & or %.
	Name string
	// IsParameter marks a parameter entity. Expat ignores the declarations after an unread one.
	IsParameter bool
	// SystemID is where the entity is declared to be, if that is known.
	SystemID string
	// Position is that of the first reference, or of the tag or literal that holds it.
	Position
}

// String returns a reference to the entity, such as "&name;".
func (u Unread) String() string {
	if u.IsParameter {
		return "%" + u.Name + ";"
	}
	return "&" + u.Name + ";"
}

const maxUnread = 1000

// An entityLog follows declarations and references, to learn what Expat left out.
type entityLog struct {
	dtd.Table
	unread  []Unread
	listed  map[string]bool
	open    []openEntity
	dtdRead bool
	source  []byte // the slices so far of a start tag
}

// An openEntity is an external entity whose handler is running.
type openEntity struct {
	sigil, systemID string
	at              tape.Position
}

// entity returns the system identifier of the entity that events now come from.
func (l *entityLog) entity() string {
	if len(l.open) == 0 {
		return ""
	}
	return l.open[len(l.open)-1].systemID
}

// entityEvent takes a record about the DTD or an entity.
func (d *digester) entityEvent(r *tape.Record) *Error {
	l := &d.entities
	reference := func() string { return string(r.Fields[0]) + string(r.Fields[1]) }
	switch r.Kind {
	case tape.Markup:
		for _, unread := range l.Token(r.Fields[0]) {
			d.skip(unread)
		}
	case tape.TagSource:
		if l.source = append(l.source, r.Fields[0]...); len(r.Fields[0]) == 0 {
			for _, unread := range l.Undeclared(l.source) {
				d.listUnread(unread)
			}
			l.source = l.source[:0]
		}
	case tape.Doctype:
		l.Present, l.External = true, len(r.Fields[0]) > 0
	case tape.ElementContent:
		l.DeclareElementContent(string(r.Fields[0]))
	case tape.AttributeDeclared:
		l.DeclareAttribute(string(r.Fields[0]))
	case tape.InternalEntity:
		l.DeclareInternal(reference(), string(r.Fields[2]))
	case tape.ExternalEntity:
		l.DeclareExternal(reference(), string(r.Fields[2]))
	case tape.Skipped, tape.NotExpanded:
		if r.Kind == tape.NotExpanded && l.IsInternal(reference()) { // note 7
			return refusal(ErrUnreliable, "SetDefaultHandler has kept %.80s; from being expanded; use SetDefaultHandlerExpand", reference())
		}
		d.skip(reference())
	case tape.EntityOpened:
		l.open = append(l.open, openEntity{string(r.Fields[0]), string(r.Fields[1]), d.at})
	case tape.EntityRead, tape.EntityDeclined:
		d.closeEntity(r.Kind == tape.EntityRead)
	case tape.Suspended:
		// The tap spells only ASCII names. Plain text is safe from note 23.
		if name := string(r.Fields[0]); l.HasStructure(name) || strings.Contains(name, "\x80") || name[0] == '%' && l.IsInternal(name) {
			return refusal(ErrUnreliable, "the parser was suspended inside an entity, where Expat can lose text")
		}
	}
	if l.Nested > d.limits.NestedEntities {
		return refusal(ErrLimit, "more than the limit of %d entities refer to other entities", d.limits.NestedEntities)
	}
	if l.MostAttributes > d.limits.DeclaredAttributes {
		return refusal(ErrLimit, "more than the limit of %d attributes are declared for one element", d.limits.DeclaredAttributes)
	}
	return nil
}

func (d *digester) closeEntity(wasRead bool) {
	l := &d.entities
	if len(l.open) == 0 { // its handler reset the parser
		return
	}
	closed := l.open[len(l.open)-1]
	l.open, d.at = l.open[:len(l.open)-1], closed.at
	switch reference := l.WithSystemID(closed.sigil, closed.systemID); {
	case reference == "" && closed.sigil == "%":
		l.dtdRead = l.dtdRead || wasRead
	case wasRead:
		l.Read(reference)
	case reference == "": // handlers changed in the middle of its declaration
		d.skip(closed.sigil + closed.systemID)
	default:
		d.skip(reference)
	}
}

// skip takes a reference that stands where a record can.
func (d *digester) skip(reference string) {
	d.listUnread(reference)
	if d.esis != nil {
		d.esis.record('X', []byte(strings.TrimPrefix(reference, "&")))
	}
}

func (d *digester) listUnread(reference string) {
	l := &d.entities
	l.Unread(reference)
	if l.listed[reference] || len(l.unread) == maxUnread {
		return
	}
	if l.listed == nil {
		l.listed = map[string]bool{}
	}
	l.listed[reference] = true
	l.unread = append(l.unread, Unread{
		Name: reference[1:], IsParameter: reference[0] == '%', SystemID: l.SystemID(reference), Position: d.position(),
	})
}
