package xoxa

import (
	"errors"
	"fmt"

	"github.com/xoxa-xml/xoxa/expat"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// These errors say why a document has no digest. Test for them with [errors.Is].
var (
	// ErrIncomplete means that the document has not been parsed to its end.
	ErrIncomplete = errors.New("the document has not been parsed to its end")
	// ErrNoNormalForm means that the document is well-formed but breaks the
	// namespace rules, or has a namespace name that the chosen [Form] cannot hold.
	ErrNoNormalForm = errors.New("the document has no normal form")
	// ErrUnreliable means that the parser was used in a way that makes its
	// events differ from the document, or might.
	ErrUnreliable = errors.New("the parser's events may not be the document's")
	// ErrLimit means that the document exceeds one of the [Limits].
	ErrLimit = errors.New("the document exceeds a limit")
)

// ErrUnread is wrapped by the error for an entity that was not expanded, where
// going on would give a wrong result. See [Unread].
var ErrUnread = errors.New("an entity was not read")

// ErrNotNormalForm is wrapped by the errors of [Denormalize] about its input.
var ErrNotNormalForm = errors.New("not a normal form")

// These errors are about the use of a [Parser].
var (
	// ErrSuspended is no failure: a handler called [Parser.Suspend], and
	// [Parser.Resume] will carry on.
	ErrSuspended = errors.New("the parser is suspended")
	// ErrClosed is the result of using a closed parser.
	ErrClosed = errors.New("the parser is closed")
	// ErrInHandler refuses a call that a parser's own handlers must not make.
	ErrInHandler = errors.New("not allowed inside one of the parser's handlers")
)

// A Position is a place in a document.
type Position struct {
	// Entity is the system identifier of the external entity that the place is
	// in. It is empty for the document itself.
	Entity string
	// Line and Column count from 1, and a column is a character.
	Line, Column int64
	// Offset counts bytes from 0. Where Xoxa converts the input (see
	// [WithAllEncodings]), these are the bytes of its UTF-8 form.
	Offset int64
}

func positionOf(at tape.Place) Position {
	if at.Line == 0 {
		return Position{Entity: at.Entity}
	}
	return Position{Entity: at.Entity, Line: at.Line, Column: at.Column + 1, Offset: at.Offset}
}

// String returns "line:column", after the entity if there is one.
func (p Position) String() string {
	if p.Entity != "" {
		return fmt.Sprintf("%s:%d:%d", p.Entity, p.Line, p.Column)
	}
	return fmt.Sprintf("%d:%d", p.Line, p.Column)
}

// An Error is a fault at a place in a document. [errors.Is] matches it with
// its Code and with its Err.
type Error struct {
	// Position is the place. Its Line is 0 where no one place is to blame.
	Position
	// Code is Expat's, or 0 for a fault that Xoxa found.
	Code Code
	// Message is Expat's text for the Code, or Xoxa's for its own faults.
	Message string
	// Hint names the likely cause and its remedy, where Xoxa can tell them.
	Hint string
	// Err is one of this package's errors, a handler's error, or nil.
	Err error
}

func (e *Error) Error() string {
	text := e.Message
	if e.Line > 0 {
		text = fmt.Sprintf("%s: %s", e.Position, text)
	}
	if e.Hint != "" {
		text += ": " + e.Hint
	}
	return text
}

// Is reports whether target is e's Code.
func (e *Error) Is(target error) bool { return e.Code != 0 && target == e.Code }

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// expatError is an error with one of Expat's codes.
func expatError(code Code, at Position) *Error {
	e := &Error{Position: at, Code: code, Message: code.Error()}
	if code == CodeAmplificationLimitBreach {
		e.Err = ErrLimit
	}
	return e
}

// refusal is a fault that Xoxa has found. Its position is still to be filled in.
func refusal(kind error, format string, args ...any) *Error {
	return &Error{Message: fmt.Sprintf(format, args...), Err: kind}
}

var errorOfKind = map[fault.Kind]error{
	fault.NoForm: ErrNoNormalForm, fault.Unreliable: ErrUnreliable, fault.Limit: ErrLimit, fault.NotNormalForm: ErrNotNormalForm,
	fault.Unread: ErrUnread,
}

// publicError turns an inner package's fault into an *Error, and returns any other error as it is.
func publicError(err error) error {
	inner, ok := err.(*fault.Error)
	if !ok {
		return err
	}
	e := &Error{Position: positionOf(inner.At), Code: Code(inner.Code), Message: inner.Message, Err: errorOfKind[inner.Kind]}
	if e.Code != 0 {
		e.Message, e.Hint = e.Code.Error(), inner.Message
	}
	return e
}

// endingError explains a document's ending, or returns nil for a whole document.
func endingError(ending tape.Ending) error {
	switch ending.Outcome {
	case tape.Complete:
		return nil
	case tape.Failed:
		return expatError(Code(ending.Code), positionOf(tape.Place{Position: ending.At}))
	case tape.Aborted:
		return expatError(CodeAborted, Position{})
	case tape.NoMemory:
		return expatError(CodeNoMemory, Position{})
	case tape.NotFinal:
		return refusal(ErrIncomplete, "Expat finished without taking the last piece as final; pass 1 for isFinal")
	case tape.EntityUnfinished:
		return refusal(ErrUnreliable, "an external entity was begun, but not parsed to its end inside its handler")
	case tape.EntityOutOfOrder:
		return refusal(ErrUnreliable, "an external entity was parsed outside its handler, or twice, so its events are out of order")
	case tape.Interrupted:
		return refusal(ErrUnreliable, "parsing went on after a handler had left by longjmp or an exception")
	case tape.TooDeep:
		e := refusal(ErrLimit, "elements are nested deeper than the limit")
		e.Position = positionOf(tape.Place{Position: ending.At})
		return e
	}
	return ErrIncomplete
}

// A Code is one of Expat's error codes, with the same number. CodeSyntax is
// XML_ERROR_SYNTAX, and so on. It is an error, so that [errors.Is] can look for it.
type Code int

// Error returns Expat's text for the code.
func (c Code) Error() string {
	if text := expat.ErrorString(int(c)); text != "" {
		return text
	}
	if c == CodeNotStarted { // newer than some Expats
		return "parser not started"
	}
	return fmt.Sprintf("Expat error %d", int(c))
}

// Expat's error codes.
const (
	CodeNoMemory Code = iota + 1
	CodeSyntax
	CodeNoElements
	CodeInvalidToken
	CodeUnclosedToken
	CodePartialChar
	CodeTagMismatch
	CodeDuplicateAttribute
	CodeJunkAfterDocElement
	CodeParamEntityRef
	CodeUndefinedEntity
	CodeRecursiveEntityRef
	CodeAsyncEntity
	CodeBadCharRef
	CodeBinaryEntityRef
	CodeAttributeExternalEntityRef
	CodeMisplacedXMLPI
	CodeUnknownEncoding
	CodeIncorrectEncoding
	CodeUnclosedCDATASection
	CodeExternalEntityHandling
	CodeNotStandalone
	CodeUnexpectedState
	CodeEntityDeclaredInPE
	CodeFeatureRequiresXMLDTD
	CodeCantChangeFeatureOnceParsing
	CodeUnboundPrefix
	CodeUndeclaringPrefix
	CodeIncompletePE
	CodeXMLDecl
	CodeTextDecl
	CodePublicID
	CodeSuspended
	CodeNotSuspended
	CodeAborted
	CodeFinished
	CodeSuspendPE
	CodeReservedPrefixXML
	CodeReservedPrefixXMLNS
	CodeReservedNamespaceURI
	CodeInvalidArgument
	CodeNoBuffer
	CodeAmplificationLimitBreach
	CodeNotStarted
)
