package signature

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// Every release must verify these files as they are. Add to them, and never change one.
func TestFrozenSamples(t *testing.T) {
	keys := keyringOf(ReadFile("testdata/frozen/keys.asc"))
	paths := Must(filepath.Glob("testdata/frozen/*.xml"))
	Equal(t, len(paths), 28)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var options []Option
			if strings.Contains(path, "pgp") {
				options = append(options, keys)
			}
			if strings.Contains(path, "elements") {
				options = append(options, WithPartial())
			}
			if detached, err := os.ReadFile(path + ".asc"); err == nil {
				options = append(options, WithDetached(detached))
			}
			for _, s := range passes(t, ReadFile(path), options...).Signatures {
				Equal(t, s.Counts, true)
			}
		})
	}
}
