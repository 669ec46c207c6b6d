package dsig

import (
	"bytes"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/spool"
)

// headSize is how much of a document is looked at first. A spool holds that much without a file.
const headSize = spool.MemorySize

// A preview is a pass over the head of a document. What it finds is only a guess
// at what the real pass should compute, so nothing in it needs to be trusted.
type preview struct {
	*pass
	rootIDs []string
}

func (p *preview) Start(tag *names.Tag) *fault.Error {
	if p.depth == 0 {
		p.rootIDs = idsOf(tag)
	}
	return p.pass.Start(tag)
}

// lookAhead returns the plan for the signatures in the head of a document.
// isLikelyAll says that one of them is the document's own, so that no more are to be expected.
func lookAhead(head []byte, keys *Keys, parser []xoxa.Option) (plan []recipe, isLikelyAll bool) {
	p := &preview{pass: newPass(keys, nil)}
	_ = parseAside(bytes.NewReader(head), parser, p) // The head may end anywhere, and the real pass reports any fault.
	for _, r := range p.readers {
		if r.isInObject() && p.Err == nil { // The head ends inside an Object, so all that matters has been read.
			_ = r.authenticate(keys, &p.listener)
		}
	}
	coversRoot := func(r reference) bool { return r.id == "" || slices.Contains(p.rootIDs, r.id) }
	return p.plan(), slices.ContainsFunc(p.signatures, func(s *sighting) bool {
		return s.references != nil && s.depth == 1 || slices.ContainsFunc(s.references, coversRoot)
	})
}
