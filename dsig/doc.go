// Package dsig verifies and makes XML signatures (XML-DSig) while the document
// streams past, so memory does not grow with the document.
//
// To verify, put the certificates that you trust into [Keys], and call [Verify]:
// its error is nil only if the document passes. To sign, pass a [Signer] to [Sign].
//
// It has the part of XML Signature 1.1 that is safe and can stream: references to
// the document or to an ID, the enveloped-signature transform, Canonical XML 1.0,
// 1.1 and Exclusive, RSA and ECDSA. It runs no XPath or XSLT, and fetches nothing.
// It checks signatures, and is no SAML or XAdES validator. docs/dsig.md has the rules.
package dsig
