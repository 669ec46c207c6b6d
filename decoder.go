package xoxa

import (
	"encoding/xml"
	"io"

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
//   - a field tagged ",innerxml" stays empty, as with any TokenReader.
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
	p.input.source.reader = r
	tr.parser, tr.tokens.Step = p, p.step
	return tr, nil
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
	if err := tr.parser.Close(); err != nil {
		return err
	}
	tr.tokens.End(ErrClosed)
	return nil
}
