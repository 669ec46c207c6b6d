package xoxatest

import (
	"os"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// A ConformanceCase is a document of the W3C XML Conformance Test Suite.
type ConformanceCase struct {
	Folder, File, Document string
	NeedsEntities          bool
	Digest                 string // with its entities loaded, or "" if it must be refused
}

// WithEntities returns the options that load the case's entities.
func (c ConformanceCase) WithEntities() []Option {
	return []Option{WithEntities(os.DirFS(c.Folder)), WithBase(c.File)}
}

// ConformanceCases returns the suite, or skips the test if it is not there.
func ConformanceCases(t *testing.T) (cases []ConformanceCase) {
	folder := os.Getenv("XOXA_XMLCONF")
	if folder == "" {
		t.Skip("XOXA_XMLCONF does not name the suite's folder")
	}
	for _, line := range strings.Split(strings.TrimSpace(ReadFile(folder+"/expected.tsv")), "\n")[1:] {
		fields := strings.Split(line, "\t")
		cases = append(cases, ConformanceCase{
			Folder: folder, File: fields[0], Document: ReadFile(folder + "/" + fields[0]),
			NeedsEntities: fields[1] == "yes", Digest: strings.TrimPrefix(fields[2], "error"),
		})
	}
	Equal(t, len(cases), 1032)
	return cases
}
