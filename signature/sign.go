package signature

import (
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// Sign copies the document in r to w, with a signature PI in the document's own
// encoding and every other byte as it was. By default the PI covers the whole
// document, stands right after the XML declaration, and joins any earlier ones.
//
// Sign reads r twice, first as [xoxa.Sum] does and then to copy it. If r cannot
// seek, Sign keeps a private temporary copy. It writes nothing until all
// signatures are made.
func Sign(w io.Writer, r io.Reader, signer Signer, options ...Option) error {
	s := &signWatcher{options: newOptions(options), signer: signer}
	if err := s.checkOptions(); err != nil {
		return err
	}
	source := reread.New(r, crc32.NewIEEE())
	defer source.Close()
	defer s.element.Reset()
	s.staleFinder = newStaleFinder(s.options, source.Reopen)

	var whole *instruction
	if s.pattern == nil {
		signed, err := s.signDocument(source)
		if err != nil {
			return err
		}
		signed.form, whole = s.options.form, &signed
	} else if err := s.signElements(source); err != nil {
		return err
	}
	s.reportBrokenDSig(source.Reopen)
	return s.splice(w, source, whole)
}

// SignDetached writes to w an armored OpenPGP signature of the normal form of
// the document in r. It survives tools that drop PIs; see [WithDetached].
// Under [WithForm] it signs the standard's bytes, which include any signature PIs.
func SignDetached(w io.Writer, r io.Reader, signer Signer, options ...Option) error {
	s := &signWatcher{options: newOptions(options), signer: signer, detached: true}
	if err := errors.Join(policy.Misplaced(s.options.forSigning, "a detached signature"), s.checkOptions()); err != nil {
		return err
	}
	s.staleFinder = newStaleFinder(s.options, reread.Opener(r))
	signed, err := s.signDocument(r)
	if err != nil {
		return err
	}
	if signed.algorithm != OpenPGP {
		return errors.New("a detached signature needs an OpenPGP key")
	}
	_, err = io.WriteString(w, signed.content+"\n")
	return err
}

func (s *signWatcher) checkOptions() (err error) {
	switch o := s.options; {
	case s.signer == nil:
		return errors.New("there is no signer")
	case o.formErr != nil:
		return o.formErr
	case o.elements != nil && isStrict(o.form):
		return fmt.Errorf("a signature in the form %s covers the whole document; elements can be signed only in the normal form", o.form)
	case o.elements != nil && o.atEnd:
		return errors.New("an element's signature stands before that element, so it cannot go at the end")
	case o.elements != nil:
		if s.pattern, err = elementpath.Parse(*o.elements); err != nil {
			return err
		}
	}
	return policy.Misplaced(s.options.forVerifying, "signing")
}

// read makes the first pass.
func (s *signWatcher) read(r io.Reader) error {
	parser := append(slices.Clip(s.options.parser), xoxa.WithAlgorithms(), watch.Attach[xoxa.Option](s))
	if s.staleFinder != nil {
		parser = append(parser, s.staleFinder.Option())
	}
	if _, err := xoxa.Sums(r, parser...); err != nil {
		return err
	}
	if err := s.options.checkParsersForm(s.parsersForm); err != nil {
		return err
	}
	if len(s.summary.Unread) > 0 && !s.options.allowUnread {
		return policy.UnreadError(s.summary.Unread)
	}
	if s.staleFinder != nil {
		reportStale(s.staleFinder, s.options.onStale)
	}
	return nil
}

// signDocument has the signer read the form while the document is
// parsed. If parsing fails, the signer gets that error in place of the form's
// end, so it never signs a part of a document.
func (s *signWatcher) signDocument(r io.Reader) (signed instruction, err error) {
	form, formWriter := io.Pipe()
	s.form = formWriter
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("the signer panicked: %v", fault)
			}
			form.CloseWithError(err)
		}()
		signed, err = sign(s.signer, form)
	}()
	defer formWriter.CloseWithError(io.ErrUnexpectedEOF) // if r panics
	readErr := s.read(r)
	formWriter.CloseWithError(readErr)
	if <-done; readErr != nil {
		return instruction{}, readErr
	}
	return signed, err
}

func (s *signWatcher) signElements(r io.Reader) error {
	if err := s.read(r); err != nil {
		return err
	}
	if s.signed == 0 {
		return fmt.Errorf("no element is on the path %s", *s.options.elements)
	}
	return nil
}

// sign runs a signer, checks its result, and turns that into the content of a PI.
func sign(signer Signer, form io.Reader) (instruction, error) {
	reader := &errorNotingReader{Reader: form}
	signature, err := signer.Sign(reader)
	if err != nil {
		return instruction{}, err
	}
	if !reader.ended {
		if _, err := io.ReadFull(reader, make([]byte, 1)); err != io.EOF {
			return instruction{}, errors.New("the signer did not read the whole normal form")
		}
	}
	i := instruction{algorithm: lowerASCII(signature.Algorithm)}
	if i.algorithm != OpenPGP {
		if h := xoxa.Algorithm(i.algorithm).New(); h == nil || h.Size() != len(signature.Content) {
			return i, fmt.Errorf("the signer's result is no digest by a known algorithm: %.40q", signature.Algorithm)
		}
		i.content = hex.EncodeToString(signature.Content)
		return i, nil
	}
	if i.content, err = rearmor(signature.Content); err != nil {
		return i, fmt.Errorf("the signer's result: %w", err)
	}
	return i, nil
}

// An errorNotingReader remembers whether its reader ended or failed.
type errorNotingReader struct {
	io.Reader
	err   error
	ended bool
}

func (r *errorNotingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err == io.EOF {
		r.ended = true
	} else if err != nil {
		r.err = err
	}
	return n, err
}
