package dsig

import (
	"crypto"
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A claim is what a Signature element says. Nothing in it has been checked against a key.
type claim struct {
	signedInfo       *node
	canonicalization canonicalization // of signedInfo
	method           signatureMethod
	references       []reference
	value            []byte
	keyInfo          *node // nil if there is none
	objects          []*node

	// malformed is the first fault in the structure, and unknown the first thing that
	// is outside the profile. Unless both are empty, the other fields may be incomplete.
	malformed, unknown string
}

// A reference says which bytes were signed, and what their digest was.
type reference struct {
	id               string // "" for the whole document
	enveloped        bool
	canonicalization canonicalization
	hash             crypto.Hash
	digest           []byte
}

// readClaim holds a Signature to the schema of XML Signature 1.1, and allows no
// extension outside KeyInfo and Object. It goes on after a fault, with nil in
// place of each element that is missing.
func readClaim(signature *node) *claim {
	c := new(claim)
	children := c.open(signature, "Id")
	c.signedInfo = c.required(&children, "SignedInfo")
	c.readSignedInfo(c.signedInfo)
	c.value = c.readBase64(c.required(&children, "SignatureValue"), "Id")
	c.keyInfo = children.optional(dsigSpace, "KeyInfo")
	c.checkAttributes(c.keyInfo, "Id")
	c.objects = children.all("Object")
	c.close(children)
	return c
}

func (c *claim) readSignedInfo(signedInfo *node) {
	children := c.open(signedInfo, "Id")
	c.canonicalization = c.readCanonicalization(c.required(&children, "CanonicalizationMethod"), "canonicalization")
	c.method = readMethod(c, c.required(&children, "SignatureMethod"), "signature method", signatureMethods)
	for _, element := range c.oneOrMore(&children, "Reference") {
		c.references = append(c.references, c.readReference(element))
	}
	c.close(children)
}

func (c *claim) readReference(element *node) (r reference) {
	children := c.open(element, "Id", "URI", "Type")
	uri, hasURI := element.attribute("URI")
	id, isFragment := strings.CutPrefix(uri, "#")
	switch {
	case !hasURI:
		c.outsideProfile("a Reference has no URI, so only its application knows what it signs")
	case isFragment && isPlainID(id):
		r.id = id
	case uri != "":
		c.outsideProfile("the reference %.200q is neither the document nor an ID in it, and is not followed", uri)
	}
	if transforms := children.optional(dsigSpace, "Transforms"); transforms != nil {
		c.readTransforms(transforms, &r)
	}
	// The standard removes comments from what "" and "#id" select, before any transform sees them.
	r.canonicalization.comments = false

	r.hash = readMethod(c, c.required(&children, "DigestMethod"), "digest method", digestMethods)
	r.digest = c.readBase64(c.required(&children, "DigestValue"))
	if r.hash != 0 && len(r.digest) != r.hash.Size() {
		c.fault("a DigestValue has %d bytes, and %s has %d", len(r.digest), r.hash, r.hash.Size())
	}
	c.close(children)
	return r
}

// isPlainID is false for an XPointer, and for a fragment that tools may unescape or trim in different ways.
func isPlainID(fragment string) bool {
	return fragment != "" && !strings.ContainsAny(fragment, `%()#'"`) && !strings.ContainsFunc(fragment, unicode.IsSpace)
}

// readTransforms accepts the enveloped-signature transform, a canonicalization, or both in that order.
func (c *claim) readTransforms(transforms *node, r *reference) {
	children := c.open(transforms)
	list := c.oneOrMore(&children, "Transform")
	c.close(children)
	if len(list) > 0 && c.algorithmOf(list[0]) == envelopedURI {
		c.close(c.open(list[0], "Algorithm"))
		r.enveloped, list = true, list[1:]
	}
	if len(list) > 0 {
		r.canonicalization = c.readCanonicalization(list[0], "transform")
	}
	if len(list) > 1 {
		c.outsideProfile("the transform %.200q is not run after a canonicalization", c.algorithmOf(list[1]))
	}
}

func (c *claim) readCanonicalization(element *node, role string) canonicalization {
	method, known := lookUp(c, element, role, canonicalizations)
	if !known {
		return method
	}
	children := c.open(element, "Algorithm")
	if method.standard == exclusive {
		if list := children.optional(exclusiveSpace, "InclusiveNamespaces"); list != nil {
			c.close(c.open(list, "PrefixList"))
			method.prefixes, _ = list.attribute("PrefixList")
		}
	}
	c.close(children)
	return method
}

// readMethod reads an element that names an algorithm without parameters.
func readMethod[M signatureMethod | crypto.Hash](c *claim, element *node, role string, table map[string]M) M {
	method, known := lookUp(c, element, role, table)
	if known {
		c.close(c.open(element, "Algorithm"))
	}
	return method
}

func lookUp[M signatureMethod | crypto.Hash | canonicalization](c *claim, element *node, role string, table map[string]M) (method M, known bool) {
	algorithm := c.algorithmOf(element)
	if method, known = table[algorithm]; !known {
		c.outsideProfile("the %s %.200q is not supported", role, algorithm)
	}
	return method, known
}

func (c *claim) algorithmOf(element *node) string {
	algorithm, has := element.attribute("Algorithm")
	if element != nil && !has {
		c.fault("%s has no Algorithm", element)
	}
	return algorithm
}

func (c *claim) readBase64(element *node, attributes ...string) []byte {
	if element == nil {
		return nil
	}
	c.checkAttributes(element, attributes...)
	c.close(siblings{element, element.elements()})
	value, err := decodeBase64(element.text())
	if err != nil {
		c.fault("%s is not base64", element)
	} else if len(value) == 0 {
		c.fault("%s is empty", element)
	}
	return value
}

func decodeBase64(text string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.Join(strings.FieldsFunc(text, isXMLSpace), ""))
}

func (c *claim) fault(format string, args ...any) {
	if c.malformed == "" {
		c.malformed = fmt.Sprintf(format, args...)
	}
}

func (c *claim) outsideProfile(format string, args ...any) {
	if c.unknown == "" {
		c.unknown = fmt.Sprintf(format, args...)
	}
}

// siblings are the child elements that have not yet been read.
type siblings struct {
	parent *node
	rest   []*node
}

// open begins to read an element that holds no text, and no attributes but those named.
func (c *claim) open(element *node, attributes ...string) siblings {
	if element == nil {
		return siblings{}
	}
	c.checkAttributes(element, attributes...)
	if !isBlank(element.text()) {
		c.fault("%s holds text", element)
	}
	return siblings{element, element.elements()}
}

// close requires that all the children have been read.
func (c *claim) close(s siblings) {
	if len(s.rest) > 0 {
		c.fault("%s does not belong where it stands in %s", s.rest[0], s.parent)
	}
}

// checkAttributes also lets pass those that any element may have: xml:lang and its
// like, a schema's location, and an ID in some namespace.
func (c *claim) checkAttributes(element *node, allowed ...string) {
	if element == nil {
		return
	}
	for _, a := range element.tag.Attributes {
		ok := slices.Contains(allowed, string(a.Local))
		if a.Space != nil {
			ok = a.IsXML() || isID(a.Name) || a.Space.URI == schemaSpace && string(a.Local) == "schemaLocation"
		}
		if !ok {
			c.fault("the attribute %.80q does not belong on %s", a.Local, element)
		}
	}
}

func (s *siblings) optional(space, local string) *node {
	if len(s.rest) == 0 || !s.rest[0].is(space, local) {
		return nil
	}
	element := s.rest[0]
	s.rest = s.rest[1:]
	return element
}

func (s *siblings) all(local string) (elements []*node) {
	for element := s.optional(dsigSpace, local); element != nil; element = s.optional(dsigSpace, local) {
		elements = append(elements, element)
	}
	return elements
}

func (c *claim) required(s *siblings, local string) *node {
	element := s.optional(dsigSpace, local)
	switch {
	case element != nil || s.parent == nil:
	case len(s.rest) > 0:
		c.fault("%s has %s where %s belongs", s.parent, s.rest[0], local)
	default:
		c.fault("%s has no %s", s.parent, local)
	}
	return element
}

func (c *claim) oneOrMore(s *siblings, local string) []*node {
	if first := c.required(s, local); first != nil {
		return append([]*node{first}, s.all(local)...)
	}
	return nil
}
