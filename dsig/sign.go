package dsig

import (
	"cmp"
	"crypto"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/pki"
	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/splice"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// ErrAlreadySigned is wrapped by the error for signing a document whose root an
// earlier signature covers. [WithReplace] removes that one.
var ErrAlreadySigned = errors.New("an earlier signature covers the root, and adding another inside the root would break it")

// Sign copies the document in r to w, with an enveloped signature as the root's
// first child, in the document's own encoding. Every other byte stays as it was,
// except that a root such as <a/> gets an end tag. The signature uses Exclusive XML
// Canonicalization and SHA-256, and refers to the root's ID if it has one.
//
// Sign reads r three times: to digest it as [xoxa.Sum] would read it, to verify the
// signed document, and to copy it. It writes nothing before the last. If r cannot
// seek, Sign keeps a private temporary copy.
func Sign(w io.Writer, r io.Reader, signer *Signer, options ...Option) error {
	o := newOptions(options)
	if signer == nil || signer.key == nil {
		return errors.New("there is no signer")
	}
	if err := policy.Misplaced(o.forVerifying, "signing"); err != nil {
		return err
	}
	s := &signing{options: o, source: reread.New(r, sha256.New()), survey: &survey{replace: o.replace}}
	defer s.source.Close()
	err := parseFirst(s.source, o.parser, s.survey)
	if err != nil {
		return err
	}
	if s.element, err = (template{s.survey.prefix}).signature(signer, s.survey.id, s.survey.digest()); err != nil {
		return err
	}
	if err := s.check(signer.public); err != nil {
		return err
	}
	return s.write(w)
}

// A signing is one document that is being signed.
type signing struct {
	options *options
	source  *reread.Source
	survey  *survey
	element string // the new Signature
}

// write copies the document with its new signature.
func (s *signing) write(w io.Writer) error {
	splicer, err := splice.Begin(w, s.source, s.survey.summary.Charset)
	if err != nil {
		return err
	}
	// The removals before the root's end come first if the signature goes there, and else those before its start.
	place := s.survey.rootStart
	if s.options.atEnd {
		place = s.survey.rootEnd
	}
	removals := s.survey.removals
	before, _ := slices.BinarySearchFunc(removals, place.Offset, func(e splice.Edit, offset int64) int { return cmp.Compare(e.At.Offset, offset) })
	if err := splicer.Apply(removals[:before]...); err != nil {
		return err
	}
	if err := s.insert(splicer); err != nil {
		return err
	}
	if err := splicer.Apply(removals[before:]...); err != nil {
		return err
	}
	return splicer.Finish("")
}

func (s *signing) insert(splicer *splice.Splicer) error {
	afterStartTag := s.survey.rootStart.Offset + s.survey.rootStart.Length
	switch {
	case s.survey.rootIsEmptyTag():
		const length = int64(len("/>"))
		slash := tape.Position{Offset: afterStartTag - length, Length: length}
		return splicer.Apply(splice.Edit{At: slash, Insert: ">" + s.element + "</" + s.survey.rootName + ">"})
	case s.options.atEnd:
		return splicer.Apply(splice.Edit{At: tape.Position{Offset: s.survey.rootEnd.Offset}, Insert: s.element})
	}
	return splicer.InsertAfter(afterStartTag, s.element)
}

// check verifies the new signature in the very bytes that are to be written.
func (s *signing) check(key pki.Key) error {
	number := 1
	if s.options.atEnd {
		number += s.survey.kept
	}
	own := recipe{id: s.survey.id, without: number, canonicalization: canonicalization{standard: exclusive}, hash: crypto.SHA256}
	p := newPass(&Keys{given: []pki.Key{key}}, []recipe{own})
	if err := s.parseSigned(p); err != nil {
		return err
	}
	if len(p.signatures) < number {
		return errors.New("the new signature cannot be found in the signed document")
	}
	made := p.signatures[number-1]
	if slices.ContainsFunc(made.references, func(r reference) bool { return made.recipeFor(r) != own }) {
		return errors.New("the new signature reads differently in the signed document")
	}
	if result := p.judge(made, false); !result.Counts {
		return fmt.Errorf("the new signature would not verify: %s", result.Detail)
	}
	return nil
}

// parseSigned has a pass read the signed document while it is being made.
func (s *signing) parseSigned(p *pass) error {
	signed, w := io.Pipe()
	parsed := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil { // which no caller could do
				err = fmt.Errorf("internal error: %v", cause)
			}
			signed.CloseWithError(err)
			parsed <- err
		}()
		if err = parseAside(signed, s.options.parser, p); err == nil {
			err = p.finish()
		}
	}()
	defer w.CloseWithError(io.ErrUnexpectedEOF) // if the source panics
	err := s.write(w)
	w.CloseWithError(err)
	if parseErr := <-parsed; err == nil {
		return parseErr
	}
	return err
}
