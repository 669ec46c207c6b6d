package xoxa

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/denorm"
	"github.com/xoxa-xml/xoxa/internal/form"
)

// A Form is a way to turn a document into the bytes that are digested and signed.
// docs/security.md says what each covers.
type Form string

// The canonical forms are the W3C's Canonical XML 1.0 and Exclusive XML
// Canonicalization 1.0. For a whole document, Canonical XML 1.1 is the same as 1.0.
const (
	FormNormal          Form = "normal" // survives indenting, and other prefixes
	FormC14N            Form = "c14n"
	FormC14NComments    Form = "c14n-comments"
	FormExcC14N         Form = "exc-c14n"
	FormExcC14NComments Form = "exc-c14n-comments"
)

// Forms lists every form.
func Forms() []Form {
	return []Form{FormNormal, FormC14N, FormC14NComments, FormExcC14N, FormExcC14NComments}
}

// ParseForm returns the form of that name, in either case.
func ParseForm(name string) (Form, error) {
	if f := Form(strings.ToLower(name)); slices.Contains(Forms(), f) {
		return f, nil
	}
	return "", fmt.Errorf("unknown form %q; these are known: %s", name, strings.Trim(fmt.Sprint(Forms()), "[]"))
}

// stored returns f as options and digests hold it, where the normal form is the zero value.
func (f Form) stored() Form {
	if f == FormNormal {
		return ""
	}
	return f
}

func (f Form) name() form.Name { return form.Name(cmp.Or(f, FormNormal)) }

// Normalize writes the normal form of the document in r to w, as it reads, or
// the form of [WithForm]. After an error, w has received less than the whole form.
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
