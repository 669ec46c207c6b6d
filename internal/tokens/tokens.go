// Package tokens turns tapes into the tokens of encoding/xml.
package tokens

import (
	"encoding/xml"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/pull"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Reader makes tokens of the tapes that it receives.
type Reader struct {
	// Parser's step parses more of the document, and so has Receive called. It
	// returns io.EOF at the end of a whole document.
	Parser pull.Coroutine
	// OnUnread gets the list of unread entities each time that has grown, before
	// the token that lacks the newest. An error from it takes that token's place.
	OnUnread func([]dtd.Unread) error

	err      error // from the parser, to follow the last token
	refusal  error // from OnUnread
	dropping bool  // nobody wants more tokens

	// The stream has a log too, but may be behind on another goroutine, or have refused the document.
	entities     dtd.Log
	at           tape.Position
	awaitsSource bool      // the next start tag may lack something, which its source will show
	suspect      xml.Token // that tag, until then

	tapes, rest []byte // copies of the tapes since the last read, and what is left of them
	record      tape.Record
	text        []byte      // gathered from several records
	held        []xml.Token // what interrupted that text
	released    []xml.Token

	open   []*knownName
	names  map[string]*knownName
	recent [256]*knownName // of those, by a hash that is quicker than the map's
	attrs  []xml.Attr      // one allocation serves many tags

	shortText   [128]byte
	shortTokens [128]xml.Token
}

// A knownName has its tokens ready, since making an interface value allocates.
type knownName struct {
	qualified  string
	name       xml.Name
	start, end xml.Token
}

const maxKnownNames = 4096

// maxHeld is how much tape may wait to become tokens, before the parser must.
const maxHeld = 4 << 20

// Receive takes a tape, which must have been recorded with tape.Verbatim. It
// reports false if the parse should be aborted.
func (tr *Reader) Receive(t []byte) (goOn bool) {
	if len(tr.tapes) > maxHeld && !tr.Parser.Pause() {
		return false
	}
	if !tr.dropping {
		tr.tapes = append(tr.tapes, t...)
	}
	return true
}

// Token returns the next token, or [io.EOF] after the last. The bytes in a
// token are valid until the next call.
func (tr *Reader) Token() (xml.Token, error) {
	for tr.refusal == nil {
		if len(tr.released) > 0 {
			token := tr.released[0]
			tr.released = tr.released[1:]
			return token, nil
		}
		if len(tr.rest) > 0 {
			if token := tr.next(); token != nil {
				return token, nil
			}
		} else if tr.err != nil {
			return nil, tr.err
		} else {
			tr.tapes = tr.tapes[:0]
			tr.err = tr.Parser.Next()
			tr.rest = tr.tapes
		}
	}
	return nil, tr.refusal
}

// next takes a record, and returns the token that it completes, if any.
func (tr *Reader) next() xml.Token {
	kind := tape.Kind(tr.rest[0])
	switch {
	case kind == tape.Text:
		var text []byte
		if text, tr.rest = tape.Field(tr.rest[1:]); len(tr.text) == 0 && len(tr.rest) > 0 && isTag(tape.Kind(tr.rest[0])) {
			return tr.charData(text)
		}
		tr.text = append(tr.text, text...)
		return nil
	case isTag(kind) && len(tr.text) > 0:
		return tr.releaseText()
	case kind == tape.End:
		closed := tr.open[len(tr.open)-1]
		tr.open, tr.rest = tr.open[:len(tr.open)-1], tr.rest[1:]
		return closed.end
	case isTag(kind) && tr.awaitsSource:
		tr.suspect = tr.start()
		return nil
	case isTag(kind):
		return tr.start()
	}
	return tr.other()
}

func (tr *Reader) other() (token xml.Token) {
	r := &tr.record
	rest := r.Read(tr.rest)
	if r.Kind == tape.Instruction && string(r.Fields[0]) != form.SignatureTarget && len(tr.text) > 0 {
		return tr.releaseText()
	}
	switch tr.rest = rest; r.Kind {
	case tape.Comment:
		token = xml.Comment(r.Fields[0]).Copy()
	case tape.Instruction:
		token = xml.ProcInst{Target: string(r.Fields[0]), Inst: r.Fields[1]}.Copy()
	case tape.Located:
		tr.at = tape.ParsePosition(r.Fields[0])
	default:
		return tr.entityEvent(r)
	}
	if token != nil && len(tr.text) > 0 {
		tr.held = append(tr.held, token)
		return nil
	}
	return token
}

// entityEvent takes a record about the DTD or an entity, and returns a start tag that it clears.
func (tr *Reader) entityEvent(r *tape.Record) (cleared xml.Token) {
	known := len(tr.entities.Unread)
	_, _ = tr.entities.Read(r, &tr.at) // the stream reports what is wrong with the DTD
	if len(tr.entities.Unread) > known {
		tr.refusal = tr.OnUnread(tr.entities.Unread)
	}
	switch {
	case r.Kind == tape.SourceFollows:
		tr.awaitsSource = true
	case r.Kind == tape.TagSource && len(r.Fields[0]) == 0 && tr.refusal == nil:
		cleared, tr.suspect, tr.awaitsSource = tr.suspect, nil, false
	}
	return cleared
}

func (tr *Reader) releaseText() xml.Token {
	text := tr.text
	tr.text, tr.released, tr.held = text[:0], tr.held, nil
	return tr.charData(text)
}

// charData has a token ready for each short length, all over the same bytes.
func (tr *Reader) charData(text []byte) xml.Token {
	size := len(text)
	if size >= len(tr.shortTokens) {
		return xml.CharData(text[:size:size])
	}
	if copy(tr.shortText[:], text); tr.shortTokens[size] == nil {
		tr.shortTokens[size] = xml.CharData(tr.shortText[:size:size])
	}
	return tr.shortTokens[size]
}

func isTag(kind tape.Kind) bool {
	return kind == tape.End || kind == tape.PlainStart || kind == tape.QualifiedStart
}

func (tr *Reader) start() xml.Token {
	count := tape.Length(tr.rest[1:]) / 2
	name, rest := tape.Field(tr.rest[tape.HeaderSize:])
	element := tr.known(name)
	tr.open, tr.rest = append(tr.open, element), rest
	if count == 0 {
		return element.start
	}
	if count > len(tr.attrs) {
		tr.attrs = make([]xml.Attr, max(count, 64))
	}
	attrs := tr.attrs[:count:count]
	tr.attrs = tr.attrs[count:]
	for i := range attrs {
		var value []byte
		name, rest = tape.Field(rest)
		value, rest = tape.Field(rest)
		attrs[i] = xml.Attr{Name: tr.known(name).name, Value: string(value)}
	}
	tr.rest = rest
	return xml.StartElement{Name: element.name, Attr: attrs}
}

func (tr *Reader) known(qualified []byte) *knownName {
	size := len(qualified)
	recent := &tr.recent[byte(size*29)+qualified[0]*7+qualified[size/2]*3+qualified[size-1]]
	if *recent == nil || (*recent).qualified != string(qualified) {
		*recent = tr.lookUp(qualified)
	}
	return *recent
}

func (tr *Reader) lookUp(qualified []byte) *knownName {
	if known := tr.names[string(qualified)]; known != nil {
		return known
	}
	if tr.names == nil || len(tr.names) == maxKnownNames {
		tr.names = map[string]*knownName{}
	}
	key := string(qualified)
	name := xml.Name{Local: key}
	if prefix, local, _ := strings.Cut(key, ":"); prefix != "" && local != "" {
		name = xml.Name{Space: prefix, Local: local}
	}
	known := &knownName{key, name, xml.StartElement{Name: name, Attr: []xml.Attr{}}, xml.EndElement{Name: name}}
	tr.names[key] = known
	return known
}

// ReadRest parses to the end, and drops the tokens.
func (tr *Reader) ReadRest() {
	tr.tapes, tr.rest, tr.released, tr.dropping = nil, nil, nil, true
	for tr.err == nil {
		tr.err = tr.Parser.Next()
	}
}

// End drops the tokens that are left, and has Token return err from now on.
func (tr *Reader) End(err error) { tr.rest, tr.released, tr.err, tr.refusal = nil, nil, err, nil }
