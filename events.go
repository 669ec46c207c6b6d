package xoxa

import (
	"github.com/xoxa-xml/xoxa/internal/tape"
)

func (d *digester) position() Position { return positionOf(d.at, d.entities.entity()) }

// located gives a refusal, if there is one, the current position.
func (d *digester) located(refusal *Error) error {
	if refusal == nil {
		return nil
	}
	refusal.Position = d.position()
	return refusal
}

func (d *digester) event(r *tape.Record) error {
	switch r.Kind {
	case tape.Text:
		d.form.text(r.Fields[0])
		if d.esis != nil {
			d.esis.text(r.Fields[0])
		}
	case tape.PlainStart, tape.QualifiedStart, tape.ExpandedStart:
		return d.start(r)
	case tape.End:
		return d.end()
	case tape.Binding:
		d.scope.bind(r.Fields[0], r.Fields[1])
	case tape.Instruction:
		return d.instruction(r.Fields[0], r.Fields[1])
	case tape.Comment:
		d.afterComment = true
	case tape.Located:
		if d.locateOutput {
			d.form.flush()
		}
		d.at = tape.ParsePosition(r.Fields[0])
	default:
		return d.located(d.entityEvent(r))
	}
	return nil
}

func (d *digester) endText() {
	d.summary.HasCommentInText = d.summary.HasCommentInText || d.afterComment && d.form.inText
	d.afterComment = false
	d.form.endText()
}

func (d *digester) start(r *tape.Record) error {
	t, resolve := &d.tag, (*scope).resolveTag
	if r.Kind == tape.ExpandedStart {
		resolve = (*scope).resolveExpandedTag
	}
	if refusal := resolve(&d.scope, t, r.Fields); refusal != nil {
		return d.located(refusal)
	}
	d.endText()
	if d.path != nil {
		d.path.Start(t.local)
	}
	for _, w := range d.watchers {
		if err := w.Start(); err != nil {
			return err
		}
		for _, a := range t.attributes {
			d.summary.HasXMLAttributes = d.summary.HasXMLAttributes || a.isXML()
		}
	}
	if refusal := d.form.start(t); refusal != nil {
		return d.located(refusal)
	}
	if d.esis != nil {
		d.esis.start(t, d.scope.bindings[d.bound:], d.hasElementContent(r))
	}
	d.open = append(d.open, openElement{space: t.space, name: len(d.names), bound: d.bound})
	d.names, d.bound = append(d.names, t.local...), len(d.scope.bindings)
	return nil
}

// hasElementContent looks the current tag up in the DTD, which goes by prefixes.
func (d *digester) hasElementContent(r *tape.Record) bool {
	prefixes := d.entities.ElementContent(d.tag.local)
	if r.Kind != tape.ExpandedStart {
		written, _, _ := splitQualified(r.Fields[0])
		return prefixes[string(written)]
	}
	for prefix := range prefixes {
		if d.scope.lookup([]byte(prefix)) == d.tag.space && (prefix == "" || d.tag.space != nil) {
			return true
		}
	}
	return false
}

func (d *digester) end() error {
	if len(d.open) == 0 {
		return refusal(ErrUnreliable, "Expat ended an element that it had not started")
	}
	closed := d.open[len(d.open)-1]
	element := name{closed.space, d.names[closed.name:]}
	d.endText()
	d.form.end(element)
	if d.esis != nil {
		d.esis.end(element, d.scope.bindings[closed.bound:])
	}
	d.scope.unbindTo(closed.bound)
	d.open, d.names, d.bound = d.open[:len(d.open)-1], d.names[:closed.name], closed.bound
	for _, w := range d.watchers {
		if err := w.End(); err != nil {
			return err
		}
	}
	if d.path != nil {
		d.path.End()
	}
	return nil
}

func (d *digester) instruction(target, data []byte) error {
	if d.esis != nil {
		d.esis.record('?', target, data)
	}
	if string(target) != signatureTarget {
		d.form.instruction(target, data)
		return nil
	}
	for _, w := range d.watchers {
		if err := w.Signature(data); err != nil {
			return err
		}
	}
	return nil
}
