package xoxa

import (
	"cmp"
	"math"
)

// Limits bound the memory and time that a hostile document can take. A field
// that is 0 has its default, and a negative one sets no limit. A document over
// a limit is refused with [ErrLimit].
type Limits struct {
	// Depth is how deep elements may nest. The default is 250,000.
	Depth int
	// MarkupSize is the size in bytes of one tag, comment, PI or declaration's
	// token. The default is 128 MiB. Text has no limit.
	MarkupSize int
	// Amplification is how many times its own size a document may become
	// through entities (once past 8 MiB), and its normal form through default
	// values and namespace names too (once past 64 MiB). The default is 100.
	Amplification float64
	// NestedEntities is how many entities may refer to other entities. Each can
	// take Expat one call deeper into the C stack. The default is 10,000.
	NestedEntities int
	// DeclaredAttributes is how many attributes the DTD may declare for one
	// element. Expat goes through them all at each of its tags. The default is 10,000.
	DeclaredAttributes int
}

// DefaultLimits returns the limits that fields of 0 stand for.
func DefaultLimits() Limits { return Limits{}.resolved() }

// noLimits stands in for a Parser's nil limits.
var noLimits = Limits{Depth: -1, MarkupSize: -1, Amplification: -1, NestedEntities: -1, DeclaredAttributes: -1}.resolved()

// resolved replaces each 0 and each negative field by the number that it means.
func (l Limits) resolved() Limits {
	resolve := func(limit, byDefault int) int {
		if limit < 0 {
			return math.MaxInt
		}
		return cmp.Or(limit, byDefault)
	}
	if l.Amplification < 0 {
		l.Amplification = math.MaxFloat32
	}
	return Limits{
		Depth:              resolve(l.Depth, 250_000),
		MarkupSize:         resolve(l.MarkupSize, 128<<20),
		Amplification:      cmp.Or(l.Amplification, 100),
		NestedEntities:     resolve(l.NestedEntities, 10_000),
		DeclaredAttributes: resolve(l.DeclaredAttributes, 10_000),
	}
}
