package dtd

import (
	"strings"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// Limits bound Table.Nested and Table.MostAttributes.
type Limits struct{ NestedEntities, DeclaredAttributes int }

// A Log follows a tape's records about declarations and references, to learn what Expat has left out.
type Log struct {
	Table
	Limits Limits
	// Unread has each of the first maxUnread entities that were not expanded, once.
	Unread []Unread

	listed      map[string]bool
	missingPart string // the system identifier of the first parameter entity that was not loaded
	open        []openEntity
	dtdRead     bool
	source      []byte // the last start tag as it was written, or the slices of that so far
}

// An Unread is an entity that the document refers to, and that was not expanded.
// xoxa.Unread describes the fields.
type Unread struct {
	Reference            string
	SystemID, MissingDTD string
	At                   tape.Place
}

const maxUnread = 1000

// An openEntity is an external entity whose handler is running.
type openEntity struct {
	sigil, systemID string
	at              tape.Position // of the reference
}

// Entity returns the system identifier of the external entity that events now come from, or "".
func (l *Log) Entity() string {
	if len(l.open) == 0 {
		return ""
	}
	return l.open[len(l.open)-1].systemID
}

// LacksDTD reports whether the document names an external DTD that was not read.
func (l *Log) LacksDTD() bool { return l.External && !l.dtdRead }

// AttributeLists returns the attribute-list declarations of a parser without
// handlers. It reports false unless they are short, and are all of the DTD that
// bears on content. Expat counts entities and loaded files towards its limit on
// amplification, so those need one parser to see the whole document.
func (l *Log) AttributeLists() (declarations string, ok bool) {
	ok = len(l.entities) == 0 && !l.ignoring && !l.dtdRead && len(l.attributeLists) <= maxAttributeLists
	return string(l.attributeLists), ok
}

// Read takes a record, and returns the references that it shows to be unread.
// at is the current position. The end of an entity sets it back to the reference.
func (l *Log) Read(r *tape.Record, at *tape.Position) (unread []string, err *fault.Error) {
	reference := func() string { return string(r.Fields[0]) + string(r.Fields[1]) }
	switch r.Kind {
	case tape.Markup:
		unread = l.Token(r.Fields[0])
	case tape.SourceFollows:
		l.source = l.source[:0]
	case tape.TagSource:
		l.source = append(l.source, r.Fields[0]...)
		if len(r.Fields[0]) == 0 {
			unread = l.Undeclared(l.source)
		}
	case tape.Doctype:
		l.Present, l.External, l.dtdSystemID = true, len(r.Fields[0]) > 0, string(r.Fields[1])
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
			return nil, fault.New(fault.Unreliable, "SetDefaultHandler has kept %.80s; from being expanded; use SetDefaultHandlerExpand", reference())
		}
		unread = []string{reference()}
	case tape.EntityOpened:
		l.open = append(l.open, openEntity{string(r.Fields[0]), string(r.Fields[1]), *at})
	case tape.EntityRead, tape.EntityDeclined:
		unread = l.closeEntity(r.Kind == tape.EntityRead, at)
	case tape.Suspended:
		if l.mayLoseText(string(r.Fields[0])) {
			return nil, fault.New(fault.Unreliable, "the parser was suspended inside an entity, where Expat can lose text")
		}
	}
	for _, reference := range unread {
		l.list(reference, *at)
	}
	return unread, l.checkLimits()
}

func (l *Log) list(reference string, at tape.Position) {
	l.NoteUnread(reference)
	if l.listed[reference] || len(l.Unread) == maxUnread {
		return
	}
	if l.listed == nil {
		l.listed = map[string]bool{}
	}
	u := Unread{Reference: reference, SystemID: l.SystemID(reference), At: tape.Place{Position: at, Entity: l.Entity()}}
	if e := l.entities[reference]; e == nil || e.ignored {
		if u.MissingDTD = l.missingPart; u.MissingDTD == "" && l.LacksDTD() {
			u.MissingDTD = l.dtdSystemID
		}
	}
	if reference[0] == '%' && l.missingPart == "" {
		l.missingPart = u.SystemID
	}
	l.Unread, l.listed[reference] = append(l.Unread, u), true
}

// mayLoseText reports whether a suspension at this reference is unsafe (note 23).
// Plain text is safe. The tap spells only ASCII names, so any other may be unsafe.
func (l *Log) mayLoseText(reference string) bool {
	return l.HasStructure(reference) || strings.Contains(reference, "\x80") || reference[0] == '%' && l.IsInternal(reference)
}

func (l *Log) checkLimits() *fault.Error {
	switch {
	case l.Nested > l.Limits.NestedEntities:
		return fault.New(fault.Limit, "more than the limit of %d entities refer to other entities", l.Limits.NestedEntities)
	case l.MostAttributes > l.Limits.DeclaredAttributes:
		return fault.New(fault.Limit, "more than the limit of %d attributes are declared for one element", l.Limits.DeclaredAttributes)
	}
	return nil
}

func (l *Log) closeEntity(wasRead bool, at *tape.Position) (unread []string) {
	if len(l.open) == 0 { // its handler has reset the parser
		return nil
	}
	closed := l.open[len(l.open)-1]
	l.open, *at = l.open[:len(l.open)-1], closed.at
	switch reference := l.WithSystemID(closed.sigil, closed.systemID); {
	case reference == "" && closed.sigil == "%": // the external DTD, which has no name
		l.dtdRead = l.dtdRead || wasRead
	case wasRead:
		l.NoteRead(reference)
	case reference == "": // handlers were changed in the middle of its declaration
		return []string{closed.sigil + closed.systemID}
	default:
		return []string{reference}
	}
	return nil
}
