package signature

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// Every release must verify these files as they are. Add to them, and never change one.
func TestFrozenSamples(t *testing.T) {
	checkFrozen(t, "testdata/frozen", 28, xoxa.FormNormal)
	checkFrozen(t, "testdata/frozen/strict", 10, xoxa.FormC14NComments)
}

func checkFrozen(t *testing.T, folder string, count int, detachedForm xoxa.Form) {
	keys := keyringOf(ReadFile(folder + "/keys.asc"))
	paths := Must(filepath.Glob(folder + "/*.xml"))
	Equal(t, len(paths), count)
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
				if detachedForm != xoxa.FormNormal {
					options = append(options, WithForm(detachedForm))
				}
			}
			for _, s := range passes(t, ReadFile(path), options...).Signatures {
				Equal(t, s.Counts, true)
			}
		})
	}
}
