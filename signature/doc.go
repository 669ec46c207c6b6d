// Package signature signs XML documents and verifies them, so that a signature
// survives any change that keeps the normal form, such as indenting.
//
// A signature is a processing instruction (PI) in the document,
//
//	<?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE----- …'?>
//
// and holds an OpenPGP signature or a plain digest of the normal form. This is
// not XML-DSig, which package dsig has.
//
// A strict signature (see [WithForm]) is of Canonical XML instead. It also covers
// white space, xml: attributes and prefixes, so it does not survive indenting.
//
// To sign, pass a [Signer] to [Sign]. To verify, pass a [Keyring] to [Verify]:
// its error is nil only if the document passes. To verify during a parse of
// your own, use a [Verifier].
//
// Without keys, a pass means "intact, not authenticated", since anyone can
// compute a digest. docs/security.md says what no signature covers.
package signature
