// Decode reads a signed Atom feed into structs, and verifies it in the same pass.
//
//	go run ./examples/go/decode publisher.asc < signed-feed.xml
package main

import (
	"encoding/xml"
	"fmt"
	"log"
	"os"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/signature"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: decode PUBLIC-KEY < FEED")
	}
	if err := printTitles(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func printTitles(keyFile string) error {
	keys, err := os.Open(keyFile)
	if err != nil {
		return err
	}
	defer keys.Close()
	keyring, err := signature.ReadKeyring(keys)
	if err != nil {
		return err
	}

	verifier := signature.NewVerifier(signature.WithKeyring(keyring))
	tokens, err := xoxa.NewTokenReader(os.Stdin, verifier.Option())
	if err != nil {
		return err
	}
	defer tokens.Close()
	var feed struct {
		Titles []string `xml:"entry>title"`
	}
	if err := xml.NewTokenDecoder(tokens).Decode(&feed); err != nil {
		return err
	}
	if _, err := verifier.Report(); err != nil { // until here, feed is not to be trusted
		return err
	}
	fmt.Println(feed.Titles)
	return nil
}
