package signature

import (
	"time"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

// ErrNotVerified is wrapped by the error for a document that was read to its
// end and does not pass. [Report.Reason] says why. Any other error means that
// the document could not be checked or the signed XML could not be written.
// That is not a pass either.
var ErrNotVerified = policy.ErrNotVerified

// Status is the outcome for one signature.
type Status string

// Only StatusGood counts towards a pass.
const (
	StatusGood Status = "good"

	// Any one of these fails the document.
	StatusBad       Status = "bad"       // the content or the signature has changed, or its ID occurs twice
	StatusMalformed Status = "malformed" // the signature cannot be read
	StatusNoTarget  Status = "no-target" // the element that it signs is not there
	StatusRevoked   Status = "revoked"   // by a key that has been revoked

	// These are reported, and otherwise ignored.
	StatusUnknownAlgorithm Status = "unknown-algorithm"
	StatusOtherForm        Status = "other-form" // not in the form of [WithForm], so it was not checked
	StatusUnknownSigner    Status = "unknown-signer"
	StatusExpired          Status = "expired"     // the signature itself
	StatusWeak             Status = "weak"        // with MD5, SHA-1 or RIPEMD-160, or in XML-DSig a short RSA key
	StatusInvalidKey       Status = "invalid-key" // not valid for signing at that time, or too weak
)

// A Result is about one signature, or one reference of an XML-DSig signature.
type Result struct {
	Status Status `json:"status"`
	// Counts marks a good signature of the kind asked for: with a keyring, OpenPGP only.
	Counts bool `json:"counts"`
	// Algorithm is [OpenPGP], a digest's name in lower case, or "xmldsig".
	Algorithm string `json:"algorithm"`
	// Form is what was signed. It is empty for XML-DSig, and if the PI cannot be read or names an unknown form.
	Form xoxa.Form `json:"form,omitempty"`
	// Covers is "/" for the document, an element's path such as /feed/entry[3],
	// or empty if that is not known.
	Covers string `json:"covers"`
	// XPath is Covers in steps such as /*/*[3], which lead every tool to the same
	// element, whatever the namespaces. Use it to find what is signed.
	XPath string `json:"xpath,omitempty"`
	// Line is where the signature begins, or 0 for a detached one.
	Line int64 `json:"line"`
	// Signer is the primary user ID of the key, or the subject of its certificate, if the signature is that key's.
	Signer string `json:"signer,omitempty"`
	// Fingerprint is that primary key's. Where there is no Signer, it is only
	// what the signature claims, and may be a subkey's or a key ID. In XML-DSig it is
	// the SHA-256 of the trusted certificate, or of a bare key's SubjectPublicKeyInfo.
	Fingerprint string `json:"fingerprint,omitempty"`
	// Time is when the signature says that it was made.
	Time time.Time `json:"time,omitzero"`
	// Detail explains the status, or qualifies a good one.
	Detail string `json:"detail,omitempty"`
}

// Reason is why a document does not pass.
type Reason string

// The first reason that applies is given.
const (
	ReasonUnreadable  Reason = "unreadable"   // the document could not be checked
	ReasonNoSignature Reason = "no-signature" // there is none at all
	ReasonRejected    Reason = "rejected"     // one is bad, malformed, without a target, or by a revoked key
	ReasonNoneCounts  Reason = "none-counts"  // none is good, none is by the given keys, or a detached one does not count
	ReasonPartial     Reason = "partial"      // those that count cover only some elements
	ReasonUnread      Reason = "unread"       // there is unread content
	ReasonNotWritten  Reason = "not-written"  // it verified, but the signed XML could not be written
)

// A Report says who signed what. Package dsig gives it too.
type Report struct {
	Passed bool   `json:"passed"`
	Reason Reason `json:"reason,omitempty"`
	// Authenticated marks a pass by the keys that were given. Any other pass
	// shows only that the document is intact.
	Authenticated bool `json:"authenticated"`
	// Parts are the paths of the only elements that may be trusted, after a pass
	// under [WithPartial]. It is empty if the whole document may be.
	Parts []string `json:"parts,omitempty"`
	// Signatures are in document order, after any detached ones.
	Signatures []Result `json:"signatures"`
	// Unread lists references to the entities that were not expanded.
	Unread []string `json:"unread,omitempty"`
	// Notes say what the document holds that no signature covers.
	Notes []string `json:"notes,omitempty"`
}

func unreadable() *Report { return &Report{Reason: ReasonUnreadable, Signatures: []Result{}} }

// ErrUnread is wrapped by the error for signing a document that has unread content.
var ErrUnread = policy.ErrUnread

// notesOn says what the document holds that a signature in that form leaves out.
func notesOn(summary watch.Summary, signed xoxa.Form) (notes []string) {
	method, strict := form.Name(signed).Method()
	if method.Exclusive && summary.HasNamespaces {
		notes = append(notes, "namespace declarations that no name uses are not covered, so a prefix inside a value or text can change its meaning")
	}
	if summary.HasXMLAttributes && !strict {
		notes = append(notes, "xml: attributes, such as xml:lang and xml:base, are not covered")
	}
	notes = append(notes, policy.NotesOnDTD(summary)...)
	if strict && !method.Comments && summary.HasComment {
		notes = append(notes, "comments are not covered; a reader that stops at one inside text sees only part of the text")
	} else if !strict && summary.HasCommentInText {
		notes = append(notes, policy.NoteOnCommentInText)
	}
	if summary.HasDSig {
		notes = append(notes, policy.NoteOnDSig)
	}
	return notes
}
