package xoxa

import (
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/denorm"
)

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

// Denormalize reads a normal form from r, and writes to w an XML document that
// has it, in UTF-8, with prefixes of its own choice and no indentation. Input
// that is no document's normal form gives an [*Error] with the line, and w may
// then have received part of a document. Of the options, only [WithLimits] applies.
func Denormalize(w io.Writer, r io.Reader, options ...Option) error {
	o, err := newOptions(append(slices.Clip(options), forFiles))
	if err != nil {
		return err
	}
	return publicError(denorm.Write(w, r, denorm.Limits{Depth: o.limits.Depth, MarkupSize: o.limits.MarkupSize}))
}
