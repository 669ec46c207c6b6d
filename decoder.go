package xoxa

import (
	"encoding/xml"
	"io"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/tee"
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
//   - a field tagged ",innerxml" stays empty, as with any TokenReader, so use a [Reader] for that;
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
	tr.parser, tr.tokens.Parser.Step = p, p.step
	tr.tokens.OnUnread = func(list []dtd.Unread) error { return p.document.acceptUnread(publicUnread(list)) }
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
	tr.tokens.Parser.Cancel()
	if err := tr.parser.Close(); err != nil {
		return err
	}
	tr.tokens.End(ErrClosed)
	return nil
}

// A Reader is an [io.Reader] that passes a document's bytes on unchanged, and
// digests them on the way. So it serves any decoder:
//
//	err = xml.NewDecoder(r).Decode(&v)
//	digest, err := r.Digest()
//
// The decoder is a second parser, and may read the same bytes differently: it
// may skip the DTD, or take another encoding. A signature vouches only for what
// Expat has read, so prefer a [TokenReader] for signed documents.
//
// Read returns [io.EOF] only at the end of a whole document that has a digest,
// and otherwise the fault. A decoder may stop before that, so always check the
// error of Digest. An entity that was not read makes Read and Digest fail with
// [ErrUnread], unless you accept the loss by giving [WithUnreadHandler].
type Reader struct {
	parser *Parser
	bytes  tee.Reader
}

// NewReader reads the document in r with the settings of [Sum]. Close it when done.
func NewReader(r io.Reader, opts ...Option) (*Reader, error) {
	reader := new(Reader)
	p, err := newFileParser(opts, plumbing{digestOnly: true, inline: true, readRest: reader.bytes.ReadRest})
	if err != nil {
		return nil, err
	}
	p.input.Source.Reader = reader.bytes.Tap(r)
	reader.parser, reader.bytes.Step, reader.bytes.Check = p, p.step, p.document.acceptUnreadSoFar
	return reader, nil
}

// Read returns the next bytes of the input.
func (r *Reader) Read(p []byte) (int, error) { return r.bytes.Read(p) }

// Digest is [Parser.Digest]. It first reads the rest of the input, since a decoder
// may stop at the root's end and what follows counts too. No more bytes come after it.
func (r *Reader) Digest() (Digest, error) {
	if _, err := r.Digests(); err != nil {
		return Digest{}, err
	}
	return r.parser.Digest()
}

// Digests is [Reader.Digest] for all the algorithms of [WithAlgorithms].
func (r *Reader) Digests() ([]Digest, error) {
	r.bytes.ReadRest()
	digests, err := r.parser.Digests()
	if refusal := r.bytes.Refusal(); err == nil && refusal != nil {
		return nil, refusal
	}
	return digests, err
}

// Close frees the reader's parser. It does not close the underlying reader.
func (r *Reader) Close() error {
	if err := r.parser.Close(); err != nil {
		return err
	}
	r.bytes.End(ErrClosed)
	return nil
}
