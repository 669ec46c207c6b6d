package dsig

import (
	"fmt"
	"slices"
	"time"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/policy"
)

// maxNotes keeps a document with thousands of signatures from burying the verdict.
const maxNotes = 100

// notes tell how what a reader sees could differ from the parts that are signed.
func (p *pass) notes(parts []part) []string {
	n := notebook{notes: policy.NotesOnDTD(p.summary)}
	if p.hasCommentInText {
		n.add("%s", policy.NoteOnCommentInText)
	}
	if p.hasSignatureInstruction {
		n.add("the document has a signature PI, which is not checked together with XML-DSig")
	}
	if p.hasSchemaType && slices.ContainsFunc(parts, func(p part) bool { return p.canonicalization.standard == exclusive }) {
		n.add("what the prefix inside an xsi:type means is covered only if a name there uses it, or InclusiveNamespaces lists it")
	}
	isWhole := slices.ContainsFunc(parts, func(p part) bool { return p.id == "" })
	if p.hasOuterInstruction && !isWhole && slices.ContainsFunc(parts, part.isRoot) {
		n.add("the PIs before or after the root are not covered, since the signature refers to the root by its ID")
	}
	for i, part := range parts {
		if n.isFull() {
			return append(n.notes, "there may be more to note, which is left out")
		}
		if i == 0 || part.signature != parts[i-1].signature {
			n.onSignature(part.signature, parts)
		}
		// Anyone can move an enveloped signature within what it signs, and so cut a text in two.
		if s := part.signature; part.hasHole() && (s.isAmongText || s.depth != part.target.depth+1) {
			n.addPlace("the signature stands at %s; its place is not covered, and text in or around it may mislead a reader", s.path)
		}
	}
	return n.notes
}

// hasSchemaType finds xsi:type, which is the commonest value that has a prefix.
func hasSchemaType(tag *names.Tag) bool {
	for i := range tag.Attributes {
		if a := &tag.Attributes[i]; a.Space != nil && string(a.Local) == "type" && a.Space.URI == schemaSpace {
			return true
		}
	}
	return false
}

type notebook struct {
	notes  []string
	places int // how many notes have named an element
}

func (n *notebook) isFull() bool { return max(len(n.notes), n.places) >= maxNotes }

// addPlace adds a note that has %s for an element's path.
func (n *notebook) addPlace(format string, path *elementpath.Path) {
	n.places++
	n.add(format, fmt.Sprintf("%.500s", path))
}

func (n *notebook) add(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(n.notes, note) {
		n.notes = append(n.notes, note)
	}
}

func (n *notebook) onSignature(s *sighting, parts []part) {
	isSigned := func(element span) bool {
		return slices.ContainsFunc(parts, func(p part) bool { return p.covers(element) })
	}
	for _, extra := range s.extras {
		switch {
		case isSigned(extra.span):
		case slices.ContainsFunc(parts, func(p part) bool { return extra.contains(p.target.location.span) }):
			n.addPlace("%s is not covered, except for the parts of it that are listed as good", extra.path)
		default:
			n.addPlace("%s holds content that is not covered", extra.path)
		}
	}
	if s.hasInstruction && !isSigned(s.span) {
		n.addPlace("%s holds a PI that is not covered", s.path)
	}
	if s.hasManifest {
		n.add("the references inside a Manifest are not followed, so what they point to is not checked")
	}
	if s.hasXAdES {
		n.add("XAdES properties, such as the time of signing, are not judged")
	}
	switch key, now := s.key, time.Now(); {
	case !s.isGiven:
		n.add("certificates are not checked for revocation")
	case !key.NotAfter.IsZero() && now.After(key.NotAfter):
		n.add("the certificate of %q expired on %s; its key counts because it was given", key.Subject, key.NotAfter.Format(time.DateOnly))
	case now.Before(key.NotBefore):
		n.add("the certificate of %q is valid only from %s; its key counts because it was given", key.Subject, key.NotBefore.Format(time.DateOnly))
	}
}
