package dsig

import (
	"bytes"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/spool"
)

// headSize is how much of a document is looked at first. A spool holds that much without a file.
const headSize = spool.MemorySize

// lookAhead returns the plan for the signatures in the head of a document. That is only
// a guess at what the real pass should compute, so nothing in it needs to be trusted.
func lookAhead(head []byte, keys *Keys, parser []xoxa.Option) []recipe {
	p := newPass(keys, nil)
	_ = parseAside(bytes.NewReader(head), parser, p) // The head may end anywhere, and the real pass reports any fault.
	for _, r := range p.readers {
		if r.isInObject() && p.Err == nil { // The head ends inside an Object, so all that matters has been read.
			_ = r.authenticate(keys, &p.listener)
		}
	}
	return p.plan()
}
