package form

import (
	"maps"

	"github.com/xoxa-xml/xoxa/internal/names"
)

// A declaration binds a prefix, which is empty for the default namespace. An empty uri is no namespace.
type declaration struct{ prefix, uri string }

// renderedNamespaces knows what each prefix means to a reader of the output so far.
type renderedNamespaces struct {
	byPrefix   map[string]*declaration
	unprefixed declaration
	recent     [32]*declaration // spares most lookups the map
	changes    []change         // by the open elements
	sweepAt    int              // the size of byPrefix at which to forget the unbound prefixes
}

// A change is undone when the element at its depth ends.
type change struct {
	of     *declaration
	before string
	depth  int
}

const minRenderedSweep = 256

func (r *renderedNamespaces) reset() {
	if r.byPrefix == nil || len(r.changes) > 0 || r.sweepAt > minRenderedSweep {
		// The prefix xml is bound from the start, so it is never rendered.
		*r = renderedNamespaces{byPrefix: map[string]*declaration{"xml": {"xml", names.XMLURI}}, sweepAt: minRenderedSweep}
	}
}

// named returns the prefix's present declaration, which lasts until the next lookup unless it is bound.
func (r *renderedNamespaces) named(prefix string) *declaration {
	if prefix == "" {
		return &r.unprefixed
	}
	d := r.byPrefix[prefix]
	if d == nil {
		if len(r.byPrefix) >= r.sweepAt {
			maps.DeleteFunc(r.byPrefix, func(_ string, d *declaration) bool { return d.uri == "" })
			clear(r.recent[:])
			r.sweepAt = minRenderedSweep + 2*len(r.byPrefix)
		}
		d = &declaration{prefix: prefix}
		r.byPrefix[prefix] = d
	}
	return d
}

// written is named for a prefix in a tag. It allocates only for a new one.
func (r *renderedNamespaces) written(prefix []byte) *declaration {
	if len(prefix) == 0 {
		return &r.unprefixed
	}
	recent := &r.recent[(int(prefix[0])+5*int(prefix[len(prefix)-1])+3*len(prefix))%len(r.recent)]
	if *recent == nil || (*recent).prefix != string(prefix) {
		d := r.byPrefix[string(prefix)]
		if d == nil {
			d = r.named(string(prefix))
		}
		*recent = d
	}
	return *recent
}

func (r *renderedNamespaces) change(d *declaration, uri string, depth int) {
	r.changes, d.uri = append(r.changes, change{d, d.uri, depth}), uri
}

// leave undoes the changes of the element at that depth.
func (r *renderedNamespaces) leave(depth int) {
	for last := len(r.changes) - 1; last >= 0 && r.changes[last].depth == depth; last-- {
		r.changes[last].of.uri = r.changes[last].before
		r.changes = r.changes[:last]
	}
}
