package main

// #include "calls.h"
import "C"

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"runtime/cgo"
	"unsafe"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/cmem"
	"github.com/xoxa-xml/xoxa/signature"
)

// maxDetached is far above any signature, and stops the reading of a device.
const maxDetached = 16 << 20

//export xoxaGoNewKeyring
func xoxaGoNewKeyring(fromGPG C.bool, keys C.xoxa_input, errorOut *C.Xoxa_Error) C.uintptr_t {
	return handleFor(func() (*signature.Keyring, error) {
		keyring := new(signature.Keyring)
		if fromGPG {
			return keyring, keyring.AddGPG()
		}
		return keyring, keyring.Add(bytes.NewReader(bytesOf(keys)))
	}, errorOut)
}

func verifyOptions(keyring C.Xoxa_Keyring, flags C.unsigned) ([]signature.Option, error) {
	if flags&(C.XOXA_AT_END|C.XOXA_REPLACE) != 0 {
		return nil, errors.New("a flag is for signing only")
	}
	if (keyring == nil) != (flags&C.XOXA_WITHOUT_KEYS != 0) { // lest a keyring that failed to load let digests pass
		return nil, errors.New("give either a keyring or XOXA_WITHOUT_KEYS")
	}
	if dsigKeysOf(keyring) != nil {
		return nil, errors.New("XML-DSig cannot be verified on the side of a parse")
	}
	options, err := optionsOf(flags &^ C.XOXA_WITHOUT_KEYS)
	if keyring != nil {
		options = append(options, signature.WithKeyring(cgo.Handle(keyring.handle).Value().(*signature.Keyring)))
	}
	return options, err
}

//export xoxaGoVerify
func xoxaGoVerify(input, detached C.xoxa_input, keyring C.Xoxa_Keyring, flags C.unsigned) *C.Xoxa_Report {
	var report *signature.Report
	err := attempterFor(input)(func() (err error) {
		if keys := dsigKeysOf(keyring); keys != nil {
			report, err = verifyDSig(input, detached, keys, flags)
			return err
		}
		options, err := verifyOptions(keyring, flags)
		if err == nil && (detached.path != nil || detached.bytes != nil) {
			err = withInput(detached, func(r io.Reader) error {
				data, err := io.ReadAll(io.LimitReader(r, maxDetached+1))
				if len(data) > maxDetached {
					return errors.New("the detached signature is larger than 16 MiB")
				}
				options = append(options, signature.WithDetached(data))
				return err
			})
		}
		if err != nil {
			return err
		}
		return withInput(input, func(r io.Reader) (err error) {
			report, err = signature.Verify(r, options...)
			return err
		})
	})
	return exportReport(report, err)
}

//export xoxaGoNewVerifier
func xoxaGoNewVerifier(keyring C.Xoxa_Keyring, flags C.unsigned, option *C.uintptr_t) (handle C.uintptr_t) {
	_ = attempt(func() error { // C has only a status to give
		options, err := verifyOptions(keyring, flags)
		if err == nil {
			verifier := signature.NewVerifier(options...)
			*option, handle = C.uintptr_t(cgo.NewHandle(verifier.Option())), C.uintptr_t(cgo.NewHandle(verifier))
		}
		return err
	})
	return handle
}

//export xoxaGoReport
func xoxaGoReport(verifier C.uintptr_t, refusal *C.char) *C.Xoxa_Report {
	var report *signature.Report
	err := attempt(func() (err error) {
		if refusal != nil {
			return errors.New(C.GoString(refusal))
		}
		report, err = cgo.Handle(verifier).Value().(*signature.Verifier).Report()
		return err
	})
	return exportReport(report, err)
}

// exportReport returns one block of C's memory, or nil. The report may be nil.
func exportReport(report *signature.Report, err error) *C.Xoxa_Report {
	if report == nil {
		report = &signature.Report{Reason: signature.ReasonUnreadable, Signatures: []signature.Result{}}
	}
	message := ""
	if err != nil {
		message = err.Error()
	}
	asJSON, _ := json.Marshal(report) // nothing in it can fail to encode
	texts := []string{string(report.Reason), message, string(asJSON)}
	for _, s := range report.Signatures {
		if s.Form != "" && s.Form != xoxa.FormNormal { // Xoxa_Result cannot grow, since it stands in an array
			s.Algorithm += "+" + string(s.Form)
		}
		texts = append(texts, string(s.Status), s.Algorithm, s.Covers, s.Signer, s.Fingerprint, s.Detail)
	}
	count := len(report.Signatures)
	block, strings := cmem.WithStrings[C.char](C.sizeof_Xoxa_Report+count*C.sizeof_Xoxa_Result, texts)
	if block == nil {
		return nil
	}
	next := func() (s *C.char) { s, strings = strings[0], strings[1:]; return s }

	out := (*C.Xoxa_Report)(block)
	out.passed, out.authenticated, out.partial = cInt(err == nil), cInt(report.Authenticated), cInt(report.Parts != nil)
	out.reason, out.message, out.json = next(), next(), next()
	out.signature_count, out.signatures = C.size_t(count), (*C.Xoxa_Result)(unsafe.Add(block, C.sizeof_Xoxa_Report))
	for i, s := range report.Signatures {
		r := &unsafe.Slice(out.signatures, count)[i]
		r.status, r.algorithm, r.covers, r.signer, r.fingerprint, r.detail = next(), next(), next(), next(), next(), next()
		r.counts, r.line = cInt(s.Counts), C.longlong(s.Line)
		if !s.Time.IsZero() {
			r.time = C.longlong(s.Time.Unix())
		}
	}
	return out
}

func cInt(b bool) C.int {
	if b {
		return 1
	}
	return 0
}
