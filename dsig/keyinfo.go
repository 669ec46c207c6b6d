package dsig

import (
	"slices"
	"strings"
)

// certificatesIn returns the certificates of a KeyInfo, in DER. KeyInfo is only a
// hint, which anyone can change, so one that is not base64 is passed over.
func certificatesIn(keyInfo *node) (certificates [][]byte) {
	for _, data := range keyInfo.elements() {
		for _, element := range data.elements() {
			if !data.is(dsigSpace, "X509Data") || !element.is(dsigSpace, "X509Certificate") {
				continue
			}
			if der, err := decodeBase64(element.text()); err == nil {
				certificates = append(certificates, der)
			}
		}
	}
	return certificates
}

// keyElements are the elements that describe a key by the standard: those that hold others, and those that hold text.
var keyElements = struct{ containers, values []string }{
	strings.Fields("KeyInfo KeyValue RSAKeyValue DSAKeyValue ECKeyValue NamedCurve X509Data X509IssuerSerial"),
	strings.Fields(`KeyName Modulus Exponent P Q G Y J Seed PgenCounter PublicKey DEREncodedKeyValue
		X509IssuerName X509SerialNumber X509SKI X509SubjectName X509Certificate X509CRL X509Digest`),
}

// describesOnlyKeys reports whether an element of KeyInfo, or KeyInfo itself, has no other content hidden in it.
func describesOnlyKeys(element *node) bool {
	if space := element.tag.Space.Name(); space != dsigSpace && space != dsig11Space {
		return false
	}
	for _, a := range element.tag.Attributes {
		if a.Space != nil || !slices.Contains([]string{"Id", "URI", "Algorithm"}, string(a.Local)) {
			return false
		}
	}
	local, children := string(element.tag.Local), element.elements()
	if slices.Contains(keyElements.values, local) {
		return len(children) == 0
	}
	return slices.Contains(keyElements.containers, local) && isBlank(element.text()) &&
		!slices.ContainsFunc(children, func(child *node) bool { return !describesOnlyKeys(child) })
}
