// Package workload is the Go work that both "make bench" and the Go benchmarks time.
package workload

import (
	"encoding/xml"
	"io"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/dev/rawexpat"
)

// ByName holds each way to read a document.
var ByName = map[string]func(io.Reader) error{
	"RawExpat":    rawexpat.Parse,
	"Sum":         sum,
	"Handlers":    handlers,
	"TokenReader": tokenReader,
	"EncodingXML": func(r io.Reader) error { return allTokens(xml.NewDecoder(r)) },
}

func sum(r io.Reader) error {
	_, err := xoxa.Sum(r)
	return err
}

func handlers(r io.Reader) error {
	p, err := xoxa.NewParser()
	if err != nil {
		return err
	}
	defer p.Close()
	p.SetStartElementHandler(func(string, []xoxa.Attr) {})
	p.SetEndElementHandler(func(string) {})
	p.SetCharacterDataHandler(func([]byte) {})
	if _, err := p.ReadFrom(r); err != nil {
		return err
	}
	_, err = p.Digest()
	return err
}

// tokenReader goes through a Decoder, which resolves names as it does for encoding/xml's own tokens.
func tokenReader(r io.Reader) error {
	tr, err := xoxa.NewTokenReader(r)
	if err != nil {
		return err
	}
	defer tr.Close()
	if err := allTokens(xml.NewTokenDecoder(tr)); err != nil {
		return err
	}
	_, err = tr.Digest()
	return err
}

func allTokens(decoder *xml.Decoder) error {
	for {
		if _, err := decoder.Token(); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}
