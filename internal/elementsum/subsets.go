package elementsum

import (
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// subsets gives each open match a canonical writer of its own. An element's
// canonical form is no part of the document's, since it inherits from its ancestors.
type subsets struct {
	form.Output // holds only the budget, which all matches share, and the fault of exceeding it
	method      form.Method
	ancestry    form.Ancestry
	writers     []*form.Canonical // those of the open matches; the capacity keeps others for reuse
	spent       int64
}

// open begins the form of the element that is about to start.
func (s *subsets) open(m *match) {
	if len(s.writers) == cap(s.writers) {
		s.writers = append(s.writers, nil)[:len(s.writers)]
	}
	s.writers = s.writers[:len(s.writers)+1]
	w := &s.writers[len(s.writers)-1]
	if *w == nil {
		*w = form.NewCanonical(s.method)
	}
	(*w).Reset()
	(*w).Inherit(&s.ancestry)
	(*w).Writers = append((*w).Writers, s)
	for _, h := range m.hashes {
		(*w).Writers = append((*w).Writers, h)
	}
	if !s.method.Exclusive {
		s.spent += int64(s.ancestry.Size())
	}
}

// close completes the form of the element that has just ended.
func (s *subsets) close() {
	s.writers[len(s.writers)-1].Flush()
	s.writers = s.writers[:len(s.writers)-1]
}

// Write counts the bytes of every match.
func (s *subsets) Write(p []byte) (int, error) {
	if s.spent += int64(len(p)); s.spent > s.Budget && s.Err == nil {
		s.Err = fault.Amplified()
	}
	return len(p), s.Err
}

func (s *subsets) Reset() tape.Detail { return form.NewCanonical(s.method).Reset() }

func (s *subsets) Start(tag *names.Tag) *fault.Error {
	for _, w := range s.writers {
		if err := w.Start(tag); err != nil {
			return err
		}
	}
	s.ancestry.Enter(tag)
	return form.CheckAttributes(tag)
}

func (s *subsets) End(element names.Name, declared []names.Binding) {
	for _, w := range s.writers {
		w.End(element, declared)
	}
	s.ancestry.Leave()
}

func (s *subsets) Text(text []byte) {
	for _, w := range s.writers {
		w.Text(text)
	}
}

func (s *subsets) Instruction(target, data []byte) {
	for _, w := range s.writers {
		w.Instruction(target, data)
	}
}

func (s *subsets) Comment(text []byte) {
	for _, w := range s.writers {
		w.Comment(text)
	}
}

func (*subsets) EndText() bool { return false }

func (*subsets) Unread(_, _ string) {}
