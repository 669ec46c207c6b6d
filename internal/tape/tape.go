// Package tape reads the flat buffers of events that the tap writes.
//
// A record begins with its Kind. End has nothing more, Text has one field, and
// every other kind has a count and then that many fields. A field is a length
// and that many bytes. Counts and lengths are 32 bits, in the machine's order.
// No record spans two tapes, and text is cut only between characters.
package tape

import "encoding/binary"

// Kind is a record's first byte. The comments list the fields. A sigil is "&"
// for a general entity and "%" for a parameter entity.
type Kind byte

// The same letters as enum xoxa_record in C.
const (
	Text              Kind = '-' // text
	End               Kind = ')'
	PlainStart        Kind = '(' // name, then names and values; no colon in a name, and no xmlns
	QualifiedStart    Kind = '[' // name, then names and values, as written
	ExpandedStart     Kind = '{' // separator and triplet flag, name, then names and values, as Expat's namespace mode gives them
	Binding           Kind = 'M' // prefix, URI; for the next ExpandedStart
	Instruction       Kind = '?' // target, data; inside the DTD, an empty third
	Comment           Kind = '!' // text, if Verbatim; inside the DTD, an empty second
	Located           Kind = '@' // the Position of what follows
	Markup            Kind = '<' // a token that no handler took
	SourceFollows     Kind = '^' // nothing; the next start tag will have a TagSource
	TagSource         Kind = '&' // a slice of the last start tag as written; an empty one ends it
	Doctype           Kind = 'D' // "SYSTEM" if there is an external DTD, and its system identifier
	ElementContent    Kind = '=' // the name of an element that is declared to hold only elements
	AttributeDeclared Kind = 'A' // the element's name
	InternalEntity    Kind = 'I' // sigil, name, value
	ExternalEntity    Kind = 'E' // sigil, name, system identifier
	Skipped           Kind = 'X' // sigil, name
	NotExpanded       Kind = 'x' // sigil, name; skipped while expansion was off
	EntityOpened      Kind = 'O' // sigil, system identifier
	EntityRead        Kind = 'R'
	EntityDeclined    Kind = 'U'
	Suspended         Kind = 'S' // sigil and name of the reference at which the parser was suspended
)

const (
	// LengthSize is the size of a length or count.
	LengthSize = 4
	// HeaderSize is the size of a kind with its length or count.
	HeaderSize = 1 + LengthSize
	// LocatedSize is the size of a Located record.
	LocatedSize = HeaderSize + LengthSize + 4*8
	// Slack is the capacity that every tape has beyond its length.
	Slack = 64
)

// Detail asks the tap to record more than a digest needs.
type Detail uint

// The same bits as enum xoxa_detail in C.
const (
	Verbatim       Detail = 1 << iota // all blank text, and what comments say
	LocateStarts                      // a position for every start tag
	LocateAll                         // and for all text, every comment and every end tag
	PromptDTD                         // drain before Expat can use a declared entity
	EverySource                       // the source of each tag whose values may lack something, by default too
	LocateExpanded                    // a position for every ExpandedStart
)

// Outcome is how a document ended.
type Outcome int

// The same order as enum xoxa_outcome in C.
const (
	Open Outcome = iota
	Complete
	Failed
	Aborted
	NotFinal
	EntityUnfinished
	EntityOutOfOrder
	TooDeep
	NoMemory
	Interrupted
)

// Position is an event's place in its input. Line counts from 1, and Column from 0.
type Position struct {
	Line, Column, Offset, Length int64
}

// A Place is a Position together with the input that it is in.
type Place struct {
	Position
	Entity string // an external entity's system identifier, or "" for the document itself
}

// Ending says how a document ended, and for Failed and TooDeep, where.
type Ending struct {
	Outcome Outcome
	Code    int // Expat's, with Failed
	At      Position
}

// ParsePosition decodes the field of a Located record.
func ParsePosition(field []byte) Position {
	word := func(i int) int64 { return int64(binary.NativeEndian.Uint64(field[8*i:])) }
	return Position{Line: word(0), Column: word(1), Offset: word(2), Length: word(3)}
}

// Length reads the length or count that t begins with.
func Length(t []byte) int { return int(binary.NativeEndian.Uint32(t)) }

// Field splits off the field that t begins with.
func Field(t []byte) (field, rest []byte) {
	end := LengthSize + Length(t)
	return t[LengthSize:end], t[end:]
}

// A Record is one event. Its fields point into the tape.
type Record struct {
	Kind   Kind
	Fields [][]byte
}

// Read fills r with the record that t begins with, and returns the rest of t.
func (r *Record) Read(t []byte) (rest []byte) {
	r.Kind, r.Fields, t = Kind(t[0]), r.Fields[:0], t[1:]
	count := 0
	switch r.Kind {
	case End:
	case Text:
		count = 1
	default:
		count, t = Length(t), t[LengthSize:]
	}
	for range count {
		var field []byte
		field, t = Field(t)
		r.Fields = append(r.Fields, field)
	}
	return t
}
