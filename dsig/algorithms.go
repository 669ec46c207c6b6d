package dsig

import (
	"crypto"
	_ "crypto/sha1" // These three register their hashes with package crypto.
	_ "crypto/sha256"
	_ "crypto/sha512"
	"crypto/x509"
	"io"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/form"
)

// Algorithm is what a signature.Result has as its algorithm for an XML-DSig signature.
const Algorithm = "xmldsig"

// The namespaces, which also begin the identifiers of algorithms.
const (
	dsigSpace      = elementpath.DSigNamespace
	dsig11Space    = "http://www.w3.org/2009/xmldsig11#"
	moreSpace      = "http://www.w3.org/2001/04/xmldsig-more#"
	encryptedSpace = "http://www.w3.org/2001/04/xmlenc#"
	exclusiveSpace = "http://www.w3.org/2001/10/xml-exc-c14n#"
	schemaSpace    = "http://www.w3.org/2001/XMLSchema-instance"
)

// The identifiers that signing writes.
const (
	envelopedURI   = dsigSpace + "enveloped-signature"
	exclusiveURI   = exclusiveSpace
	sha256URI      = encryptedSpace + "sha256"
	rsaSHA256URI   = moreSpace + "rsa-sha256"
	ecdsaSHA256URI = moreSpace + "ecdsa-sha256"
)

var digestMethods = map[string]crypto.Hash{
	dsigSpace + "sha1":        crypto.SHA1,
	moreSpace + "sha224":      crypto.SHA224,
	sha256URI:                 crypto.SHA256,
	moreSpace + "sha384":      crypto.SHA384,
	encryptedSpace + "sha512": crypto.SHA512,
}

// A signatureMethod is a kind of key, with the hash that it signs.
type signatureMethod struct {
	key  x509.PublicKeyAlgorithm
	hash crypto.Hash
}

var signatureMethods = map[string]signatureMethod{
	dsigSpace + "rsa-sha1":     {x509.RSA, crypto.SHA1},
	moreSpace + "rsa-sha224":   {x509.RSA, crypto.SHA224},
	rsaSHA256URI:               {x509.RSA, crypto.SHA256},
	moreSpace + "rsa-sha384":   {x509.RSA, crypto.SHA384},
	moreSpace + "rsa-sha512":   {x509.RSA, crypto.SHA512},
	moreSpace + "ecdsa-sha1":   {x509.ECDSA, crypto.SHA1},
	moreSpace + "ecdsa-sha224": {x509.ECDSA, crypto.SHA224},
	ecdsaSHA256URI:             {x509.ECDSA, crypto.SHA256},
	moreSpace + "ecdsa-sha384": {x509.ECDSA, crypto.SHA384},
	moreSpace + "ecdsa-sha512": {x509.ECDSA, crypto.SHA512},
}

// A standard is one of the three kinds of Canonical XML.
type standard int

const (
	canonical10 standard = iota // which applies where a Reference names none
	canonical11
	exclusive
)

// A canonicalization says how XML becomes the bytes that are hashed.
type canonicalization struct {
	standard standard
	comments bool
	prefixes string // the PrefixList of InclusiveNamespaces
}

var canonicalizations = map[string]canonicalization{
	"http://www.w3.org/TR/2001/REC-xml-c14n-20010315":              {standard: canonical10},
	"http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments": {standard: canonical10, comments: true},
	"http://www.w3.org/2006/12/xml-c14n11":                         {standard: canonical11},
	"http://www.w3.org/2006/12/xml-c14n11#WithComments":            {standard: canonical11, comments: true},
	exclusiveURI:                  {standard: exclusive},
	exclusiveURI + "WithComments": {standard: exclusive, comments: true},
}

// newWriter returns a writer for a whole document. With an ancestry, it is for the element that comes next.
func (c canonicalization) newWriter(w io.Writer, ancestry *form.Ancestry) *form.Canonical {
	method := form.Method{Comments: c.comments, Version11: c.standard == canonical11, Exclusive: c.standard == exclusive}
	for _, prefix := range strings.FieldsFunc(c.prefixes, isXMLSpace) {
		if method.InclusivePrefixes == nil {
			method.InclusivePrefixes = map[string]bool{}
		}
		if prefix == "#default" {
			prefix = ""
		}
		method.InclusivePrefixes[prefix] = true
	}
	writer := form.NewCanonical(method)
	writer.Reset()
	writer.Writers = append(writer.Writers, w)
	writer.Inherit(ancestry)
	return writer
}
