package xoxa

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"strings"

	"golang.org/x/crypto/sha3"
)

// Sum returns the digest of the document in r, by SHA-256 unless
// [WithAlgorithms] says otherwise.
//
// Like the other functions over an [io.Reader], and unlike a bare [Parser], it
// expands internal parameter entities, reads every common encoding, and applies
// the default [Limits]. It loads no external entity without [WithEntities].
func Sum(r io.Reader, options ...Option) (Digest, error) {
	p, err := parseAll(r, options)
	if err != nil {
		return Digest{}, err
	}
	return p.Digest()
}

// Sums is [Sum] for all the algorithms of [WithAlgorithms], in one pass.
func Sums(r io.Reader, options ...Option) ([]Digest, error) {
	p, err := parseAll(r, options)
	if err != nil {
		return nil, err
	}
	return p.Digests()
}

// An Algorithm is a hash function, by its name in a signature PI.
type Algorithm string

// The format's algorithms. MD5 and SHA1 are broken, and serve only to check old digests.
const (
	MD5      Algorithm = "md5"
	SHA1     Algorithm = "sha1"
	SHA224   Algorithm = "sha224"
	SHA256   Algorithm = "sha256"
	SHA384   Algorithm = "sha384"
	SHA512   Algorithm = "sha512"
	SHA3_224 Algorithm = "sha3-224"
	SHA3_256 Algorithm = "sha3-256"
	SHA3_384 Algorithm = "sha3-384"
	SHA3_512 Algorithm = "sha3-512"
)

var algorithms = []struct {
	name Algorithm
	new  func() hash.Hash
}{
	{MD5, md5.New}, {SHA1, sha1.New},
	{SHA224, sha256.New224}, {SHA256, sha256.New}, {SHA384, sha512.New384}, {SHA512, sha512.New},
	{SHA3_224, sha3.New224}, {SHA3_256, sha3.New256}, {SHA3_384, sha3.New384}, {SHA3_512, sha3.New512},
}

// Algorithms lists every algorithm.
func Algorithms() []Algorithm {
	names := make([]Algorithm, len(algorithms))
	for i, a := range algorithms {
		names[i] = a.name
	}
	return names
}

// ParseAlgorithm returns the algorithm of that name, in either case.
func ParseAlgorithm(name string) (Algorithm, error) {
	lower := Algorithm(strings.ToLower(name))
	for _, a := range algorithms {
		if a.name == lower {
			return a.name, nil
		}
	}
	return "", fmt.Errorf("unknown algorithm %q; these are known: %s", name, strings.Trim(fmt.Sprint(Algorithms()), "[]"))
}

// New returns the hash function, or nil if a is none of this package's.
func (a Algorithm) New() hash.Hash {
	for _, known := range algorithms {
		if known.name == a {
			return known.new()
		}
	}
	return nil
}

// A Digest is the hash of a document's normal form. Digests compare with ==.
type Digest struct {
	algorithm Algorithm
	sum       [sha512.Size]byte
	size      uint8
	hasUnread bool
}

// Algorithm returns the hash function that made the digest.
func (d Digest) Algorithm() Algorithm { return d.algorithm }

// Bytes returns the hash.
func (d Digest) Bytes() []byte { return d.sum[:d.size] }

// String returns the hash in lower-case hex.
func (d Digest) String() string { return hex.EncodeToString(d.sum[:d.size]) }

// HasUnread reports whether the document refers to entities that were not
// expanded, and that the digest therefore does not cover. See [Unread].
func (d Digest) HasUnread() bool { return d.hasUnread }
