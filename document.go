package xoxa

import (
	"errors"
	"math"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// formThreshold is the size of normal form below which Limits.Amplification does not apply.
const formThreshold = 64 << 20

// A document is what a Parser shares with its children: one digest in the making.
type document struct {
	options *options
	root    *Parser
	relay   relay   // its digester is nil once there is a result
	result  *result // nil until the root's parse has ended

	size       int64           // of the input so far, with each loaded file once
	loaded     map[string]bool // by WithEntities
	loadedSize int64
	draining   bool // the user's writers may be running
}

func (d *document) begin() {
	o, x := d.options, d.root.expat
	digester, detail := newDigester(o)
	*d = document{options: o, root: d.root, relay: relay{digester: digester, parallel: o.allowsRelay(), owner: x}}
	if o.tee != nil {
		detail |= tape.Verbatim
	}
	if o.limits != nil {
		detail |= tape.PromptDTD
		x.SetMaxAmplification(o.limits.Amplification)
		x.SetReparseDeferral(false) // it would blur MarkupSize, and feeding does its job
	}
	x.Record(detail, o.inForce().Depth)
}

// drain receives each tape from the tap.
func (d *document) drain(t []byte) expat.Drained {
	if d.relay.digester == nil {
		return expat.TapeUnwanted
	}
	d.draining = true
	defer func() { d.draining = false }()
	o := d.options
	if o.tee != nil {
		o.tee(t)
	}
	if o.limits != nil {
		d.relay.wait().allow(int64(min(max(formThreshold, o.limits.Amplification*float64(d.size)), math.MaxInt64/2)))
	}
	drained, err := d.relay.drain(t)
	switch {
	case err == nil:
		return drained
	case o.digestOnly || !isRefusal(err):
		return expat.Abort
	case o.tee != nil:
		return expat.TapeRead
	}
	return expat.TapeUnwanted
}

// catchUp has the digester read all that has been parsed, and returns it.
func (d *document) catchUp() *digester {
	d.root.expat.Flush()
	return d.relay.wait()
}

// finish makes the result. parseErr is the error that ended the root's parse, if any.
// It returns the error that the parse should end with.
func (d *document) finish(parseErr error) error {
	digester := d.catchUp()
	d.relay.digester = nil
	if d.root.input.converter != nil {
		digester.summary.Charset = d.root.input.converter.Charset()
	}
	documentErr := parseErr
	if parseErr == nil {
		documentErr = endingError(d.root.expat.Ending())
	}
	d.result = &result{err: ErrIncomplete} // if a writer panics
	*d.result = digester.finish(documentErr)

	if err := d.result.err; err != nil {
		if d.options.digestOnly || !errors.Is(err, documentErr) && !isRefusal(err) {
			return err
		}
		return parseErr
	}
	for _, u := range d.result.unread {
		for _, handler := range d.options.onUnread {
			handler(u)
		}
	}
	return nil
}

// abandon ends a document that may not have been parsed to its end.
func (d *document) abandon() {
	if digester := d.relay.wait(); digester != nil {
		d.relay.digester = nil
		d.result = new(digester.finish(d.unfinishedError()))
	}
}

// unfinishedError says why there is no digest before the root's parse has ended.
func (d *document) unfinishedError() error {
	if err := endingError(d.root.expat.Ending()); err != nil {
		return err
	}
	return ErrIncomplete
}
