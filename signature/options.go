package signature

import (
	"fmt"
	"io"

	"github.com/xoxa-xml/xoxa"
)

// An Option configures signing or verifying. One that belongs to the other is an error.
type Option func(*options)

type options struct {
	parser      []xoxa.Option
	allowUnread bool

	elements       *string
	atEnd, replace bool

	keyring          *Keyring
	detached         [][]byte
	partial, onePass bool
	signedXML        io.Writer

	forSigning, forVerifying string // the name of an option of either kind
}

func newOptions(list []Option) *options {
	o := new(options)
	for _, apply := range list {
		apply(o)
	}
	return o
}

func misplaced(option, function string) error {
	if option == "" {
		return nil
	}
	return fmt.Errorf("%s is not an option of %s", option, function)
}

// WithParserOptions passes options, such as limits or a folder of entities, to the parser.
func WithParserOptions(parser ...xoxa.Option) Option {
	return func(o *options) { o.parser = append(o.parser, parser...) }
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

// WithKeyring lets only OpenPGP signatures by these keys make a document pass.
// With a nil or empty keyring, none does.
func WithKeyring(keyring *Keyring) Option {
	if keyring == nil {
		keyring = new(Keyring)
	}
	return func(o *options) { o.keyring, o.forVerifying = keyring, "WithKeyring" }
}

// WithDetached checks a detached OpenPGP signature, armored or binary, besides
// those in the document. The document then passes only if this one is good.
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
// stand in order inside an element named signed-parts.
func WithSignedXML(w io.Writer) Option {
	return func(o *options) { o.signedXML, o.forVerifying = w, "WithSignedXML" }
}

// WithOnePass never reads twice, and keeps no temporary copy of input that
// cannot be. It is then an error if, after the first mebibyte of normal form, a
// signature of the whole document needs a hash that is not already running.
func WithOnePass() Option {
	return func(o *options) { o.onePass, o.forVerifying = true, "WithOnePass" }
}
