package dsig

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"

	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/internal/reread"
	"github.com/xoxa-xml/xoxa/internal/spool"
	"github.com/xoxa-xml/xoxa/signature"
)

// Verify checks the XML-DSig signatures of the document in r, which it reads as
// [xoxa.Sum] does. The document passes if a good signature by one of the keys
// covers its root, and no signature is bad. The error is nil only then, so it is
// safe to ignore the report, which is never nil. With nil or empty keys, nothing passes.
//
// If the document was read and does not pass, the error wraps [signature.ErrNotVerified].
// The report has a result for each reference of a signature by a trusted key, and
// one for each other signature.
//
// One pass is enough if the signatures stand in the first mebibyte. Otherwise Verify
// reads r again. If r cannot seek, it keeps a private temporary copy for that. A
// failure to keep the copy is an error only if the copy is needed.
func Verify(r io.Reader, keys *Keys, options ...Option) (*signature.Report, error) {
	v := verifier{options: newOptions(options), keys: keys}
	if keys == nil {
		v.keys = new(Keys)
	}
	defer v.signedBytes.Reset()
	if err := policy.Misplaced(v.options.forSigning, "verifying"); err != nil {
		return unreadable(), err
	}
	p, err := v.read(r)
	if err != nil {
		return unreadable(), err
	}
	return p.conclude(v.options)
}

type verifier struct {
	options     *options
	keys        *Keys
	signedBytes spool.Spool // for WithSignedXML
}

var errChanged = errors.New("the document changed while it was being verified")

// read returns a pass that has computed every digest that its signatures need.
func (v *verifier) read(r io.Reader) (*pass, error) {
	var source *reread.Source
	if !v.options.onePass {
		source = reread.NewSpare(r, sha256.New())
		defer source.Close()
		r = source
	}
	head, err := io.ReadAll(io.LimitReader(r, headSize))
	if err != nil {
		return nil, err
	}
	if len(head) < headSize {
		r = bytes.NewReader(nil) // A terminal would wait for more, though it has given its end.
	}
	p := v.newPass(lookAhead(head, v.keys, v.options.parser))
	if err := parseFirst(io.MultiReader(bytes.NewReader(head), r), v.options.parser, p); err != nil {
		return nil, err
	}
	switch late := p.firstUnplanned(); {
	case late == nil:
		return p, p.finish()
	case source == nil:
		return nil, errorAt(late.at, "a signature late in the document needs a second pass")
	}
	return v.readAgain(source, p.plan())
}

func (v *verifier) readAgain(source *reread.Source, plan []recipe) (*pass, error) {
	again, unchanged, err := source.Again()
	if err != nil {
		return nil, err
	}
	p := v.newPass(plan)
	if err := parseAside(again, v.options.parser, p); err != nil {
		return nil, err
	}
	// With the same bytes, a signature can be new only if it comes from an entity's file that has changed.
	if !unchanged() || p.firstUnplanned() != nil {
		return nil, errChanged
	}
	return p, p.finish()
}

func (v *verifier) newPass(plan []recipe) *pass {
	p := newPass(v.keys, plan)
	if v.options.signedXML != nil {
		v.signedBytes.Reset()
		p.digests.copy = &v.signedBytes
	}
	return p
}
