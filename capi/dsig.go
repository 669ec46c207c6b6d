package main

// #include "calls.h"
import "C"

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime/cgo"

	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/signature"
)

// dsigKeysOf returns nil unless there is a keyring, and it is for XML-DSig.
func dsigKeysOf(keyring C.Xoxa_Keyring) *dsig.Keys {
	if keyring == nil {
		return nil
	}
	keys, _ := cgo.Handle(keyring.handle).Value().(*dsig.Keys)
	return keys
}

//export xoxaGoNewX509Keyring
func xoxaGoNewX509Keyring(certificates, authorities C.xoxa_input, errorOut *C.Xoxa_Error) C.uintptr_t {
	return handleFor(func() (*dsig.Keys, error) {
		keys := new(dsig.Keys)
		if certificates.bytes != nil {
			if err := keys.Add(bytes.NewReader(bytesOf(certificates))); err != nil {
				return nil, fmt.Errorf("the certificates: %w", err)
			}
		}
		if authorities.bytes != nil {
			if err := keys.AddCA(bytes.NewReader(bytesOf(authorities))); err != nil {
				return nil, fmt.Errorf("the authorities: %w", err)
			}
		}
		return keys, nil
	}, errorOut)
}

//export xoxaGoNewX509Signer
func xoxaGoNewX509Signer(key C.xoxa_input, passphrase *C.char, certificates C.xoxa_input, errorOut *C.Xoxa_Error) C.uintptr_t {
	return handleFor(func() (*dsig.Signer, error) {
		var unlock func() ([]byte, error)
		if passphrase != nil {
			unlock = func() ([]byte, error) { return []byte(C.GoString(passphrase)), nil }
		}
		private, err := dsig.ReadPrivateKey(bytes.NewReader(bytesOf(key)), unlock)
		if err != nil {
			return nil, fmt.Errorf("the key: %w", err)
		}
		if certificates.bytes == nil {
			return dsig.NewSigner(private, nil)
		}
		return dsig.NewSigner(private, bytes.NewReader(bytesOf(certificates)))
	}, errorOut)
}

// dsigOptions turns flags into options. Package dsig refuses those that a call has no use for.
func dsigOptions(flags C.unsigned) (options []dsig.Option, err error) {
	for flag, option := range map[C.unsigned]func() dsig.Option{
		C.XOXA_AT_END:     dsig.WithSignatureAtEnd,
		C.XOXA_REPLACE:    dsig.WithReplace,
		C.XOXA_PARTIAL:    dsig.WithPartial,
		C.XOXA_ONE_PASS:   dsig.WithOnePass,
		C.XOXA_ALLOW_WEAK: dsig.WithWeakAllowed,
	} {
		if flags&flag != 0 {
			options, flags = append(options, option()), flags&^flag
		}
	}
	if flags != 0 {
		return nil, errors.New("a flag is unknown, or not for XML-DSig")
	}
	return options, nil
}

func signDSig(signer *dsig.Signer, elements *C.char, flags C.unsigned) (signFunc, error) {
	if elements != nil {
		return nil, errors.New("an XML-DSig signature covers the root, so elements must be NULL")
	}
	options, err := dsigOptions(flags)
	return func(w io.Writer, r io.Reader) error { return dsig.Sign(w, r, signer, options...) }, err
}

func verifyDSig(input, detached C.xoxa_input, keys *dsig.Keys, flags C.unsigned) (report *signature.Report, err error) {
	if detached.path != nil || detached.bytes != nil {
		return nil, errors.New("a detached signature is OpenPGP, and the keyring is for XML-DSig")
	}
	options, err := dsigOptions(flags)
	if err != nil {
		return nil, err
	}
	err = withInput(input, func(r io.Reader) (err error) {
		report, err = dsig.Verify(r, keys, options...)
		return err
	})
	return report, err
}
