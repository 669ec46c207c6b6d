package signature

import (
	"io"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/splice"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A signWatcher follows the first pass. It signs elements as they end, and
// notes the edits that the second pass is to make.
type signWatcher struct {
	options  *options
	signer   Signer
	pattern  elementpath.Pattern
	detached bool

	staleFinder *Verifier // nil unless the caller has a handler for stale signatures

	parse       watch.Parse
	parsersForm form.Name
	summary     watch.Summary
	form        io.Writer // where the form goes just now, if anywhere
	element     spool.Spool
	edits       []splice.Edit
	signing     int // the index in edits of the open element's PI
	signed      int // how many elements are signed
	kept        int // how many earlier signatures of the whole document stay
}

// Form leaves the signature PIs out of what a PI signs, so that neither it nor a later one changes that.
func (s *signWatcher) Form(parsers form.Name) form.Name {
	if s.parsersForm = parsers; s.detached {
		return s.options.formName()
	}
	return s.options.formName().Signed()
}

func (s *signWatcher) Begin(parse watch.Parse) tape.Detail {
	if s.parse = parse; s.pattern != nil {
		return tape.LocateStarts
	}
	return 0
}

func (s *signWatcher) Write(form []byte) (int, error) {
	if s.form == nil {
		return len(form), nil
	}
	return s.form.Write(form)
}

func (s *signWatcher) WantsTags() bool { return s.pattern != nil }

func (s *signWatcher) Start() error {
	if !s.parse.Path.Matches(s.pattern) {
		return nil
	}
	at := s.parse.Place()
	if at.Entity != "" {
		return splice.InEntity(at.Position, at.Entity)
	}
	if s.signed++; s.signed > maxSignatures {
		return overLimit(at.Line, "there are more elements to sign than the limit of %d", maxSignatures)
	}
	s.parse.Flush()
	at.Length = 0
	s.form, s.signing, s.edits = &s.element, len(s.edits), append(s.edits, splice.Edit{At: at.Position})
	return nil
}

func (s *signWatcher) End() error {
	if s.form == nil || s.parse.Path.Depth() != len(s.pattern) {
		return nil
	}
	s.parse.Flush()
	defer s.element.Reset()
	signed, err := sign(s.signer, s.element.Section(0, s.element.Size()))
	signed.ofElement = true
	s.form, s.edits[s.signing].Insert = nil, signed.String()
	return err
}

func (s *signWatcher) Signature(data []byte) error {
	at := s.parse.Place()
	switch {
	case s.options.replace && at.Entity != "":
		return splice.InEntity(at.Position, at.Entity)
	case s.options.replace:
		s.edits = append(s.edits, splice.Edit{At: at.Position})
	case s.pattern == nil && !s.detached:
		if i, err := parseInstruction(string(data)); err == nil && !i.ofElement {
			if s.kept++; s.kept == maxWholeSignatures {
				return overLimit(at.Line, "the document already has the limit of %d signatures", maxWholeSignatures)
			}
		}
	}
	return nil
}

func (s *signWatcher) Finish(summary watch.Summary) { s.summary = summary }
