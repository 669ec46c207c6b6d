// Package fault is the error that the inner packages return about a document.
// Package xoxa turns it into its public Error.
package fault

import (
	"errors"
	"fmt"

	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A Kind says which of package xoxa's errors a fault stands for.
type Kind int

// The kinds of fault.
const (
	NoForm        Kind = iota + 1 // the document is well-formed, but the form cannot hold it
	Unreliable                    // the parser's events may not be the document's
	Limit                         // the document exceeds a limit
	NotNormalForm                 // the input should be a normal form, and is not
	Unread                        // the form needs content that was not read
)

// A Code is one of Expat's error codes.
type Code int

// These are the codes that the inner packages need, with Expat's numbers.
const (
	NoElements           Code = 3
	InvalidToken         Code = 4
	UnclosedToken        Code = 5
	PartialChar          Code = 6
	TagMismatch          Code = 7
	DuplicateAttribute   Code = 8
	JunkAfterDocElement  Code = 9
	UndefinedEntity      Code = 11
	BadCharRef           Code = 14
	MisplacedXMLPI       Code = 17
	UnclosedCDATASection Code = 20
	UnboundPrefix        Code = 27
	UndeclaringPrefix    Code = 28
	ReservedPrefixXML    Code = 38
	ReservedPrefixXMLNS  Code = 39
	ReservedNamespaceURI Code = 40
)

// An Error is a fault that Xoxa, and not Expat, has found.
type Error struct {
	Kind Kind
	// Code is set where Expat's namespace mode would report the same fault.
	// Message then only adds to Expat's text for the code.
	Code    Code
	Message string
	// At is filled in by whoever knows the place. Its Line is 0 if no one place is to blame.
	At tape.Place
}

func (e *Error) Error() string { return e.Message }

// New returns a fault that has no place yet.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// Namespace returns a breach of the namespace rules, for which Expat has that code.
func Namespace(code Code, format string, args ...any) *Error {
	e := New(NoForm, format, args...)
	e.Code = code
	return e
}

// Amplified returns the fault of a form that has grown too large for its input.
func Amplified() *Error {
	return New(Limit, "default values, namespace names or entities enlarge the document beyond the limit on amplification")
}

// RefusesOnlyTheDigest reports whether a parser should go on delivering events
// after err, as Expat would. A limit or a failed write ends the parse instead.
func RefusesOnlyTheDigest(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && (e.Kind == NoForm || e.Kind == Unreliable || e.Kind == Unread)
}
