package xoxa

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A TokenReader is an [xml.TokenReader] that digests what it reads:
//
//	err = xml.NewTokenDecoder(tr).Decode(&v)
//	digest, err := tr.Digest()
//
// Its tokens are like those of [xml.Decoder.RawToken]: a name's Space is its
// prefix, which the Decoder resolves. They differ from encoding/xml's in that:
//   - text is one CharData from tag to tag, or to a PI; the comments and
//     signature PIs inside it come after it;
//   - there is no token for the XML declaration, the DTD, or white space outside the root;
//   - the DTD's entities and default attributes apply, and tabs and line ends in
//     attribute values become spaces, as XML requires;
//   - a field tagged ",innerxml" stays empty, as with any TokenReader.
type TokenReader struct {
	parser *Parser
	err    error // to follow the last token

	tapes, unread []byte // copies of the tapes since the last read, and what is left of them
	record        tape.Record
	text          []byte      // gathered from several records
	held          []xml.Token // what interrupted that text
	released      []xml.Token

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

const (
	maxKnownNames = 4096
	// tokenReadSize makes a tape that is worth handing to another goroutine.
	tokenReadSize = 200 << 10
)

// NewTokenReader reads the document in r with the settings of [Sum]. Close it when done.
func NewTokenReader(r io.Reader, opts ...Option) (*TokenReader, error) {
	tr := &TokenReader{names: map[string]*knownName{}}
	p, err := newFileParser(opts, func(o *options) { o.tee, o.readRest, o.readSize = tr.receive, tr.readRest, tokenReadSize })
	if err != nil {
		return nil, err
	}
	p.input.source = source{reader: r}
	tr.parser = p
	return tr, nil
}

func (tr *TokenReader) receive(t []byte) {
	if tr.err == nil {
		tr.tapes = append(tr.tapes, t...)
	}
}

// Token returns the next token, or [io.EOF] after the last. The bytes in a
// token are valid until the next call.
func (tr *TokenReader) Token() (xml.Token, error) {
	for {
		if len(tr.released) > 0 {
			token := tr.released[0]
			tr.released = tr.released[1:]
			return token, nil
		}
		if len(tr.unread) > 0 {
			if token := tr.next(); token != nil {
				return token, nil
			}
		} else if tr.err != nil {
			return nil, tr.err
		} else {
			tr.tapes = tr.tapes[:0]
			tr.err = tr.parser.step()
			tr.unread = tr.tapes
		}
	}
}

// next takes a record, and returns the token that it completes, if any.
func (tr *TokenReader) next() xml.Token {
	kind := tape.Kind(tr.unread[0])
	switch {
	case kind == tape.Text:
		var text []byte
		if text, tr.unread = tape.Field(tr.unread[1:]); len(tr.text) == 0 && len(tr.unread) > 0 && isTag(tape.Kind(tr.unread[0])) {
			return tr.charData(text)
		}
		tr.text = append(tr.text, text...)
		return nil
	case isTag(kind) && len(tr.text) > 0:
		return tr.releaseText()
	case kind == tape.End:
		closed := tr.open[len(tr.open)-1]
		tr.open, tr.unread = tr.open[:len(tr.open)-1], tr.unread[1:]
		return closed.end
	case isTag(kind):
		return tr.start()
	}
	return tr.other()
}

func (tr *TokenReader) other() (token xml.Token) {
	r := &tr.record
	rest := r.Read(tr.unread)
	if r.Kind == tape.Instruction && string(r.Fields[0]) != signatureTarget && len(tr.text) > 0 {
		return tr.releaseText()
	}
	switch tr.unread = rest; r.Kind {
	case tape.Comment:
		token = xml.Comment(r.Fields[0]).Copy()
	case tape.Instruction:
		token = xml.ProcInst{Target: string(r.Fields[0]), Inst: r.Fields[1]}.Copy()
	}
	if token != nil && len(tr.text) > 0 {
		tr.held = append(tr.held, token)
		return nil
	}
	return token
}

func (tr *TokenReader) releaseText() xml.Token {
	text := tr.text
	tr.text, tr.released, tr.held = text[:0], tr.held, nil
	return tr.charData(text)
}

// charData has a token ready for each short length, all over the same bytes.
func (tr *TokenReader) charData(text []byte) xml.Token {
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

func (tr *TokenReader) start() xml.Token {
	count := tape.Length(tr.unread[1:]) / 2
	name, rest := tape.Field(tr.unread[tape.HeaderSize:])
	element := tr.known(name)
	tr.open, tr.unread = append(tr.open, element), rest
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
	tr.unread = rest
	return xml.StartElement{Name: element.name, Attr: attrs}
}

func (tr *TokenReader) known(qualified []byte) *knownName {
	size := len(qualified)
	recent := &tr.recent[byte(size*29)+qualified[0]*7+qualified[size/2]*3+qualified[size-1]]
	if *recent == nil || (*recent).qualified != string(qualified) {
		*recent = tr.lookUp(qualified)
	}
	return *recent
}

func (tr *TokenReader) lookUp(qualified []byte) *knownName {
	if known := tr.names[string(qualified)]; known != nil {
		return known
	}
	if len(tr.names) == maxKnownNames {
		clear(tr.names)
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

// readRest parses to the end, and drops the tokens.
func (tr *TokenReader) readRest() {
	tr.unread, tr.released = nil, nil
	if tr.err != nil {
		return
	}
	tr.err = io.EOF // tells receive to keep nothing
	var err error
	for err == nil {
		err = tr.parser.step()
	}
	tr.err = err
}

// Digest is [Parser.Digest]. It first reads the rest of the input, since Decode
// stops at the root's end and what follows counts too. No more tokens come after it.
func (tr *TokenReader) Digest() (Digest, error) {
	tr.readRest()
	return tr.parser.Digest()
}

// Digests is [TokenReader.Digest] for all the algorithms of [WithAlgorithms].
func (tr *TokenReader) Digests() ([]Digest, error) {
	tr.readRest()
	return tr.parser.Digests()
}

// Close frees the reader's parser. It does not close the underlying reader.
func (tr *TokenReader) Close() error {
	if err := tr.parser.Close(); err != nil {
		return err
	}
	tr.unread, tr.released, tr.err = nil, nil, ErrClosed
	return nil
}
