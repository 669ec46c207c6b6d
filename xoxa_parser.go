package xoxa

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/input"
)

// A Parser is an Expat parser that digests the document while it calls its
// handlers. Its methods have the names and effects of Expat's functions, and it
// starts with Expat's defaults.
//
// A Parser and its children belong to one goroutine at a time. Separate parsers
// run in parallel. A panic in a handler aborts the parse, and goes on in the
// caller of Parse.
type Parser struct {
	expat    *expat.Parser // nil once closed
	document *document
	parent   *Parser
	children []*Parser // those still open
	loading  *Parser   // the child with which WithEntities is reading an entity just now

	input          intake
	deferralChosen bool  // the user has called SetReparseDeferralEnabled
	busy           bool  // inside Parse, ReadFrom or Resume
	err            error // what ended the parse
	handlerErr     error // from the handler that is ending it
}

// NewParser returns a parser for one document, or with [Parser.Reset] for one
// after another. Close it, or the garbage collector will at some later time.
func NewParser(options ...Option) (*Parser, error) { return newParserWith(options, plumbing{}) }

func newParserWith(options []Option, pipes plumbing) (*Parser, error) {
	o, err := newOptions(options)
	if err != nil {
		return nil, err
	}
	if reason := expat.Unfit(); reason != "" {
		return nil, errors.New(reason)
	}
	p := &Parser{document: &document{options: o, plumbing: pipes}}
	p.document.root = p
	if p.expat = expat.New(o.expatEncoding(o.encoding), o.separator, p.document.drain); p.expat == nil {
		return nil, expatError(CodeNoMemory, Position{})
	}
	p.begin()
	return p, nil
}

// begin applies the options to a new or reset parser.
func (p *Parser) begin() {
	o := p.document.options
	p.input, p.err, p.deferralChosen = intake{encoding: o.encoding}, nil, false
	p.document.begin()
	if o.base != "" {
		p.expat.SetBase(o.base)
	}
	if o.entities.given() {
		p.expat.SetParamEntityParsing(int(ParamEntitiesAlways))
		p.SetExternalEntityRefHandler((*Parser).loadEntity)
	}
}

// NewEntityParser returns a child parser for the external entity that an
// external entity handler was asked for. The child has p's handlers and
// settings, and feeds p's digest. Parse the whole entity with it, and close it,
// before the handler returns; otherwise the digest is refused.
func (p *Parser) NewEntityParser(ref EntityRef) (*Parser, error) {
	if p.expat == nil {
		return nil, ErrClosed
	}
	if p.Status() == StatusInitialized { // Expat has no hash salt yet
		return nil, expatError(CodeNotStarted, Position{})
	}
	x := p.expat.NewChild(ref.Context, p.document.options.expatEncoding(""))
	if x == nil {
		return nil, expatError(CodeNoMemory, Position{})
	}
	child := &Parser{expat: x, document: p.document, parent: p, input: intake{entity: ref.SystemID}}
	p.children = append(p.children, child)
	return child, nil
}

// Parse parses the next chunk of the document, which may be cut anywhere. final
// marks the last chunk, which may be empty. Parse keeps no reference to chunk.
//
// A fault in the document gives an [*Error], as does every later call. If a
// handler suspends the parser, Parse returns [ErrSuspended].
func (p *Parser) Parse(chunk []byte, final bool) error {
	if err := p.ready(); err != nil {
		return err
	}
	in := &p.input
	in.Source.Reader, in.Source.Final = nil, final
	// Under limits, holding back stands in for Expat's reparse deferral.
	if limits := p.document.options.limits; limits != nil && in.HoldsBack(chunk, limits.MarkupSize) {
		in.Source.Chunk = append(in.Source.Chunk, chunk...)
		return nil
	}
	if held := in.Source.Chunk; len(held) > 0 {
		chunk = append(held, chunk...)
	}
	in.Source.Chunk = chunk
	defer func() {
		if p.err != nil {
			in.Source.Chunk = nil
		}
		in.Source.Chunk = bytes.Clone(in.Source.Chunk) // what a suspension has left
	}()
	return p.run(p.feed)
}

// ReadFrom parses the rest of the document from r, and returns the number of
// bytes that it read. After [ErrSuspended], [Parser.Resume] goes on reading r.
// After an error from r, ReadFrom may be called again.
func (p *Parser) ReadFrom(r io.Reader) (int64, error) {
	if err := p.ready(); err != nil {
		return 0, err
	}
	p.input.Source = input.Source{Chunk: p.input.Source.Chunk, Reader: r}
	if p.document.options.limits == nil && !p.deferralChosen {
		// Expat's deferral would hold back a tag that has arrived, and feeding does its job.
		p.expat.SetReparseDeferral(false)
		defer p.expat.SetReparseDeferral(true)
	}
	err := p.run(p.feed)
	return p.input.Source.Count, err
}

// Suspend pauses the parse from inside a handler, as XML_StopParser does when
// resumable. A few more events may come first, such as the end of an empty element.
func (p *Parser) Suspend() error {
	if p.expat != nil && !p.expat.InHandler() {
		return errors.New("only a handler can suspend its parser")
	}
	return p.stop(true)
}

// Stop aborts the parse, as XML_StopParser does when not resumable. A few more
// events may come first. Parse and Digest then fail with [CodeAborted].
func (p *Parser) Stop() error { return p.stop(false) }

func (p *Parser) stop(resumable bool) error {
	switch {
	case p.expat == nil:
		return ErrClosed
	case p.document.draining:
		return ErrInHandler
	case p.Status() == StatusInitialized: // which only newer Expats refuse (note 25)
		return expatError(CodeNotStarted, Position{})
	case !p.expat.Stop(resumable):
		return expatError(Code(p.expat.ErrorCode()), p.position())
	case p.loading != nil && !resumable:
		return p.loading.stop(false)
	}
	return nil
}

// Resume continues the Parse or ReadFrom that returned [ErrSuspended], and has the same results.
func (p *Parser) Resume() error {
	if err := p.idle(); err != nil {
		return err
	}
	if p.err != nil {
		return p.err
	}
	if p.Status() != StatusSuspended {
		return expatError(CodeNotSuspended, Position{})
	}
	return p.run(func() error {
		if err := p.check(p.expat.Resume()); err != nil {
			return err
		}
		return p.feed()
	})
}

// idle returns an error unless the parser is open, and neither it nor a child is at work.
func (p *Parser) idle() error {
	if p.expat == nil {
		return ErrClosed
	}
	if p.busy || p.document.draining {
		return ErrInHandler // note 26
	}
	for _, child := range p.children {
		if err := child.idle(); err != nil {
			return err
		}
	}
	return nil
}

// ready returns an error unless the parser can take more input.
func (p *Parser) ready() error {
	if err := p.idle(); err != nil {
		return err
	}
	switch status := p.Status(); {
	case p.err != nil:
		return p.err
	case status == StatusSuspended:
		return expatError(CodeSuspended, Position{})
	case status == StatusFinished:
		return expatError(CodeFinished, Position{})
	}
	return nil
}

// run does some parsing, and ends the document if that was the last.
func (p *Parser) run(parse func() error) error {
	p.busy = true
	returned := false
	defer func() {
		if p.busy = false; !returned { // a handler panicked, or ended its goroutine
			p.err = expatError(CodeAborted, Position{})
		}
	}()
	err := parse()
	if p.parent == nil && (p.err != nil || p.Status() == StatusFinished) {
		err = p.document.finish(err)
		p.err = err
	}
	returned = true
	return err
}

// Digest returns the document's digest by the first algorithm. Until the final
// chunk is parsed, the error is [ErrIncomplete]. Otherwise an error is the one
// that ended the parse, or wraps [ErrNoNormalForm], [ErrUnreliable] or, in a
// canonical form, [ErrUnread]. The result outlasts Close.
func (p *Parser) Digest() (Digest, error) {
	digests, err := p.Digests()
	if err != nil {
		return Digest{}, err
	}
	if len(digests) == 0 {
		return Digest{}, errNoAlgorithm
	}
	return digests[0], nil
}

// Digests is [Parser.Digest] for all the algorithms of [WithAlgorithms], in their order.
func (p *Parser) Digests() ([]Digest, error) {
	switch d := p.document; {
	case d.result != nil:
		return slices.Clone(d.result.digests), d.result.err
	case d.root.err != nil:
		return nil, d.root.err
	default:
		return nil, d.unfinishedError()
	}
}

// Unread lists the entities so far that were not expanded.
func (p *Parser) Unread() []Unread {
	switch d := p.document; {
	case d.result != nil:
		return slices.Clone(d.result.unread)
	case d.draining:
		return nil
	default:
		return publicUnread(d.catchUp().Unread())
	}
}

// Reset readies the parser for a new document, and closes its children. As in
// Expat, it removes all handlers but the one for unknown encodings, and undoes
// all settings but triplets. The options of [NewParser] apply again.
func (p *Parser) Reset() error {
	if err := p.idle(); err != nil {
		return err
	}
	if p.parent != nil {
		return errors.New("an entity's parser cannot be reset")
	}
	p.closeChildren()
	p.document.abandon()
	if o := p.document.options; !p.expat.Reset(o.expatEncoding(o.encoding)) {
		p.err = errors.New("the parser cannot be reset after a handler ended its goroutine")
		return p.err
	}
	p.begin()
	return nil
}

// Close frees the parser and its children. A second Close does nothing, and one
// from inside a handler is refused with [ErrInHandler]. On a closed parser,
// methods return [ErrClosed] or do nothing.
func (p *Parser) Close() error {
	if p.expat == nil {
		return nil
	}
	if err := p.idle(); err != nil {
		return err
	}
	p.closeChildren()
	if p.parent == nil {
		p.document.abandon()
	} else {
		p.parent.children = slices.DeleteFunc(p.parent.children, func(child *Parser) bool { return child == p })
	}
	p.expat.Free()
	p.expat, p.input = nil, intake{}
	return nil
}

func (p *Parser) closeChildren() {
	for len(p.children) > 0 {
		_ = p.children[len(p.children)-1].Close() // cannot fail, as p is idle
	}
}
