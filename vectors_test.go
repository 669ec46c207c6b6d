package xoxa

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestVectorsWholeAndCutAtEveryByte(t *testing.T) {
	Equal(t, len(vectors()), 23)
	for _, v := range vectors() {
		for mode := range 8 {
			namespaces, handlers, converted := mode&1 != 0, mode&2 != 0, mode&4 != 0
			if !converted && (v.name == "shift-jis.xml" || v.name == "windows-1252.xml") {
				continue
			}
			t.Run(fmt.Sprintf("%s,namespaces=%v,handlers=%v,converted=%v", v.name, namespaces, handlers, converted), func(t *testing.T) {
				var form strings.Builder
				options := []Option{WithNormalForm(&form)}
				if namespaces {
					options = append(options, WithNamespaces('|'))
				}
				if converted {
					options = append(options, WithAllEncodings())
				}
				p := newParser(t, options...)
				for cut := range len(v.document) + 1 {
					form.Reset()
					OK(t, p.Reset())
					OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
					if handlers {
						eventLog(p)
						p.SetDefaultHandlerExpand(func([]byte) {})
					}
					_ = p.Parse([]byte(v.document[:cut]), false) // the digest's error tells
					_ = p.Parse([]byte(v.document[cut:]), true)
					if v.form == "" {
						Fails(t, digestError(p), nil, "1:")
						Equal(t, form.Len(), 0)
					} else {
						Equal(t, form.String(), v.form)
						hasDigestOf(t, p, v.form)
					}
				}
			})
		}
	}
}

func TestVectorsFromATrickle(t *testing.T) {
	for _, v := range vectors() {
		digest, err := Sum(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(v.document))))
		if Equal(t, err != nil, v.form == ""); err == nil {
			Equal(t, digest.String(), sha256Hex(v.form))
		}
	}
}

func TestConformanceSuite(t *testing.T) {
	folder := os.Getenv("XOXA_XMLCONF")
	if folder == "" {
		t.Skip("XOXA_XMLCONF does not name the suite's folder")
	}
	cases := strings.Split(strings.TrimSpace(ReadFile(folder+"/expected.tsv")), "\n")[1:]
	Equal(t, len(cases), 1032)
	for _, line := range cases {
		fields := strings.Split(line, "\t")
		file, needsEntities, want := fields[0], fields[1] == "yes", fields[2]
		check := func(options ...Option) {
			digest, err := Sum(strings.NewReader(ReadFile(folder+"/"+file)), options...)
			if (err != nil) != (want == "error") || err == nil && digest.String() != want {
				t.Errorf("%s: got %v, %v; want %s", file, digest, err, want)
			}
		}
		if check(WithEntities(os.DirFS(folder)), WithBase(file)); !needsEntities {
			check()
		}
	}
}

func TestRealFiles(t *testing.T) {
	release, _ := os.ReadFile("/etc/debian_version")
	if testing.Short() || !bytes.HasPrefix(release, []byte("12.")) {
		t.Skip("the digests are those of Debian 12's files, and take a while")
	}
	for _, file := range RealFiles {
		t.Run(file.Name, func(t *testing.T) {
			digest, err := Sum(bytes.NewReader(file.Read(t)))
			OK(t, err)
			Equal(t, digest.String(), file.Digest)
		})
	}
}
