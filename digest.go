package xoxa

import (
	"cmp"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/crypto/sha3"

	"github.com/xoxa-xml/xoxa/internal/dtd"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/elementsum"
	"github.com/xoxa-xml/xoxa/internal/watch"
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

// An ElementDigest is the digest of one element: the one that its signature PI would have.
// In a canonical form it is that of the element as a document subset, with what it
// inherits from its ancestors by version 1.0 of the standard.
type ElementDigest struct {
	// Path is the element's place in the original document, such as /feed/entry[3].
	Path string
	// Digest has HasUnread set if there is unread content in the element or before it.
	Digest Digest
}

// SumElements yields the digest of each element on a path, such as /feed/entry
// or //entry, while it reads r with the settings of [Sum]. [WithIgnored]
// describes paths. Memory does not grow with the number of elements.
//
// An element comes when it has ended, so one inside another comes first. With
// several algorithms, it comes once for each.
//
// The list is whole only if the loop ends without an error, which is the last
// thing yielded. An entity that was not read might hold elements, so it gives
// [ErrUnread], unless you accept the loss by giving [WithUnreadHandler].
//
// The loop may stop early. The reader and the options' writers may be called from
// another goroutine, but never while the loop's body runs or after the loop.
func SumElements(r io.Reader, path string, options ...Option) iter.Seq2[ElementDigest, error] {
	return func(yield func(ElementDigest, error) bool) {
		if err := sumElements(r, path, options, func(e ElementDigest) bool { return yield(e, nil) }); err != nil {
			yield(ElementDigest{}, err)
		}
	}
}

// sumElements returns nil at the end of a whole document, and as soon as yield reports false.
func sumElements(r io.Reader, path string, given []Option, yield func(ElementDigest) bool) error {
	o, err := newOptions(given)
	if err != nil {
		return err
	}
	if len(o.algorithms) == 0 {
		return errNoAlgorithm
	}
	summer := &elementsum.Summer{NewHashes: func() []hash.Hash { return newHashes(o.algorithms) }}
	if summer.Selector, err = elementpath.ParseElements(path); err != nil {
		return err
	}
	own := []Option{WithAlgorithms(), watch.Attach[Option](summer)}
	p, err := newFileParser(slices.Concat(given, own), plumbing{digestOnly: true, inline: true})
	if err != nil {
		return err
	}
	defer p.Close()
	stopSplitting := p.allowSplitting()
	defer stopSplitting()
	defer summer.Parser.Cancel()

	p.input.Source.Reader, summer.Parser.Step = r, p.step
	summer.OnUnread = func(list []dtd.Unread) error { return p.document.acceptUnread(publicUnread(list)) }

	matched := false
	for element, err := range summer.Elements {
		if errors.Is(err, elementsum.ErrTooNested) {
			return &Error{Message: err.Error(), Hint: "this limit is fixed", Err: ErrLimit}
		} else if err != nil {
			return err
		}
		matched = true
		for i, sum := range element.Sums {
			digest := Digest{algorithm: o.algorithms[i], form: o.form, hasUnread: element.AfterUnread}
			digest.size = uint8(copy(digest.sum[:], sum))
			if !yield(ElementDigest{element.Path, digest}) {
				return nil
			}
		}
	}
	if err := p.document.acceptUnreadSoFar(); err != nil {
		return err
	}
	if !matched {
		o.reportUnmatched(path)
	}
	return nil
}

var errNoAlgorithm = errors.New("no algorithm was chosen")

func newHashes(algorithms []Algorithm) (hashes []hash.Hash) {
	for _, a := range algorithms {
		hashes = append(hashes, a.New())
	}
	return hashes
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

// A Digest is the hash of a document's normal form, or of another [Form].
//
// Two digests are == if they agree in the algorithm, the form, the hash and
// [Digest.HasUnread]. So a document that lacks an entity's content never passes
// for a complete one. To compare the hashes alone, compare [Digest.String].
type Digest struct {
	algorithm Algorithm
	form      Form // empty for the normal form
	sum       [sha512.Size]byte
	size      uint8
	hasUnread bool
}

// Algorithm returns the hash function that made the digest.
func (d Digest) Algorithm() Algorithm { return d.algorithm }

// Form returns the form that was hashed.
func (d Digest) Form() Form { return cmp.Or(d.form, FormNormal) }

// Bytes returns the hash.
func (d Digest) Bytes() []byte { return d.sum[:d.size] }

// String returns the hash alone, in lower-case hex. To store a digest, use [Digest.MarshalText].
func (d Digest) String() string { return hex.EncodeToString(d.sum[:d.size]) }

// HasUnread reports whether the document refers to entities that were not
// expanded, and that the digest therefore does not cover. See [Unread].
func (d Digest) HasUnread() bool { return d.hasUnread }

// unreadSuffix ends the text of a digest that does not cover all of its document.
const unreadSuffix = ":unread"

// MarshalText returns the algorithm and the hash, as in "sha256:9f86…", and then
// ":unread" if [Digest.HasUnread]. A canonical form follows the algorithm, as in
// "sha256+c14n:9f86…". The text of the zero Digest is empty.
func (d Digest) MarshalText() ([]byte, error) {
	if d == (Digest{}) {
		return []byte{}, nil
	}
	text := string(d.algorithm)
	if d.form != "" {
		text += "+" + string(d.form)
	}
	text += ":" + d.String()
	if d.hasUnread {
		text += unreadSuffix
	}
	return []byte(text), nil
}

// ParseDigest reads the text of [Digest.MarshalText], with the algorithm and the
// hash in either case. The result is == to the digest that was written.
func ParseDigest(text string) (Digest, error) {
	rest, hasUnread := strings.CutSuffix(text, unreadSuffix)
	name, digits, ok := strings.Cut(rest, ":")
	if !ok {
		return Digest{}, fmt.Errorf("the digest %.150q does not begin with its algorithm, as in sha256:9f86…", text)
	}
	name, formName, hasForm := strings.Cut(name, "+")
	algorithm, err := ParseAlgorithm(name)
	f := FormNormal
	if err == nil && hasForm {
		f, err = ParseForm(formName)
	}
	if err != nil {
		return Digest{}, err
	}
	sum, err := hex.DecodeString(digits)
	if size := algorithm.New().Size(); err != nil || len(sum) != size {
		return Digest{}, fmt.Errorf("the digest %.150q does not have the %d hex digits of %s", text, 2*size, algorithm)
	}
	d := Digest{algorithm: algorithm, form: f.stored(), size: uint8(len(sum)), hasUnread: hasUnread}
	copy(d.sum[:], sum)
	return d, nil
}

// UnmarshalText is [ParseDigest], except that empty text gives the zero Digest.
func (d *Digest) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*d = Digest{}
		return nil
	}
	parsed, err := ParseDigest(string(text))
	if err == nil {
		*d = parsed
	}
	return err
}

// UnmarshalJSON reads a string as [Digest.UnmarshalText] does. It leaves d as it
// is for null, and for the {} that version 1.0.0 wrote for every digest.
func (d *Digest) UnmarshalJSON(data []byte) error {
	if bare := strings.Join(strings.Fields(string(data)), ""); bare == "null" || bare == "{}" {
		return nil
	}
	text, err := strconv.Unquote(string(data))
	if err != nil {
		return fmt.Errorf("a digest in JSON is a string, and not %.150s", data)
	}
	return d.UnmarshalText([]byte(text))
}
