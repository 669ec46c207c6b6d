package xoxa

import (
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/split"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// parseAll returns a closed parser that has read all of r.
func parseAll(r io.Reader, given []Option, own ...Option) (*Parser, error) {
	p, err := newFileParser(slices.Concat(given, own), plumbing{digestOnly: true})
	if err != nil {
		return nil, err
	}
	defer p.Close()
	stopSplitting := p.allowSplitting()
	defer stopSplitting()
	_, err = p.ReadFrom(r)
	return p, err
}

// allowSplitting gives p a splitter, if the limits permit. Call stop before closing p.
func (p *Parser) allowSplitting() (stop func()) {
	// Expat counts each &amp; as growth, so a limit this tight needs one parser to see them all.
	if p.document.options.limits.Amplification < 2 {
		return func() {}
	}
	p.input.splitter = p.newSplitter()
	p.input.Splitter = p.input.splitter
	return p.input.splitter.Close
}

// newSplitter lets other Expats parse parts of p's input. p must have no handlers.
func (p *Parser) newSplitter() *split.Reader {
	d, in := p.document, &p.input
	return split.NewReader(in, split.Document{
		Parser:     p.expat,
		Depth:      d.options.limits.Depth,
		MarkupSize: d.options.limits.MarkupSize,
		IsDrained:  in.IsDrained,
		CatchUp:    d.catchUp,
		Grow: func(size int) {
			d.size += int64(size)
			d.allowGrowth()
		},
		Skip: func(tags []byte, to tape.Position) error {
			in.Fed += int64(len(tags))
			return p.check(p.expat.Skip(tags, to))
		},
	}, d.options.jobs)
}

// newFileParser returns a parser with the settings of the functions over an io.Reader.
func newFileParser(options []Option, pipes plumbing) (*Parser, error) {
	p, err := newParserWith(append(slices.Clip(options), forFiles), pipes)
	if err != nil {
		return nil, err
	}
	p.expat.SetParamEntityParsing(int(ParamEntitiesAlways))
	return p, nil
}

// forFiles is the last option of each function over an io.Reader.
func forFiles(o *options) {
	o.allEncodings, o.separator = true, nil
	if o.limits == nil {
		o.limits = &Limits{}
	}
}
