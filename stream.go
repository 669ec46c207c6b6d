package xoxa

import (
	"io"
	"slices"
)

// parseAll returns a closed parser that has read all of r.
func parseAll(r io.Reader, given []Option, own ...Option) (*Parser, error) {
	p, err := newFileParser(slices.Concat(given, own), plumbing{digestOnly: true})
	if err != nil {
		return nil, err
	}
	defer p.Close()
	_, err = p.ReadFrom(r)
	return p, err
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
