package dsig

import (
	"io"

	"github.com/xoxa-xml/xoxa"
)

// An Option configures signing or verifying. It is an error to give an option
// for signing to [Verify], or one for verifying to [Sign].
type Option func(*options)

type options struct {
	parser []xoxa.Option

	atEnd, replace bool

	partial, allowWeak, onePass bool
	signedXML                   io.Writer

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

// WithSignatureAtEnd has [Sign] add the signature as the root's last child, and
// not its first. Verifying a large document then takes two passes.
func WithSignatureAtEnd() Option {
	return func(o *options) { o.atEnd, o.forSigning = true, "WithSignatureAtEnd" }
}

// WithReplace has [Sign] remove all earlier signatures, wherever they stand:
// both Signature elements and signature PIs.
func WithReplace() Option {
	return func(o *options) { o.replace, o.forSigning = true, "WithReplace" }
}

// WithPartial accepts a document whose root is not signed. The report's Parts
// list the elements that are, and nothing else may be trusted.
func WithPartial() Option {
	return func(o *options) { o.partial, o.forVerifying = true, "WithPartial" }
}

// WithWeakAllowed lets a signature count that uses SHA-1, or RSA of fewer than 2048 bits.
func WithWeakAllowed() Option {
	return func(o *options) { o.allowWeak, o.forVerifying = true, "WithWeakAllowed" }
}

// WithSignedXML writes to w, only if the document passes, the very bytes that were
// signed, which are Canonical XML. Where several separate parts are signed, they
// stand in order inside an element named signed-parts. Until the verdict, the bytes
// are kept in a private temporary file. If writing fails, the document does not pass.
func WithSignedXML(w io.Writer) Option {
	return func(o *options) { o.signedXML, o.forVerifying = w, "WithSignedXML" }
}

// WithOnePass never reads the input twice, and keeps no temporary copy of it. A
// signature by a trusted key that comes after the first mebibyte is then an error.
func WithOnePass() Option {
	return func(o *options) { o.onePass, o.forVerifying = true, "WithOnePass" }
}
