package xoxa

import (
	"hash"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/events"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/input/charset"
)

// A digester connects one document's events to the hashes, writers and watchers
// that the options ask for. It serves Go's parsers and C's alike.
type digester struct {
	events.Relay
	form       Form
	algorithms []Algorithm
	hashes     []hash.Hash // one for each algorithm

	// These hold the usual single one of each, so that a digester which is used again allocates nothing.
	oneWriter [1]io.Writer
	oneOutput [1]events.Output
	oneDigest [1]Digest
}

// A result is what is left of a document after its digester.
type result struct {
	digests   []Digest
	unread    []Unread
	unmatched []string // of the paths to ignore
	err       error
}

func (d *digester) begin(o *options, pipes plumbing) {
	if !slices.Equal(d.algorithms, o.algorithms) {
		d.hashes = nil
		for _, a := range o.algorithms {
			d.hashes = append(d.hashes, a.New())
		}
	}
	writers := d.oneWriter[:0]
	for _, h := range d.hashes {
		h.Reset()
		writers = append(writers, h)
	}
	outputs := append(d.oneOutput[:0], events.Output{Form: o.form.name(), Writers: append(writers, o.normalForms...)})
	if pipes.watchesMarked {
		outputs = slices.DeleteFunc(outputs, func(o events.Output) bool { return len(o.Writers) == 0 })
		outputs = slices.Insert(outputs, 0, events.Output{Form: o.form.name().Compared()})
	}
	if o.esis != nil {
		outputs = append(outputs, events.Output{Form: form.ESIS, Writers: []io.Writer{o.esis}})
	}
	limits := o.inForce()
	d.algorithms, d.form = o.algorithms, o.form
	d.Stream = events.Open(events.Config{
		Outputs:     outputs,
		Watchers:    o.Watchers,
		Ignored:     o.ignored,
		Limits:      dtd.Limits{NestedEntities: limits.NestedEntities, DeclaredAttributes: limits.DeclaredAttributes},
		ReadRest:    pipes.readRest,
		PublicError: publicError,
	})
	// A user's writers may expect to run on the same goroutine as the user's handlers.
	d.Parallel = len(o.normalForms) == 0 && o.esis == nil && !pipes.inline && o.jobs != 1
}

// finish ends the document. parseErr is nil if the parser saw all of it.
func (d *digester) finish(parseErr error, encoding charset.Charset) result {
	stream := d.Wait()
	d.Stream = nil
	r := result{err: publicError(stream.End(parseErr)), unread: publicUnread(stream.Unread()), unmatched: stream.Unmatched()}
	if r.err == nil {
		r.digests = append(d.oneDigest[:0], make([]Digest, len(d.hashes))...)
		for i, h := range d.hashes {
			digest := &r.digests[i]
			digest.algorithm, digest.form, digest.hasUnread = d.algorithms[i], d.form, len(r.unread) > 0
			digest.size = uint8(len(h.Sum(digest.sum[:0])))
		}
	}
	stream.Close(r.err, encoding)
	return r
}
