package dsig

import (
	"fmt"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// These limits keep time linear and memory bounded. docs/dsig.md states them.
const (
	maxSignatures       = 10_000
	maxNestedSignatures = 16
	maxReferences       = 20_000    // in the whole document
	maxSignatureSize    = 256 << 10 // without the content of its Objects
	maxObjects          = 64        // in one Signature
	maxCertificates     = 16        // in one KeyInfo
	maxOpenDigests      = 32
	maxPathBytes        = 16 << 20
	maxPathSteps        = 500_000 // of the signatures by trusted keys and the signed elements, in all
	maxRemovals         = 1_000_000
)

func positionOf(at tape.Place) xoxa.Position {
	return xoxa.Position{Entity: at.Entity, Line: at.Line, Column: at.Column + 1, Offset: at.Offset}
}

func errorAt(at tape.Place, format string, args ...any) *xoxa.Error {
	return &xoxa.Error{Position: positionOf(at), Message: fmt.Sprintf(format, args...)}
}

func overLimit(at tape.Place, format string, args ...any) error {
	err := errorAt(at, format, args...)
	err.Hint, err.Err = "this limit is fixed", xoxa.ErrLimit
	return err
}
