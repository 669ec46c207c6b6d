package dsig_test

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/xoxa-xml/xoxa/dsig"
)

func ExampleVerify() {
	certificates, err := os.Open("testdata/frozen/certificates.pem")
	if err != nil {
		log.Fatal(err)
	}
	defer certificates.Close()
	var keys dsig.Keys
	if err := keys.Add(certificates); err != nil {
		log.Fatal(err)
	}

	document, err := os.Open("testdata/frozen/by-id.xml")
	if err != nil {
		log.Fatal(err)
	}
	defer document.Close()
	var checked strings.Builder
	report, err := dsig.Verify(document, &keys, dsig.WithSignedXML(&checked))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Signatures[0].Signer, "has signed", &checked)
	// Output: CN=publisher has signed <a xmlns="urn:a" ID="x"><b>text</b></a>
}

func ExampleSign() {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		log.Fatal(err)
	}
	signer, err := dsig.NewSigner(key, nil)
	if err != nil {
		log.Fatal(err)
	}
	var signed bytes.Buffer
	if err := dsig.Sign(&signed, strings.NewReader("<invoice>42</invoice>"), signer); err != nil {
		log.Fatal(err)
	}

	var keys dsig.Keys
	if err := keys.AddPublicKey(key.Public()); err != nil {
		log.Fatal(err)
	}
	report, err := dsig.Verify(&signed, &keys)
	fmt.Println(report.Passed, err)
	// Output: true <nil>
}
