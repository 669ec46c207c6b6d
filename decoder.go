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

	open  []*knownName
	names map[string]*knownName
	attrs []xml.Attr // one allocation serves many tags
}

// A knownName has its tokens ready, since making an interface value allocates.
type knownName struct {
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
	r := &tr.record
	rest := r.Read(tr.unread)
	isSignature := r.Kind == tape.Instruction && string(r.Fields[0]) == signatureTarget
	if len(tr.text) > 0 && (isTag(r.Kind) || r.Kind == tape.Instruction && !isSignature) {
		text := tr.text
		tr.text, tr.released, tr.held = text[:0], tr.held, nil
		return xml.CharData(text)
	}
	tr.unread = rest

	var aside xml.Token
	switch r.Kind {
	case tape.Text:
		if text := r.Fields[0]; len(tr.text) == 0 && len(rest) > 0 && isTag(tape.Kind(rest[0])) {
			return xml.CharData(text[:len(text):len(text)])
		}
		tr.text = append(tr.text, r.Fields[0]...)
	case tape.PlainStart, tape.QualifiedStart:
		return tr.start(r.Fields)
	case tape.End:
		closed := tr.open[len(tr.open)-1]
		tr.open = tr.open[:len(tr.open)-1]
		return closed.end
	case tape.Comment:
		aside = xml.Comment(r.Fields[0]).Copy()
	case tape.Instruction:
		aside = xml.ProcInst{Target: string(r.Fields[0]), Inst: r.Fields[1]}.Copy()
	}
	if aside != nil && len(tr.text) > 0 {
		tr.held = append(tr.held, aside)
		return nil
	}
	return aside
}

func isTag(kind tape.Kind) bool {
	return kind == tape.End || kind == tape.PlainStart || kind == tape.QualifiedStart
}

func (tr *TokenReader) start(fields [][]byte) xml.Token {
	element := tr.known(fields[0])
	tr.open = append(tr.open, element)
	count := len(fields) / 2
	if count == 0 {
		return element.start
	}
	if count > len(tr.attrs) {
		tr.attrs = make([]xml.Attr, max(count, 64))
	}
	attrs := tr.attrs[:count:count]
	tr.attrs = tr.attrs[count:]
	for i := range attrs {
		attrs[i] = xml.Attr{Name: tr.known(fields[1+2*i]).name, Value: string(fields[2+2*i])}
	}
	return xml.StartElement{Name: element.name, Attr: attrs}
}

func (tr *TokenReader) known(qualified []byte) *knownName {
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
	known := &knownName{name, xml.StartElement{Name: name, Attr: []xml.Attr{}}, xml.EndElement{Name: name}}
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
