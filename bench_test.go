package xoxa_test

import (
	"bytes"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/dev/sample"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/internal/dev/workload"
	"github.com/xoxa-xml/xoxa/signature"
)

func generated(generate func(io.Writer, int64, uint64) error, size int64) func(*testing.B) []byte {
	return func(b *testing.B) []byte {
		var document bytes.Buffer
		OK(b, generate(&document, size, 1))
		return document.Bytes()
	}
}

// Benchmark times each kind of work on each document, beside raw Expat and
// encoding/xml. Use -cpu 1,2 for one core and two. "make bench" gives steadier
// ratios, and those for C and the command.
func Benchmark(b *testing.B) {
	documents := map[string]func(*testing.B) []byte{
		"1KB":        generated(sample.Small, 1000),
		"auction":    generated(sample.Auction, 11e6),
		"metadata":   generated(sample.Metadata, 11e6),
		"namespaces": generated(sample.Namespaces, 11e6),
	}
	for _, file := range RealFiles {
		documents[file.Name] = func(b *testing.B) []byte { return file.Read(b) }
	}
	for _, name := range slices.Sorted(maps.Keys(documents)) {
		b.Run(name, func(b *testing.B) {
			document := documents[name](b)
			for _, work := range slices.Sorted(maps.Keys(workload.ByName)) {
				timeWork(b, work, document, workload.ByName[work])
			}
			signer := Must(signature.NewDigestSigner(xoxa.SHA256))
			var signed bytes.Buffer
			OK(b, signature.Sign(&signed, bytes.NewReader(document), signer))
			timeWork(b, "Sign", document, func(r io.Reader) error { return signature.Sign(io.Discard, r, signer) })
			timeWork(b, "Verify", signed.Bytes(), func(r io.Reader) error { _, err := signature.Verify(r); return err })
		})
	}
}

func timeWork(b *testing.B, name string, document []byte, work func(io.Reader) error) {
	b.Run(name, func(b *testing.B) {
		b.SetBytes(int64(len(document)))
		b.ReportAllocs()
		for range b.N { // b.Loop would time the first -cpu value before it is in force
			OK(b, work(bytes.NewReader(document)))
		}
	})
}
