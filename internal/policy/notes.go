package policy

import "github.com/xoxa-xml/xoxa/internal/watch"

// NoteOnCommentInText is for a signature that leaves out comments.
const NoteOnCommentInText = "comments inside text are not covered; a reader that stops at one sees only part of the text"

// NoteOnDSig is for a check of signature PIs in a document that has the other kind.
const NoteOnDSig = "the document has an XML-DSig signature, which was not checked"

// NotesOnDTD says how much of a document's DTD any signature covers.
func NotesOnDTD(summary watch.Summary) []string {
	switch {
	case summary.DTDNotLoaded:
		return []string{"the external DTD was not loaded and is not covered; a parser that loads it may see other attributes"}
	case summary.HasDTD:
		return []string{"the DTD is not covered, though the entities and defaults that the document takes from it are"}
	}
	return nil
}
