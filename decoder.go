package xoxa

import (
	"encoding/xml"
	"fmt"
	"io"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/tokens"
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
//   - a field tagged ",innerxml" stays empty, as with any TokenReader;
//   - empty input is an [*Error] with [CodeNoElements], where encoding/xml
//     returns [io.EOF]. A caller that tests for io.EOF must test for that code too.
//
// An entity that was not read, such as &euro; under an XHTML DOCTYPE, would be
// missing from its token. So Token fails there with [ErrUnread], unless you
// accept the loss by giving [WithUnreadHandler].
//
// The reader and the options' writers may be called from another goroutine, but
// only while a method of the TokenReader waits for them.
type TokenReader struct {
	parser *Parser
	tokens tokens.Reader
}

// tokenReadSize makes a tape that is worth handing to another goroutine.
const tokenReadSize = 200 << 10

// NewTokenReader reads the document in r with the settings of [Sum]. Close it when done.
func NewTokenReader(r io.Reader, opts ...Option) (*TokenReader, error) {
	tr := new(TokenReader)
	p, err := newFileParser(opts, plumbing{tee: tr.tokens.Receive, readRest: tr.tokens.ReadRest, readSize: tokenReadSize})
	if err != nil {
		return nil, err
	}
	p.input.Source.Reader = r
	tr.parser, tr.tokens.Parser.Step, tr.tokens.OnUnread = p, p.step, p.document.acceptUnread
	return tr, nil
}

// acceptUnread reports the entities to the user's handlers, and is an error if there is no handler.
func (d *document) acceptUnread(list []dtd.Unread) error {
	if len(d.options.onUnread) == 0 {
		first := publicUnread(list)[0]
		return &Error{
			Position: first.Position, Err: ErrUnread,
			Message: fmt.Sprintf("the entity %.80s was not read, so its content would be left out", first),
			Hint:    "load its declaration and its text, or accept that with WithUnreadHandler",
		}
	}
	d.reportUnread(publicUnread(list))
	return nil
}

// Token returns the next token, or [io.EOF] after the last. The bytes in a
// token are valid until the next call.
func (tr *TokenReader) Token() (xml.Token, error) { return tr.tokens.Token() }

// Digest is [Parser.Digest]. It first reads the rest of the input, since Decode
// stops at the root's end and what follows counts too. No more tokens come after it.
func (tr *TokenReader) Digest() (Digest, error) {
	tr.tokens.ReadRest()
	return tr.parser.Digest()
}

// Digests is [TokenReader.Digest] for all the algorithms of [WithAlgorithms].
func (tr *TokenReader) Digests() ([]Digest, error) {
	tr.tokens.ReadRest()
	return tr.parser.Digests()
}

// Close frees the reader's parser. It does not close the underlying reader.
func (tr *TokenReader) Close() error {
	tr.tokens.Parser.Cancel()
	if err := tr.parser.Close(); err != nil {
		return err
	}
	tr.tokens.End(ErrClosed)
	return nil
}
