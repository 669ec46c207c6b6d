package xoxa_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestMain(m *testing.M) {
	SeedRapid()
	os.Exit(m.Run())
}

func TestVectorsWholeAndCutAtEveryByte(t *testing.T) {
	Equal(t, len(Vectors()), 23)
	for _, v := range Vectors() {
		for mode := range 8 {
			namespaces, handlers, converted := mode&1 != 0, mode&2 != 0, mode&4 != 0
			if !converted && (v.Name == "shift-jis.xml" || v.Name == "windows-1252.xml") {
				continue
			}
			t.Run(fmt.Sprintf("%s,namespaces=%v,handlers=%v,converted=%v", v.Name, namespaces, handlers, converted), func(t *testing.T) {
				var form strings.Builder
				options := []Option{WithNormalForm(&form)}
				if namespaces {
					options = append(options, WithNamespaces('|'))
				}
				if converted {
					options = append(options, WithAllEncodings())
				}
				p := NewTestParser(t, options...)
				for cut := range len(v.Document) + 1 {
					form.Reset()
					OK(t, p.Reset())
					OK(t, p.SetParamEntityParsing(ParamEntitiesAlways))
					if handlers {
						EventLog(p)
						p.SetDefaultHandlerExpand(func([]byte) {})
					}
					_ = p.Parse([]byte(v.Document[:cut]), false) // the digest's error tells
					_ = p.Parse([]byte(v.Document[cut:]), true)
					if v.Form == "" {
						Fails(t, DigestError(p), nil, "1:")
						Equal(t, form.Len(), 0)
					} else {
						Equal(t, form.String(), v.Form)
						HasDigestOf(t, p, v.Form)
					}
				}
			})
		}
	}
}

func TestVectorsFromATrickle(t *testing.T) {
	for _, v := range Vectors() {
		digest, err := Sum(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(v.Document))))
		if Equal(t, err != nil, v.Form == ""); err == nil {
			Equal(t, digest.String(), SHA256Hex(v.Form))
		}
	}
}

func TestConformanceSuite(t *testing.T) {
	for _, c := range ConformanceCases(t) {
		check := func(options ...Option) {
			digest, err := Sum(strings.NewReader(c.Document), options...)
			if (err != nil) != (c.Digest == "") || err == nil && digest.String() != c.Digest {
				t.Errorf("%s: got %v, %v; want %q", c.File, digest, err, c.Digest)
			}
		}
		if check(c.WithEntities()...); !c.NeedsEntities {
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

func TestSpellingsShareADigestAndEditsDoNot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		root := DrawElement(t, 4)
		first := Spell(t, root)
		want, err := Sum(strings.NewReader(first))
		OK(t, err)
		Equal(t, want.String(), SHA256Hex(NaiveForm(NaiveRecords(t, first))))
		for range 4 {
			other := Spell(t, root)
			Equal(t, Must(Sum(strings.NewReader(other))), want)
			Equal(t, Must(Diff(strings.NewReader(first), strings.NewReader(other))), nil)
		}

		Edit(t, root)
		edited := Spell(t, root)
		Equal(t, Must(Sum(strings.NewReader(edited))) != want, true)
		Equal(t, Must(Diff(strings.NewReader(first), strings.NewReader(edited))) != nil, true)
	})
}

func TestAlgorithmsInOnePass(t *testing.T) {
	const form = "(a\r\n)a\r\n"
	digests, err := Sums(strings.NewReader("<a/>"), WithAlgorithms(Algorithms()...))
	OK(t, err)
	Equal(t, len(digests), 10)
	for _, digest := range digests {
		script := "import hashlib, sys; print(hashlib.new(sys.argv[1].replace('-', '_'), sys.stdin.buffer.read()).hexdigest())"
		Equal(t, digest.String()+"\n", Run(t, form, "python3", "-c", script, string(digest.Algorithm())))
		Equal(t, fmt.Sprintf("%x", digest.Bytes()), digest.String())
	}
	Equal(t, Must(Sum(strings.NewReader("<a></a>"), WithAlgorithms("MD5"))), digests[0])
	Fails(t, SumError("<a/>", WithAlgorithms("crc32")), nil, "unknown algorithm")
}

func TestNoAllocationPerEvent(t *testing.T) {
	const item = "<b k='v' a='w'>text <p:c xmlns:p='u' p:k='v'/><d xmlns='w'/><?p d?><!--c--></b>\n"
	allocations := func(items int) float64 {
		document := []byte("<a>" + strings.Repeat(item, items) + "</a>")
		return testing.AllocsPerRun(3, func() { Must(Sum(bytes.NewReader(document))) })
	}
	if perItem := (allocations(21_000) - allocations(1000)) / 20_000; perItem > 0.05 {
		t.Errorf("%.2f allocations for each 12 events", perItem)
	}
}

func TestDigestAsText(t *testing.T) {
	whole := Must(Sum(strings.NewReader("<a/>")))
	lacking := Must(Sum(strings.NewReader("<!DOCTYPE a SYSTEM 'absent'><a>&u;</a>")))
	hash := SHA256Hex(Records("(a", ")a"))
	Equal(t, whole == lacking, false)

	digests := [3]Digest{whole, lacking}
	text := Must(json.Marshal(digests))
	Equal(t, string(text), `["sha256:`+hash+`","sha256:`+hash+`:unread",""]`)
	var again [3]Digest
	OK(t, json.Unmarshal(text, &again))
	Equal(t, again, digests)
	OK(t, json.Unmarshal([]byte("[{}, null, { }]"), &again))
	Equal(t, again, digests)
	Fails(t, json.Unmarshal([]byte("[1]"), &again), nil, "is a string")

	Equal(t, Must(ParseDigest(strings.ToUpper("sha256:"+hash))), whole)
	for _, digest := range Must(Sums(strings.NewReader("<a/>"), WithAlgorithms(Algorithms()...))) {
		Equal(t, Must(ParseDigest(string(Must(digest.MarshalText())))), digest)
	}
	for _, bad := range []string{"", hash, "sha256:", "md5:" + hash, "crc:" + hash, "sha256:" + hash + "0", "sha256:" + hash + ":x", "sha256:x" + hash[1:]} {
		_, err := ParseDigest(bad)
		Fails(t, err, nil, "")
	}
}
