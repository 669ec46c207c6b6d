package dsig

import (
	"bytes"
	"crypto"
	"hash"
	"io"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A recipe says all that a digest depends on, besides the document.
type recipe struct {
	id               string // "" for the whole document
	without          int    // the number of the one Signature that is left out, or 0
	canonicalization canonicalization
	hash             crypto.Hash
}

// A target is the whole document, or the element with an ID.
type target struct {
	location *location // nil until it has been seen; the root's, for the whole document
	depth    int
	at       tape.Place
	again    *tape.Place // of a second element with the same ID
	digests  []*digest
}

// A digest is one that a pass computes.
type digest struct {
	recipe
	target *target
	hash   hash.Hash       // nil until its target starts
	sum    []byte          // nil until its target has ended
	writer *form.Canonical // only in between
	skipTo int             // the depth of the Signature that is being left out, or 0

	owner  *digests
	copied []section // its canonical bytes in owner.copy
}

type section struct{ start, end int64 }

// digests computes a fixed set of recipes from a document's events. It looks only
// for the IDs that they name, so its memory does not grow with the document.
type digests struct {
	listener *listener
	byRecipe map[recipe]*digest
	targets  map[string]*target
	open     []*digest    // outermost first
	copy     *spool.Spool // takes the canonical bytes too, unless it is nil
}

func newDigests(l *listener, plan []recipe) *digests {
	all := &digests{listener: l, byRecipe: map[recipe]*digest{}, targets: map[string]*target{}}
	for _, r := range plan {
		if all.targets[r.id] == nil {
			all.targets[r.id] = new(target)
		}
		if t := all.targets[r.id]; all.byRecipe[r] == nil {
			d := &digest{recipe: r, target: t, owner: all}
			all.byRecipe[r], t.digests = d, append(t.digests, d)
		}
	}
	return all
}

// beginDocument starts the digests of the whole document.
func (all *digests) beginDocument() {
	if whole := all.targets[""]; whole != nil {
		all.begin(whole, nil)
	}
}

func (all *digests) begin(t *target, ancestry *form.Ancestry) {
	if len(all.open)+len(t.digests) > maxOpenDigests {
		all.listener.fail(overLimit(t.at, "more references cover the same content than the limit of %d", maxOpenDigests))
		return
	}
	for _, d := range t.digests {
		d.hash = d.recipe.hash.New()
		d.writer = d.canonicalization.newWriter(d, ancestry)
		all.open = append(all.open, d)
		if ancestry != nil {
			all.listener.spend(ancestry.Size())
		}
	}
}

// findTargets starts the digests of the current element, if it has a wanted ID. ancestry must not yet hold it.
func (all *digests) findTargets(tag *names.Tag, depth int, ancestry *form.Ancestry, locate func() *location) {
	if depth == 1 && all.targets[""] != nil {
		all.targets[""].location, all.targets[""].depth = locate(), depth
	}
	for i := range tag.Attributes {
		if !isID(tag.Attributes[i].Name) {
			continue
		}
		// A reader that knows the attribute for an ID trims its value, so " a" repeats "a".
		id := bytes.TrimSpace(tag.Attributes[i].Value)
		switch t := all.targets[string(id)]; {
		case t == nil || len(id) == 0:
		case t.location == nil:
			t.location, t.depth, t.at = locate(), depth, all.listener.parse.Place()
			all.listener.keepPath(depth, t.at)
			all.begin(t, ancestry)
		case t.again == nil && t.location.first != locate().first:
			t.again = new(all.listener.parse.Place())
		}
	}
}

// start takes a start tag. number is the Signature's, or 0 for any other element.
func (all *digests) start(tag *names.Tag, depth, number int) *fault.Error {
	for _, d := range all.open {
		if number != 0 && number == d.without {
			d.skipTo = depth
		}
		if d.skipTo == 0 {
			if err := d.writer.Start(tag); err != nil {
				return err
			}
		}
	}
	return nil
}

// end takes an end tag. last is the number of the last element so far.
func (all *digests) end(name names.Name, depth int, last int64) {
	for _, d := range all.open {
		switch d.skipTo {
		case 0:
			d.writer.End(name, nil)
		case depth:
			d.skipTo = 0
		}
	}
	for len(all.open) > 0 {
		d := all.open[len(all.open)-1]
		if d.id == "" || d.target.depth != depth {
			break
		}
		all.finishInnermost(last)
	}
}

// endDocument completes the digests of the whole document.
func (all *digests) endDocument(last int64) {
	for len(all.open) > 0 {
		all.finishInnermost(last)
	}
}

func (all *digests) finishInnermost(last int64) {
	d := all.open[len(all.open)-1]
	d.writer.Flush()
	d.sum, d.target.location.last = d.hash.Sum(nil), last
	d.writer, d.hash, all.open = nil, nil, all.open[:len(all.open)-1]
}

func (all *digests) text(text []byte) {
	for _, d := range all.open {
		if d.skipTo == 0 {
			d.writer.Text(text)
		}
	}
}

func (all *digests) instruction(target, data []byte) {
	for _, d := range all.open {
		if d.skipTo == 0 {
			d.writer.Instruction(target, data)
		}
	}
}

// Write takes the digest's canonical bytes.
func (d *digest) Write(p []byte) (int, error) {
	d.hash.Write(p)
	all := d.owner
	if all.listener.spend(len(p)); all.copy == nil {
		return len(p), nil
	}
	start := all.copy.Size()
	_, err := all.copy.Write(p)
	all.listener.fail(err)
	if last := len(d.copied) - 1; last >= 0 && d.copied[last].end == start {
		d.copied[last].end = all.copy.Size()
	} else {
		d.copied = append(d.copied, section{start, all.copy.Size()})
	}
	return len(p), nil
}

// writeCopy writes the bytes that were digested.
func (d *digest) writeCopy(w io.Writer) error {
	for _, s := range d.copied {
		if _, err := io.Copy(w, d.owner.copy.Section(s.start, s.end)); err != nil {
			return err
		}
	}
	return nil
}
