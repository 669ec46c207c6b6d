// Count counts the elements on standard input, and prints the document's digest.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/xoxa-xml/xoxa"
)

func main() {
	parser, err := xoxa.NewParser()
	if err != nil {
		log.Fatal(err)
	}
	defer parser.Close()

	elements := 0
	parser.SetStartElementHandler(func(string, []xoxa.Attr) { elements++ })
	if _, err := parser.ReadFrom(os.Stdin); err != nil {
		log.Fatal(err)
	}
	digest, err := parser.Digest()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d elements, digest %s\n", elements, digest)
}
