package signature_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/signature"
)

func ExampleSign() {
	signer, err := signature.NewDigestSigner(xoxa.SHA256) // or NewKeySigner, or NewGPGSigner
	if err != nil {
		log.Fatal(err)
	}
	var signed bytes.Buffer
	if err := signature.Sign(&signed, strings.NewReader("<a/>"), signer); err != nil {
		log.Fatal(err)
	}
	fmt.Println(&signed)
	// Output: <?signature algorithm='sha256' content='424609a6247ddddad133a16ccfb5884844cc8d1b2985fa2a5ba1aabc5e965a80'?><a/>
}

func ExampleVerify() {
	keys, err := os.Open("testdata/frozen/keys.asc")
	if err != nil {
		log.Fatal(err)
	}
	defer keys.Close()
	keyring, err := signature.ReadKeyring(keys)
	if err != nil {
		log.Fatal(err)
	}
	document, err := os.Open("testdata/frozen/pgp-ed25519.xml")
	if err != nil {
		log.Fatal(err)
	}
	defer document.Close()

	report, err := signature.Verify(document, signature.WithKeyring(keyring))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Signatures[0].Covers, "is signed by", report.Signatures[0].Signer)
	// Output: / is signed by Xoxa sample key (ed25519)
}
