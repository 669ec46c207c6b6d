package signature

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

	"github.com/xoxa-xml/xoxa"
)

// A hashing is a way to hash a normal form. Only version 6 of OpenPGP has a salt.
type hashing struct {
	algorithm xoxa.Algorithm
	salt      string
}

func (h hashing) start() hash.Hash {
	state := h.algorithm.New()
	state.Write([]byte(h.salt))
	return state
}

// clone lets an OpenPGP signature add its trailer to a hash that others share.
func clone(h hash.Hash) hash.Hash {
	if cloner, ok := h.(hash.Cloner); ok {
		if copied, err := cloner.Clone(); err == nil {
			return copied
		}
	}
	panic("signature: the standard library's hash cannot be cloned")
}

// A check is one signature on its way to a result.
type check struct {
	result Result
	// judge completes the result from the hash of what is covered. It is nil if
	// the result needs no hash.
	judge   func(*Result, hash.Hash)
	hashing hashing
}

// settled is a check that is over before it began.
func settled(status Status, detail string, args ...any) check {
	return check{result: Result{Status: status, Detail: fmt.Sprintf(detail, args...)}}
}

// checksOf returns one check for a PI, or several if its armor holds several signatures.
func checksOf(i instruction, keyring *Keyring) []check {
	if i.algorithm != OpenPGP {
		return []check{newDigestCheck(i)}
	}
	packets, err := dearmor(i.content)
	return openPGPChecks(packets, err, keyring)
}

func openPGPChecks(packets []*packet.OpaquePacket, readErr error, keyring *Keyring) (checks []check) {
	if readErr != nil {
		return []check{settled(StatusMalformed, "%v", readErr)}
	}
	for _, p := range packets {
		checks = append(checks, newOpenPGPCheck(p, keyring))
	}
	return checks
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
