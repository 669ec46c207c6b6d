package xoxa_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/xoxa-xml/xoxa"
)

func ExampleSum() {
	a, errA := xoxa.Sum(strings.NewReader(`<p:note xmlns:p="urn:x" to="you" from="me">Hi there</p:note>`))
	b, errB := xoxa.Sum(strings.NewReader("<note from='me' to='you' xmlns='urn:x'>Hi\n   there</note>"))
	if err := errors.Join(errA, errB); err != nil {
		log.Fatal(err)
	}
	fmt.Println(a == b, a.Algorithm())
	// Output: true sha256
}

func ExampleWriteESIS() {
	if err := xoxa.WriteESIS(os.Stdout, strings.NewReader(`<note to="you">Hi<br/></note>`)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Ato CDATA you
	// (note
	// -Hi
	// (br
	// )br
	// )note
}

func ExampleDiff() {
	d, err := xoxa.Diff(strings.NewReader(`<bill><sum>10</sum></bill>`), strings.NewReader("<bill>\n  <sum>70</sum>\n</bill>"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s on line %d, %s on line %d\n", d.Path, d.A, d.A.Line, d.B, d.B.Line)
	// Output: /bill/sum[1]: text "10" on line 1, text "70" on line 2
}

func ExampleParser() {
	p, err := xoxa.NewParser(xoxa.WithAlgorithms(xoxa.SHA224))
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	p.SetStartElementHandler(func(name string, attrs []xoxa.Attr) { fmt.Println(p.Position(), name, attrs) })
	if _, err := p.ReadFrom(strings.NewReader(`<a><b k="v"/></a>`)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Digest())
	// Output:
	// 1:1 a []
	// 1:4 b [{k v}]
	// 88ec48873c39609fb3e51b2554e5eea51872762044b26d6a6f4f195b <nil>
}

func ExampleTokenReader() {
	tokens, err := xoxa.NewTokenReader(strings.NewReader(`<user><name>admin<!-- -->.guest</name></user>`))
	if err != nil {
		log.Fatal(err)
	}
	defer tokens.Close()
	var user struct {
		Name string `xml:"name"`
	}
	if err := xml.NewTokenDecoder(tokens).Decode(&user); err != nil {
		log.Fatal(err)
	}
	digest, err := tokens.Digest()
	fmt.Printf("%s %.8s %v\n", user.Name, digest, err)
	// Output: admin.guest 9abccdf7 <nil>
}

func ExampleError() {
	_, err := xoxa.Sum(strings.NewReader("<a>\n<b></a>"))
	if fault, ok := errors.AsType[*xoxa.Error](err); ok {
		fmt.Println(fault.Line, fault.Column, fault.Message, errors.Is(err, xoxa.CodeTagMismatch))
	}
	// Output: 2 6 mismatched tag true
}

func ExampleSumElements() {
	feed := strings.NewReader(`<feed><entry etag="1">same</entry><entry etag="2">same</entry></feed>`)
	for element, err := range xoxa.SumElements(feed, "/feed/entry", xoxa.WithIgnored("//@etag")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.8s\n", element.Path, element.Digest)
	}
	// Output:
	// /feed/entry[1] 7f112f77
	// /feed/entry[2] 7f112f77
}
