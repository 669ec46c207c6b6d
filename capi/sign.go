package main

// #include "calls.h"
import "C"

import (
	"bytes"
	"errors"
	"io"
	"runtime/cgo"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/internal/atomicfile"
	"github.com/xoxa-xml/xoxa/internal/cmem"
	"github.com/xoxa-xml/xoxa/signature"
)

// optionsOf turns flags into options. The signature package refuses those that a call has no use for.
func optionsOf(flags C.unsigned) (options []signature.Option, err error) {
	for _, known := range []struct {
		flag   C.unsigned
		option func() signature.Option
	}{
		{C.XOXA_ALLOW_UNREAD, signature.WithUnreadAllowed},
		{C.XOXA_AT_END, signature.WithPIAtEnd},
		{C.XOXA_REPLACE, signature.WithReplace},
		{C.XOXA_PARTIAL, signature.WithPartial},
		{C.XOXA_ONE_PASS, signature.WithOnePass},
	} {
		if flags&known.flag != 0 {
			options, flags = append(options, known.option()), flags&^known.flag
		}
	}
	if form, ok := formOfFlag[flags]; ok {
		return append(options, signature.WithForm(form)), nil
	}
	if flags != 0 {
		return nil, errors.New("a flag is unknown, or not for this call, or there is more than one form")
	}
	return options, nil
}

var formOfFlag = map[C.unsigned]xoxa.Form{
	C.XOXA_FORM_NORMAL:            xoxa.FormNormal,
	C.XOXA_FORM_C14N:              xoxa.FormC14N,
	C.XOXA_FORM_C14N_COMMENTS:     xoxa.FormC14NComments,
	C.XOXA_FORM_EXC_C14N:          xoxa.FormExcC14N,
	C.XOXA_FORM_EXC_C14N_COMMENTS: xoxa.FormExcC14NComments,
}

// handleFor returns a handle of what create makes, or 0.
func handleFor[T any](create func() (T, error), errorOut *C.Xoxa_Error) C.uintptr_t {
	var value T
	if !succeeded(attemptPatiently(func() (err error) { value, err = create(); return err }), errorOut) {
		return 0
	}
	return C.uintptr_t(cgo.NewHandle(value))
}

//export xoxaGoNewSigner
func xoxaGoNewSigner(kind C.enum_xoxa_signer_kind, key C.xoxa_input, word *C.char, errorOut *C.Xoxa_Error) C.uintptr_t {
	return handleFor(func() (signature.Signer, error) {
		switch {
		case kind == C.XOXA_GPG_SIGNER:
			return signature.NewGPGSigner(C.GoString(word))
		case kind == C.XOXA_DIGEST_SIGNER:
			return signature.NewDigestSigner(xoxa.Algorithm(C.GoString(word)))
		case word == nil:
			return signature.NewKeySigner(bytes.NewReader(bytesOf(key)), nil)
		}
		return signature.NewKeySigner(bytes.NewReader(bytesOf(key)), func(string) ([]byte, error) { return []byte(C.GoString(word)), nil })
	}, errorOut)
}

// A signFunc signs one document.
type signFunc func(w io.Writer, r io.Reader) error

// signWithPI also makes detached signatures.
func signWithPI(signer signature.Signer, elements *C.char, flags C.unsigned) (signFunc, error) {
	options, err := optionsOf(flags &^ C.XOXA_DETACH)
	if elements != nil {
		options = append(options, signature.WithElements(C.GoString(elements)))
	}
	sign := signature.Sign
	if flags&C.XOXA_DETACH != 0 {
		sign = signature.SignDetached
	}
	return func(w io.Writer, r io.Reader) error { return sign(w, r, signer, options...) }, err
}

//export xoxaGoSign
func xoxaGoSign(input C.xoxa_input, signer C.Xoxa_Signer, elements *C.char, flags C.unsigned, outputPath *C.char, output *C.xoxa_bytes, errorOut *C.Xoxa_Error) C.bool {
	return succeeded(attemptPatiently(func() error {
		var sign signFunc
		var err error
		switch by := cgo.Handle(signer.handle).Value().(type) {
		case *dsig.Signer:
			sign, err = signDSig(by, elements, flags)
		case signature.Signer:
			sign, err = signWithPI(by, elements, flags)
		}
		if err != nil {
			return err
		}
		if flags&C.XOXA_DETACH != 0 && atomicfile.Same(C.GoString(input.path), C.GoString(outputPath)) {
			return errors.New("the detached signature would overwrite the document")
		}
		write := func(w io.Writer) error {
			return withInput(input, func(r io.Reader) error { return sign(w, r) })
		}
		if outputPath != nil {
			return atomicfile.Write(C.GoString(outputPath), write)
		}
		var signed strings.Builder
		if err := write(&signed); err != nil {
			return err
		}
		if output.bytes = (*C.char)(cmem.String(signed.String())); output.bytes == nil {
			return xoxa.CodeNoMemory
		}
		output.size = C.size_t(signed.Len())
		return nil
	}), errorOut)
}
