package signature

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash"

	"github.com/xoxa-xml/xoxa"
)

// A hashing says how to hash a form. Only version 6 OpenPGP signatures have a salt.
type hashing struct {
	algorithm xoxa.Algorithm
	salt      string
	asText    bool // OpenPGP's text mode
}

func (h hashing) start() hash.Hash {
	state := h.algorithm.New()
	state.Write([]byte(h.salt))
	return state
}

// A check holds one signature until the hash of what it covers is known.
type check struct {
	result Result
	// judge completes the result from the hash of what is covered. It is nil if
	// the result needs no hash.
	judge   func(*Result, hash.Hash)
	hashing hashing
}

// settled returns a check whose result is known without hashing anything.
func settled(status Status, detail string, args ...any) check {
	return check{result: Result{Status: status, Detail: fmt.Sprintf(detail, args...)}}
}

// checksOf returns one check for a PI, or several if its armor holds several signatures.
func checksOf(i instruction, o *options) []check {
	switch {
	case o.form != "" && i.form != "" && i.form != o.form:
		return []check{settled(StatusOtherForm, "its form is %s, and only %s is asked for", i.form, o.form)}
	case i.ofElement && isStrict(i.form):
		return []check{settled(StatusUnknownAlgorithm, "the form %s is for whole documents only", i.form)}
	case i.algorithm != OpenPGP:
		return []check{newDigestCheck(i)}
	}
	packets, err := dearmor(i.content)
	return openPGPChecks(packets, err, o)
}

func newDigestCheck(i instruction) check {
	algorithm := xoxa.Algorithm(i.algorithm)
	sample := algorithm.New()
	if sample == nil {
		return settled(StatusUnknownAlgorithm, "the algorithm %.40q is unknown", i.algorithm)
	}
	claimed, err := hex.DecodeString(i.content)
	switch digits := 2 * sample.Size(); {
	case i.content == "":
		return settled(StatusMalformed, "the digest is empty")
	case len(i.content) != digits:
		return settled(StatusMalformed, "the digest has %d characters, and %s has %d", len(i.content), algorithm, digits)
	case err != nil:
		return settled(StatusMalformed, "the digest is not hexadecimal")
	}
	return check{hashing: hashing{algorithm: algorithm}, judge: func(result *Result, form hash.Hash) {
		switch {
		case !bytes.Equal(form.Sum(nil), claimed):
			result.Status, result.Detail = StatusBad, "the content has changed since its digest was made"
		case algorithm == xoxa.MD5 || algorithm == xoxa.SHA1:
			result.Status, result.Detail = StatusGood, string(algorithm)+" is weak"
		default:
			result.Status = StatusGood
		}
	}}
}
