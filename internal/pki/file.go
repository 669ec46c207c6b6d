// Package pki reads the keys and certificates of XML-DSig, and checks chains of
// certificates. It accepts the faults that old files really have, wherever that
// cannot widen what is trusted.
package pki

import (
	"bytes"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
)

// maxFileSize is far above any bundle of certificates, and stops the reading of a device.
const maxFileSize = 16 << 20

var pemBegin = []byte("-----BEGIN ")

// readBlocks returns the PEM blocks of a file. A file in DER, or in base64
// without PEM's lines around it, gives one block that has no type.
func readBlocks(r io.Reader) ([]*pem.Block, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxFileSize:
		return nil, fmt.Errorf("it is larger than %d MiB, which no key or certificate is", maxFileSize>>20)
	case isDER(data):
		return []*pem.Block{{Bytes: data}}, nil
	case bytes.Contains(data, []byte("-----BEGIN PGP ")):
		return nil, errors.New("it is an OpenPGP file, which XML-DSig does not use")
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if bytes.Contains(data, pemBegin) {
		return readPEM(data)
	}
	der, err := base64.StdEncoding.DecodeString(string(bytes.Join(bytes.Fields(data), nil)))
	if err != nil || !isDER(der) {
		return nil, errors.New("it holds no key or certificate in PEM or DER")
	}
	return []*pem.Block{{Bytes: der}}, nil
}

// isDER tells DER from text that happens to begin with the digit 0, which is also the tag of a sequence.
func isDER(data []byte) bool {
	outer, _, ok := nextValue(data)
	inner, _, innerOK := nextValue(outer.content)
	return ok && innerOK && outer.tag == tagSequence && (inner.tag == tagInteger || inner.tag == tagSequence && bytes.IndexByte(inner.content, tagOID) >= 0)
}

func readPEM(data []byte) (blocks []*pem.Block, err error) {
	// Text that was pasted from a page or a configuration file is often indented.
	var text []byte
	for line := range bytes.Lines(data) {
		text = append(append(text, bytes.TrimSpace(line)...), '\n')
	}
	// pem.Decode passes over a damaged block in silence, so it gets one block at a time.
	for i, piece := range bytes.Split(text, pemBegin)[1:] {
		block, _ := pem.Decode(append(bytes.Clone(pemBegin), piece...))
		if block == nil {
			return nil, fmt.Errorf("its PEM block number %d is damaged or cut short", i+1)
		}
		blocks = append(blocks, block)
	}
	return blocks, nil
}

// inBlock says where in a file a fault is, if the file has several blocks.
func inBlock(blocks []*pem.Block, i int, err error) error {
	if len(blocks) == 1 {
		return err
	}
	return fmt.Errorf("in its PEM block number %d: %w", i+1, err)
}
