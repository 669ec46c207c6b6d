package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/signature"
)

// This file has what the commands sign and verify do for XML-DSig.

func (f *verifyFlags) isForDSig() bool { return f.certificates != nil || f.authorities != nil }

// checkDSig refuses the flags that are only for the other kind of signature.
func (f *verifyFlags) checkDSig(command *cobra.Command) error {
	if !f.isForDSig() && f.allowWeak {
		return errors.New("--allow-weak is for XML-DSig, so it needs --cert or --ca")
	}
	if flag := firstGiven(command, "keyring", "gpg", "signature", "form", "allow-unread"); flag != "" && f.isForDSig() {
		return fmt.Errorf("--%s is not for XML-DSig, so it does not go together with --cert or --ca", flag)
	}
	return nil
}

func firstGiven(command *cobra.Command, flags ...string) string {
	if i := slices.IndexFunc(flags, command.Flags().Changed); i >= 0 {
		return flags[i]
	}
	return ""
}

// dsigVerifier reads the certificates. It returns nil once it has reported why it cannot.
func (f *verifyFlags) dsigVerifier(c *console) verifier {
	keys := new(dsig.Keys)
	if !c.readKeyFiles(f.certificates, func(content []byte) error { return keys.Add(bytes.NewReader(content)) }) ||
		!c.readKeyFiles(f.authorities, func(content []byte) error { return keys.AddCA(bytes.NewReader(content)) }) {
		return nil
	}
	return func(r io.Reader, parser []xoxa.Option, signedXML io.Writer) (*signature.Report, error) {
		return dsig.Verify(r, keys, slices.Concat(
			[]dsig.Option{dsig.WithParserOptions(parser...)},
			optionIf(f.partial, dsig.WithPartial()),
			optionIf(f.allowWeak, dsig.WithWeakAllowed()),
			optionIf(f.onePass, dsig.WithOnePass()),
			optionIf(signedXML != nil, dsig.WithSignedXML(signedXML)),
		)...)
	}
}

// dsigSigner takes the content of the file that --key names.
func (f *signFlags) dsigSigner(c *console, command *cobra.Command, keyFile []byte) (signer, error) {
	if flag := firstGiven(command, "element", "detach", "form", "allow-unread"); flag != "" {
		return signer{}, fmt.Errorf("a key in PEM or DER makes an XML-DSig signature, which --%s is not for", flag)
	}
	key, err := dsig.ReadPrivateKey(bytes.NewReader(keyFile), func() ([]byte, error) { return f.passphrase(c, f.key) })
	if err != nil {
		return signer{}, err
	}
	var certificates io.Reader
	if command.Flags().Changed("cert") {
		content, err := c.readSmallFile(f.certificate)
		if err != nil {
			return signer{}, err
		}
		certificates = bytes.NewReader(content)
	}
	keyWithChain, err := dsig.NewSigner(key, certificates)
	if err != nil {
		return signer{}, err
	}
	return signer{passes: 3, sign: func(w io.Writer, r io.Reader, file string, _ *earlierSignatures) error {
		return dsig.Sign(w, r, keyWithChain, slices.Concat(
			[]dsig.Option{dsig.WithParserOptions(f.options(file)...)},
			optionIf(f.at == "end", dsig.WithSignatureAtEnd()),
			optionIf(f.replace, dsig.WithReplace()),
		)...)
	}}, nil
}
