package signature

import (
	"io"

	"github.com/xoxa-xml/xoxa"
)

// An Option configures signing or verifying. It is an error to give an option
// for signing to [Verify], or one for verifying to [Sign].
type Option func(*options)

type options struct {
	parser      []xoxa.Option
	allowUnread bool
	form        xoxa.Form // empty unless it was chosen
	formErr     error

	elements       *string
	atEnd, replace bool
	onStale        func(Result)
	onBrokenDSig   func(line int64)

	keyring          *Keyring
	detached         [][]byte
	partial, onePass bool
	signedXML        io.Writer
	findStale        bool // signing only wants to know which earlier signatures no longer match
	signsStrictly    bool // with findStale: signing itself has no use for the normal form

	forSigning, forVerifying string // the name of a given option that is only for that job
}

func newOptions(list []Option) *options {
	o := new(options)
	for _, apply := range list {
		apply(o)
	}
	return o
}

// WithParserOptions passes options, such as limits or a folder of entities, to the parser.
func WithParserOptions(parser ...xoxa.Option) Option {
	return func(o *options) { o.parser = append(o.parser, parser...) }
}

// WithForm chooses the form that is signed. The default is [xoxa.FormNormal]. Any
// other makes a strict signature, which covers the whole document and cannot be
// had with unread content.
//
// In verifying, only signatures in that form are checked and count, so removing
// the strict one fails the document. Without the option, each PI says its own form, and a
// detached signature is in the normal form.
func WithForm(form xoxa.Form) Option {
	return func(o *options) {
		if o.form, o.formErr = xoxa.ParseForm(string(form)); o.formErr != nil {
			o.form = xoxa.FormNormal // for a Verifier, which reports the error only at the end
		}
	}
}

// WithUnreadAllowed accepts a document with unread content (see [xoxa.Unread]),
// which no signature covers.
func WithUnreadAllowed() Option {
	return func(o *options) { o.allowUnread = true }
}

// WithElements has [Sign] sign each element on a path, instead of the document.
// A path is local names with optional numbers, such as /feed/entry or
// /feed/entry[3]. One that matches nothing is an error.
func WithElements(path string) Option {
	return func(o *options) { o.elements, o.forSigning = &path, "WithElements" }
}

// WithPIAtEnd has [Sign] put the PI last. Verifying may then take a second pass.
func WithPIAtEnd() Option {
	return func(o *options) { o.atEnd, o.forSigning = true, "WithPIAtEnd" }
}

// WithReplace has [Sign] remove all earlier signature PIs.
func WithReplace() Option {
	return func(o *options) { o.replace, o.forSigning = true, "WithReplace" }
}

// WithStaleHandler has [Sign] and [SignDetached] call handler for each earlier
// signature PI that will make the document fail to verify, usually because the
// content has changed since. This needs no keys. [WithReplace] removes such PIs.
func WithStaleHandler(handler func(Result)) Option {
	return func(o *options) { o.onStale = handler }
}

// WithBrokenDSigHandler has [Sign] call handler with each line that has an XML-DSig
// signature which the new PIs will break, since they stand in what it covers. Sign
// reads a document with XML-DSig once more for that, and does not check those signatures.
func WithBrokenDSigHandler(handler func(line int64)) Option {
	return func(o *options) { o.onBrokenDSig, o.forSigning = handler, "WithBrokenDSigHandler" }
}

// WithKeyring lets only OpenPGP signatures by these keys make a document pass.
// With a nil or empty keyring, none does.
func WithKeyring(keyring *Keyring) Option {
	if keyring == nil {
		keyring = new(Keyring)
	}
	return func(o *options) { o.keyring, o.forVerifying = keyring, "WithKeyring" }
}

// WithDetached checks a detached OpenPGP signature, armored or binary, besides
// those in the document. It may be given several times. The document then
// passes only if every signature in every one of them is good.
func WithDetached(signature []byte) Option {
	return func(o *options) { o.detached, o.forVerifying = append(o.detached, signature), "WithDetached" }
}

// WithPartial accepts a document in which only some elements are signed.
// [Report.Parts] lists them, and nothing else may be trusted.
func WithPartial() Option {
	return func(o *options) { o.partial, o.forVerifying = true, "WithPartial" }
}

// WithSignedXML writes to w, only if the document passes, XML that is rebuilt
// from the signed records alone. Where several separate parts are signed, they
// stand in order inside an element named signed-parts. If a strict signature
// counts, w gets the very bytes that it covers instead. If writing fails, the
// document does not pass, and the reason is [ReasonNotWritten].
func WithSignedXML(w io.Writer) Option {
	return func(o *options) { o.signedXML, o.forVerifying = w, "WithSignedXML" }
}

// WithOnePass never reads the input twice, and keeps no temporary copy of it.
// A signature of the whole document that comes after the first mebibyte of the
// normal form is then an error, unless its hash is already being computed. So is
// a strict signature after the root's start tag, unless [WithForm] names its form.
func WithOnePass() Option {
	return func(o *options) { o.onePass, o.forVerifying = true, "WithOnePass" }
}
