package events

import (
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// An openForm is one of the forms that a stream writes.
type openForm struct {
	name form.Name // empty for a listener, and for a form that a watcher has added
	form.Writer
	nodes form.NodeWriter // the same writer, if it is one
	// isOptional says that a fault ends only this form, and stays in its Output.
	isOptional bool
}

func newOpenForm(name form.Name, w form.Writer) openForm {
	nodes, _ := w.(form.NodeWriter)
	return openForm{name: name, Writer: w, nodes: nodes}
}

// open returns the output of the named form, and starts that form if it is new.
// It takes over a writer from the stream's last document where it can.
func (s *Stream) open(name form.Name) *form.Output {
	isNamed := func(f openForm) bool { return f.name == name }
	if i := slices.IndexFunc(s.forms, isNamed); i >= 0 {
		return s.forms[i].Out()
	}
	i := slices.IndexFunc(s.kept, isNamed)
	if i < 0 {
		i, s.kept = len(s.kept), append(s.kept, newOpenForm(name, form.New(name)))
	}
	f := s.kept[i]
	s.detail |= f.Reset()
	s.forms = append(s.forms, f)
	return f.Out()
}

// attach gives a watcher its form, and its handle on the document.
func (s *Stream) attach(w watch.Watcher, c *Config) {
	name := c.Outputs[0].Form
	if chooser, ok := w.(watch.FormChooser); ok {
		name = chooser.Form(name)
	}
	if name != "" {
		out := s.open(name)
		out.Writers = append(out.Writers, w)
	}
	detail := w.Begin(watch.Parse{
		Path: s.path, Flush: s.flush, Place: s.place, ReadRest: c.ReadRest, Unread: s.Unread, OutputErr: s.outputErr,
		AddForm: s.addForm, Listen: s.listen, LeaveForm: func() { s.leaveForm(name, w) },
		HasDeclaredAttributes: s.entities.HasAttributes, KeepOneParser: func() { s.keepsOneParser = true }, PublicError: c.PublicError,
	})
	s.detail |= detail
}

func (s *Stream) addForm(name form.Name, w io.Writer) (failure func() error) {
	f := newOpenForm("", form.New(name))
	f.isOptional = true
	f.Reset()
	f.Out().Writers = append(f.Out().Writers, w)
	if !s.join(f) {
		return nil
	}
	return func() error { return s.publicError(f.Out().Err) }
}

func (s *Stream) listen(w form.Writer) bool { return s.join(newOpenForm("", w)) }

// join starts a form after the document has begun, and gives it what it has missed.
func (s *Stream) join(f openForm) bool {
	if s.prolog.isLost {
		return false
	}
	if s.budget > 0 {
		f.Out().Budget = s.budget
	}
	for _, node := range s.prolog.nodes {
		node.giveTo(f)
	}
	s.forms = append(s.forms, f)
	s.formsChanged()
	s.Fail(s.refuseUnread())
	return true
}

func (s *Stream) leaveForm(name form.Name, w io.Writer) {
	if i := slices.IndexFunc(s.forms, func(f openForm) bool { return f.name == name }); i >= 0 && name != "" {
		out := s.forms[i].Out()
		out.Writers = slices.DeleteFunc(out.Writers, func(other io.Writer) bool { return other == w })
		s.dropUnwantedForms()
	}
}

// dropUnwantedForms stops the forms that go nowhere. If all do, they stay, since a form also checks the document.
func (s *Stream) dropUnwantedForms() {
	isWanted := func(f openForm) bool { return f.name == "" || len(f.Out().Writers) > 0 }
	if slices.ContainsFunc(s.forms, isWanted) {
		s.forms = slices.DeleteFunc(s.forms, func(f openForm) bool { return !isWanted(f) })
	}
	s.formsChanged()
}

func (s *Stream) formsChanged() {
	if s.shortCut = nil; len(s.forms) == 1 && s.ignorer == nil {
		s.shortCut, _ = s.forms[0].Writer.(form.ShortCutter)
	}
}

// refuse takes a fault of the form at that index. It returns the fault, unless that ends only the form.
func (s *Stream) refuse(i int, err *fault.Error) error {
	f := s.forms[i]
	if !f.isOptional {
		return err
	}
	if f.Out().Err == nil {
		f.Out().Err = err
	}
	s.forms = slices.Delete(s.forms, i, i+1)
	s.formsChanged()
	return nil
}

// refuseUnread fails the canonical forms once there is unread content, for which the standard has no form.
func (s *Stream) refuseUnread() error {
	for i := len(s.forms) - 1; i >= 0 && len(s.entities.Unread) > 0; i-- {
		if s.forms[i].nodes == nil {
			continue
		}
		first := s.entities.Unread[0]
		err := fault.New(fault.Unread, "the entity %.80s; was not read, and Canonical XML has no form for a document that lacks content", first.Reference)
		err.At = first.At
		if err := s.refuse(i, err); err != nil {
			return err
		}
	}
	return nil
}

func (s *Stream) flush() {
	for i := range s.forms {
		s.forms[i].Out().Flush()
	}
}

// outputErr returns the first failure of a form that the document cannot do without.
func (s *Stream) outputErr() error {
	for i := range s.forms {
		if f := &s.forms[i]; !f.isOptional && f.Out().Err != nil {
			return f.Out().Err
		}
	}
	return nil
}

// A node is a comment, or a PI with its target.
type node struct {
	target, text       []byte
	isComment, isInDTD bool
}

func (n *node) giveTo(f openForm) {
	switch {
	case n.isInDTD && f.nodes != nil:
	case !n.isComment:
		f.Instruction(n.target, n.text)
	case f.nodes != nil:
		f.nodes.Comment(n.text)
	}
}

// A prolog keeps the nodes before the root, so that a form can join as late as the root's start.
type prolog struct {
	nodes  []node
	size   int
	isLost bool // the root has started, there were too many nodes, or there is no watcher to ask for them
}

const maxProlog = 1 << 20

func (p *prolog) keep(n node) {
	if p.isLost {
		return
	}
	const overhead = 128
	if p.size += overhead + len(n.target) + len(n.text); p.size > maxProlog {
		*p = prolog{isLost: true}
		return
	}
	n.target, n.text = form.WithSlack(n.target), form.WithSlack(n.text)
	p.nodes = append(p.nodes, n)
}
