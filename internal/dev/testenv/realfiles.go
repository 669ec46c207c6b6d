package testenv

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"strings"
	"testing"
)

// A RealFile is a document from outside the project, with the SHA-256 of its normal form.
type RealFile struct{ Name, Path, Digest string }

// RealFiles are XMark's output at factor 0.1, and the files of Debian 12's kanjidic-xml and khronos-api.
var RealFiles = []RealFile{
	{"xmark", os.Getenv("XOXA_XMARK"), "4e8bae1540d3813fed7ca2d095cce212fc4f4c6bb70b0e8c2b2828342f7bd0a9"},
	{"kanjidic2", "/usr/share/edict/kanjidic2.xml.gz", "fb4a9399e798eb9a9b45088cc1c6675a7b639c2a7d72797bc8ef7c93a01ea721"},
	{"gl", "/usr/share/khronos-api/gl.xml", "786e20505ff20aa367fe5d703c6c9cde781ee230c00c8ff373c63f5e41b0efd8"},
}

// Read returns the file's content, unpacked, or skips the test if it is not there.
func (f RealFile) Read(t testing.TB) []byte {
	data, err := os.ReadFile(f.Path)
	if err != nil {
		t.Skip(err)
	}
	if strings.HasSuffix(f.Path, ".gz") {
		return Must(io.ReadAll(Must(gzip.NewReader(bytes.NewReader(data)))))
	}
	return data
}
