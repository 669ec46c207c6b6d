// Package xoxa digests XML by its content, while it is being parsed.
//
// Re-indenting a document, transcoding it, reordering its attributes or renaming
// its prefixes leaves the digest as it is. The digest is a hash of the
// document's normal form, a line for each parser event, after Norman Gray's
// "Xoxa: a lightweight approach to normalizing and signing XML". Memory does not
// grow with the document.
//
// # If you have a file
//
// [Sum] returns its digest. [Normalize] writes the normal form, [Denormalize]
// turns that back into XML, and [WriteESIS] shows every event. [Diff] tells why
// two documents have different digests. [SumElements] gives a digest for each
// record of a dump, and [WithIgnored] leaves out volatile fields.
//
// # If you parse it anyway
//
// A [TokenReader] feeds encoding/xml's Decoder. A [Reader] feeds any other
// decoder. A [Parser] has all of Expat's handlers. Each gives the digest from the same pass.
//
// # Signatures
//
// Package [github.com/xoxa-xml/xoxa/signature] signs and verifies with OpenPGP.
//
// # Errors
//
// A fault in a document is an [*Error], with its [Position] and Expat's [Code].
// There is never a digest of part of a document. An entity that was not expanded
// is no error, but is not covered either: see [Unread].
//
// # Compatibility
//
// This API keeps working in later releases, and digests never change. The
// package needs cgo, and libexpat 2.4 or later.
package xoxa
