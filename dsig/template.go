package dsig

import (
	"encoding/base64"
	"slices"
	"strings"
)

// writtenNames are the local names of all the elements that signing writes.
var writtenNames = strings.Fields(`Signature SignedInfo CanonicalizationMethod SignatureMethod Reference Transforms
	Transform DigestMethod DigestValue SignatureValue KeyInfo X509Data X509Certificate`)

// A template writes the elements of a new signature with one prefix. What it writes is canonical already.
type template struct{ prefix string }

// element takes its attributes as they are to be written, each after a space.
func (t template) element(local, attributes string, content ...string) string {
	name := t.prefix + ":" + local
	return "<" + name + attributes + ">" + strings.Join(content, "") + "</" + name + ">"
}

// block is an element with each child on a line of its own.
func (t template) block(local, attributes string, children ...string) string {
	return t.element(local, attributes, "\n", strings.Join(children, "\n"), "\n")
}

func (t template) method(local, uri string) string { return t.element(local, ` Algorithm="`+uri+`"`) }

func (t template) encoded(local string, data []byte) string {
	const lineLength = 76
	var lines []string
	for line := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, data), lineLength) {
		lines = append(lines, string(line))
	}
	return t.element(local, "", strings.Join(lines, "\n"))
}

// signature returns the Signature element for the digest of the root with that ID, or with "" of the document.
func (t template) signature(signer *Signer, id string, digest []byte) (string, error) {
	uri := ""
	if id != "" {
		uri = "#" + id
	}
	signed := []string{
		t.method("CanonicalizationMethod", exclusiveURI),
		t.method("SignatureMethod", signer.methodURI()),
		t.block("Reference", ` URI="`+uri+`"`,
			t.block("Transforms", "", t.method("Transform", envelopedURI), t.method("Transform", exclusiveURI)),
			t.method("DigestMethod", sha256URI),
			t.encoded("DigestValue", digest),
		),
	}
	// In its canonical form, SignedInfo has the declaration that it inherits in the document.
	declaration := " xmlns:" + t.prefix + `="` + dsigSpace + `"`
	value, err := signer.sign(t.block("SignedInfo", declaration, signed...))
	if err != nil {
		return "", err
	}
	children := []string{t.block("SignedInfo", "", signed...), t.encoded("SignatureValue", value)}
	if signer.certificates != nil {
		var certificates []string
		for _, der := range signer.certificates {
			certificates = append(certificates, t.encoded("X509Certificate", der))
		}
		children = append(children, t.block("KeyInfo", "", t.block("X509Data", "", certificates...)))
	}
	return t.block("Signature", declaration, children...), nil
}
