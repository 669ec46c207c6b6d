package xoxa

import (
	"io"
	"slices"
)

// Sum returns the digest of the document in r, by SHA-256 unless
// [WithAlgorithms] says otherwise.
//
// Like the other functions over an [io.Reader], and unlike a bare [Parser], it
// expands internal parameter entities, reads every common encoding, and applies
// the default [Limits]. It loads no external entity without [WithEntities].
func Sum(r io.Reader, options ...Option) (Digest, error) {
	p, err := parseAll(r, options)
	if err != nil {
		return Digest{}, err
	}
	return p.Digest()
}

// Sums is [Sum] for all the algorithms of [WithAlgorithms], in one pass.
func Sums(r io.Reader, options ...Option) ([]Digest, error) {
	p, err := parseAll(r, options)
	if err != nil {
		return nil, err
	}
	return p.Digests()
}

// Normalize writes the normal form of the document in r to w, as it reads.
// After an error, w has received less than the whole form.
func Normalize(w io.Writer, r io.Reader, options ...Option) error {
	_, err := parseAll(r, options, WithAlgorithms(), WithNormalForm(w))
	return err
}

// WriteESIS is [Normalize] for the un-normalized form, which shows every event.
func WriteESIS(w io.Writer, r io.Reader, options ...Option) error {
	_, err := parseAll(r, options, WithAlgorithms(), WithESIS(w))
	return err
}

// parseAll returns a closed parser that has read all of r.
func parseAll(r io.Reader, given []Option, own ...Option) (*Parser, error) {
	p, err := newFileParser(given, append(own, func(o *options) { o.digestOnly = true })...)
	if err != nil {
		return nil, err
	}
	defer p.Close()
	_, err = p.ReadFrom(r)
	return p, err
}

// newFileParser returns a parser with the settings of the functions over an io.Reader.
func newFileParser(given []Option, own ...Option) (*Parser, error) {
	p, err := NewParser(slices.Concat(given, own, []Option{forFiles})...)
	if err != nil {
		return nil, err
	}
	p.expat.SetParamEntityParsing(int(ParamEntitiesAlways))
	return p, nil
}

func forFiles(o *options) {
	o.allEncodings, o.separator = true, nil
	if o.limits == nil {
		o.limits = &Limits{}
	}
}
