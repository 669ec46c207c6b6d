package events

import (
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// event handles one record. A form's short cut must do the same for the records that it takes.
func (s *Stream) event(r *tape.Record) error {
	switch r.Kind {
	case tape.Text:
		for i := range s.forms {
			s.forms[i].Text(r.Fields[0])
		}
	case tape.PlainStart, tape.QualifiedStart, tape.ExpandedStart:
		if s.held.awaited {
			s.held.hold(r)
			return nil
		}
		return s.start(r)
	case tape.End:
		return s.end()
	case tape.Binding:
		s.scope.Bind(r.Fields[0], r.Fields[1])
	case tape.Instruction:
		return s.instruction(node{target: r.Fields[0], text: r.Fields[1], isInDTD: len(r.Fields) > 2})
	case tape.Comment:
		comment := node{text: r.Fields[0], isComment: true, isInDTD: len(r.Fields) > 1}
		s.afterComment, s.summary.HasComment = true, s.summary.HasComment || !comment.isInDTD
		s.passNode(comment)
	case tape.Located:
		if s.detail&tape.LocateAll != 0 { // so that each write has one place
			s.flush()
		}
		s.at = tape.ParsePosition(r.Fields[0])
	case tape.SourceFollows:
		s.held.awaited = s.detail&tape.EverySource != 0
		return s.entityEvent(r)
	default:
		return s.entityEvent(r)
	}
	return nil
}

func (s *Stream) place() tape.Place {
	if s.at.Line == 0 && s.at.Length > 0 { // it is from a segment
		s.at = s.locator.Locate(s.at)
	}
	return tape.Place{Position: s.at, Entity: s.entities.Entity()}
}

// here gives a fault, if there is one, the current place.
func (s *Stream) here(err *fault.Error) error {
	if err == nil {
		return nil
	}
	err.At = s.place()
	return err
}

func (s *Stream) endText() {
	for i := range s.forms {
		if f := &s.forms[i]; f.EndText() && s.afterComment && f.name != form.ESIS {
			s.summary.HasCommentInText = true
		}
	}
	s.afterComment = false
}

func (s *Stream) start(r *tape.Record) error {
	if err := s.readTag(r); err != nil {
		return err
	}
	return s.passTag()
}

// readTag makes s.tag of a start record, and has the path enter the element.
func (s *Stream) readTag(r *tape.Record) error {
	if err := s.resolve(r); err != nil {
		return s.here(err)
	}
	if s.path == nil {
		return nil
	}
	s.path.Start(s.tag.Space.Name(), s.tag.Local)
	if s.ignorer != nil {
		return s.ignorer.filterTag(&s.tag, s.path)
	}
	return nil
}

// passTag gives s.tag to the watchers and the forms, and opens its element.
func (s *Stream) passTag() error {
	if s.ignorer != nil && s.ignorer.tagIsRemoved {
		s.scope.Enter(&s.tag)
		return nil
	}
	s.endText()
	for _, w := range s.watchers {
		if err := w.Start(); err != nil {
			return err
		}
	}
	if !s.prolog.isLost {
		s.prolog = prolog{isLost: true}
	}
	for i := 0; i < len(s.forms); i++ {
		if err := s.forms[i].Start(&s.tag); err != nil {
			if err.At = s.place(); s.refuse(i, err) != nil {
				return err
			}
			i-- // that form is gone
		}
	}
	s.scope.Enter(&s.tag)
	return nil
}

// resolve fills s.tag from a start record.
func (s *Stream) resolve(r *tape.Record) (err *fault.Error) {
	if r.Kind == tape.ExpandedStart {
		err = s.scope.ResolveExpanded(&s.tag, r.Fields)
	} else {
		err = s.scope.Resolve(&s.tag, r.Fields)
	}
	s.tag.HasElementContent = err == nil && s.detail&tape.Verbatim != 0 && s.hasElementContent(r.Kind)
	return err
}

// hasElementContent looks the current tag up in the DTD, which knows names as they are written.
func (s *Stream) hasElementContent(kind tape.Kind) bool {
	prefixes := s.entities.ElementContent(s.tag.Local)
	if kind != tape.ExpandedStart {
		return prefixes[string(s.tag.Prefix)]
	}
	// Expat may have hidden the prefix, so any that means this namespace will do.
	for prefix := range prefixes {
		if s.scope.Lookup([]byte(prefix)) == s.tag.Space && (prefix == "" || s.tag.Space != nil) {
			return true
		}
	}
	return false
}

func (s *Stream) end() error {
	if len(s.scope.Open) == 0 {
		return fault.New(fault.Unreliable, "Expat ended an element that it had not started")
	}
	s.endText()
	for i := range s.forms {
		s.forms[i].End(s.scope.Innermost())
	}
	s.scope.Leave()
	for _, w := range s.watchers {
		if err := w.End(); err != nil {
			return err
		}
	}
	if s.path != nil {
		s.path.End()
	}
	return nil
}

func (s *Stream) passNode(n node) {
	for _, f := range s.forms {
		n.giveTo(f)
	}
	s.prolog.keep(n)
}

func (s *Stream) instruction(n node) error {
	if s.passNode(n); string(n.target) != form.SignatureTarget {
		return nil
	}
	for _, w := range s.watchers {
		if err := w.Signature(n.text); err != nil {
			return err
		}
	}
	return nil
}
