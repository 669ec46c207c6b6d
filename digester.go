package xoxa

import (
	"errors"
	"hash"
	"math"
	"sync"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// A digester reads one document's tapes, resolves its names, and drives the
// normalizer, the ESIS writer and the watchers. It holds the open elements,
// their bindings and the current tag, and no text.
type digester struct {
	form     normalizer
	esis     *esisWriter
	watchers []watch.Watcher
	path     *elementpath.Tracker // with watchers only
	hashes   []namedHash
	limits   Limits

	scope    scope
	open     []openElement
	names    []byte // the open elements' local names, end to end
	bound    int    // how many bindings belong to open elements
	entities entityLog

	at           tape.Position
	locateOutput bool // each write of the normal form comes from the place d.at
	record       tape.Record
	tag          tag
	summary      watch.Summary
	afterComment bool // there has been one since the last tag
	err          error
}

type namedHash struct {
	algorithm Algorithm
	hash.Hash
}

type openElement struct {
	space *namespace
	name  int // where its local name begins in names
	bound int // how many bindings were open before its own
}

// Small documents would otherwise spend their time allocating buffers.
var idleDigesters = sync.Pool{New: func() any { return new(digester) }}

// newDigester returns a digester, and what the tap must record for it.
func newDigester(o *options) (*digester, tape.Detail) {
	d := idleDigesters.Get().(*digester)
	d.form.reset()
	d.scope.reset()
	d.limits = o.inForce()
	d.useHashes(o.algorithms)

	var detail tape.Detail
	if o.esis != nil {
		d.esis = new(esisWriter)
		d.esis.reset()
		d.esis.writers = append(d.esis.writers, o.esis)
		detail |= tape.Verbatim
	}
	for _, w := range o.normalForms {
		d.form.writers = append(d.form.writers, w)
		if watcher, ok := w.(watch.Watcher); ok {
			if d.watchers = append(d.watchers, watcher); d.path == nil {
				d.path = new(elementpath.Tracker)
			}
			detail |= watcher.Begin(watch.Parse{
				Path:     d.path,
				Flush:    d.form.flush,
				Position: func() (tape.Position, string) { return d.at, d.entities.entity() },
				ReadRest: o.readRest,
			})
		}
	}
	d.locateOutput = detail&tape.LocateAll != 0
	d.allow(math.MaxInt64)
	return d, detail
}

func (d *digester) useHashes(algorithms []Algorithm) {
	earlier := d.hashes
	d.hashes = d.hashes[:0]
	for i, a := range algorithms {
		if i < len(earlier) && earlier[i].algorithm == a {
			earlier[i].Reset()
			d.hashes = append(d.hashes, earlier[i])
		} else {
			d.hashes = append(d.hashes, namedHash{a, a.New()})
		}
		d.form.writers = append(d.form.writers, d.hashes[i].Hash)
	}
}

// allow sets how large either form may grow.
func (d *digester) allow(size int64) {
	d.form.budget = size
	if d.esis != nil {
		d.esis.budget = size
	}
}

// release gives up the digester, keeping its buffers for another unless they have grown large.
func (d *digester) release() {
	if cap(d.open) > 1024 || cap(d.names) > outputSize {
		return
	}
	clear(d.form.writers)
	*d = digester{form: d.form, hashes: d.hashes, scope: d.scope, open: d.open[:0], names: d.names[:0], record: d.record, tag: d.tag}
	idleDigesters.Put(d)
}

// forgetTape drops every pointer into the last tape. C may free that, and its
// address could then become part of Go's heap.
func (d *digester) forgetTape() {
	if cap(d.record.Fields) > 1024 { // too much to clear after every tape
		d.record.Fields, d.tag.attributes, d.form.sorted = nil, nil, nil
	}
	clear(d.record.Fields[:cap(d.record.Fields)])
	clear(d.tag.attributes[:cap(d.tag.attributes)])
	clear(d.form.sorted[:cap(d.form.sorted)])
	d.tag.name = name{}
}

// consume reads a tape. Afterwards d.err says whether to go on.
func (d *digester) consume(t []byte) {
	for len(t) > 0 && d.err == nil {
		if d.allowsShortCut() {
			if t = d.consumePlain(t); len(t) == 0 {
				break
			}
		}
		t = d.record.Read(t)
		d.fail(d.event(&d.record))
	}
	d.fail(nil)
	d.forgetTape()
}

// fail keeps the first error, be it err or an output's.
func (d *digester) fail(err error) {
	switch {
	case d.err != nil:
	case err != nil:
		d.err = err
	case d.form.err != nil:
		d.err = d.form.err
	case d.esis != nil:
		d.err = d.esis.err
	}
}

// isRefusal tells the document's faults, after which a Parser goes on
// delivering events, from limits and failed writes, which end the parse.
func isRefusal(err error) bool {
	return errors.Is(err, ErrNoNormalForm) || errors.Is(err, ErrUnreliable)
}

// A result is what is left of a document after its digester.
type result struct {
	digests []Digest
	unread  []Unread
	err     error
}

// finish ends the document, and releases the digester. parseErr is nil if the
// parser saw the whole document.
func (d *digester) finish(parseErr error) result {
	d.fail(parseErr)
	if len(d.open) > 0 {
		d.fail(refusal(ErrUnreliable, "Expat finished with elements still open"))
	}
	if d.err == nil {
		d.form.flush()
		if d.esis != nil {
			d.esis.flush()
		}
		d.fail(nil)
	}
	r := result{unread: d.entities.unread, err: d.err}
	if r.err == nil {
		r.digests = make([]Digest, len(d.hashes))
		for i, h := range d.hashes {
			digest := &r.digests[i]
			digest.algorithm, digest.hasUnread = h.algorithm, len(r.unread) > 0
			digest.size = uint8(len(h.Sum(digest.sum[:0])))
		}
	}
	d.summary.Err = r.err
	d.summary.HasDTD = d.entities.Present
	d.summary.DTDNotLoaded = d.entities.External && !d.entities.dtdRead
	for _, u := range r.unread {
		d.summary.Unread = append(d.summary.Unread, u.String())
	}
	for _, w := range d.watchers {
		w.Finish(d.summary)
	}
	d.release()
	return r
}
