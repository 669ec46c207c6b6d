package xoxa_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestEncodingsGiveTheDigestOfTheirTwin(t *testing.T) {
	for _, c := range []struct{ iconv, labels, text string }{
		{"UTF-8", "utf8 UTF8", "é😀\uFFFD"},
		{"ISO-8859-1", "latin1 ISO-8859-1 iso8859-1 ISO_8859-1 l1", "é\u0080\u0085x"},
		{"US-ASCII", "ascii US-ASCII", "x"},
		{"CP1250", "windows-1250", "Łódź"},
		{"CP1251", "windows-1251 cp1251 win-1251", "привет"},
		{"CP1252", "windows-1252 cp1252 Cp1252", "€“é”"},
		{"CP1256", "windows-1256", "سلام"},
		{"ISO-8859-2", "ISO-8859-2 latin2", "Łódź\u0085x"},
		{"ISO-8859-7", "ISO-8859-7 greek", "αβγ"},
		{"ISO-8859-9", "ISO-8859-9 iso88599", "ğ\u0080"},
		{"ISO-8859-11", "ISO-8859-11 TIS-620", "ไทย"},
		{"ISO-8859-15", "ISO-8859-15 latin9", "€"},
		{"KOI8-R", "KOI8-R koi8r", "привет"},
		{"KOI8-U", "KOI8-U", "їжак"},
		{"CP850", "IBM850 cp850", "é"},
		{"MACINTOSH", "macintosh MacRoman", "é"},
		{"IBM037", "IBM037 cp037 ebcdic-cp-us", "é"},
		{"SHIFT_JIS", "Shift_JIS sjis Windows-31J cp932", "日本語ソ"},
		{"EUC-JP", "EUC-JP eucjp", "日本語"},
		{"ISO-2022-JP", "ISO-2022-JP", "日本語"},
		{"GBK", "GBK GB2312 cp936", "中文"},
		{"GB18030", "GB18030", "中文😀\uFFFD\uFFFD"},
		{"BIG5", "Big5 big-5", "中文"},
		{"EUC-KR", "EUC-KR ks_c_5601-1987", "한국어"},
		{"UTF-16", "UTF-16 utf16 unicode", "é😀\uFFFDx\uFFFD"},
		{"UTF-16BE", "UTF-16 UTF-16BE", "é😀"},
		{"UTF-16LE", "UTF-16 UTF-16LE", "é😀"},
		{"UTF-32", "UTF-32 UCS-4", "é😀\uFFFD"},
		{"UTF-32BE", "UTF-32 UTF-32BE", "é😀"},
		{"UTF-32LE", "UTF-32LE", "é😀"},
	} {
		body := "<a k='" + c.text + "'>" + strings.Repeat(c.text, 3000) + "</a>"
		want := Must(Sum(strings.NewReader(body)))
		for label := range strings.FieldsSeq(c.labels) {
			t.Run(c.iconv+"/"+label, func(t *testing.T) {
				document := Run(t, "<?xml version='1.0' encoding='"+label+"'?>"+body, "iconv", "-f", "UTF-8", "-t", c.iconv)
				got, err := Sum(strings.NewReader(document))
				OK(t, err)
				Equal(t, got, want)

				p := NewTestParser(t, WithAllEncodings())
				for i := 0; i < len(document); i += 37 {
					OK(t, p.Parse([]byte(document[i:min(i+37, len(document))]), false))
				}
				OK(t, p.Parse(nil, true))
				Equal(t, Must(p.Digest()), want)
			})
		}
	}
}

func TestInvalidBytesAreNeverReplaced(t *testing.T) {
	declared := func(label, text string) string {
		return "<?xml version='1.0' encoding='" + label + "'?>\n<a>x" + text + "</a>"
	}
	for _, document := range []string{
		declared("windows-1252", "\x81"), declared("US-ASCII", "\xE9"), declared("ISO-8859-3", "\xA5"), declared("Shift_JIS", "\x93"),
		declared("EUC-JP", "\xFF"), declared("ISO-2022-JP", "\x80"), declared("GB18030", "\xFF\x84\x31\xA4\x37"), declared("Big5", "\xA4\x20"),
		"\xFF\xFE\n\x00<\x00a\x00>\x00x\x00\x00\xD8y\x00<\x00/\x00a\x00>\x00", // half a surrogate pair
	} {
		_, err := Sum(iotest.OneByteReader(strings.NewReader(document)))
		Fails(t, err, CodeInvalidToken, "2:5: not well-formed (invalid token): the bytes here are no character")
		Fails(t, SumError(document), CodeInvalidToken, "2:5:")
	}
	Fails(t, SumError("\xFF\xFE<\x00a\x00/\x00>\x00\n"), CodeInvalidToken, "UTF-16LE")
}

func TestEncodingOverride(t *testing.T) {
	form := Records("(a", "-é", ")a")
	Equal(t, NormalForm(t, "<?xml version='1.0' encoding='UTF-16'?><a>é</a>", WithEncoding("utf8")), form)
	Equal(t, NormalForm(t, "<a>\xE9</a>", WithEncoding("cp1252")), form)
	Fails(t, SumError("<a/>", WithEncoding("klingon")), CodeUnknownEncoding, "klingon")
	Fails(t, SumError("<\x00a\x00/\x00>\x00", WithEncoding("UTF-8")), CodeIncorrectEncoding, "in UTF-16LE")
}

func withEntity(systemID string) string {
	return "<!DOCTYPE a [<!ENTITY e SYSTEM '" + systemID + "'>]><a>&e;</a>"
}

func TestEntitiesComeOnlyFromTheirFolder(t *testing.T) {
	top := t.TempDir()
	secret := WriteFile(t, top+"/secret", "secret")
	folder := filepath.Dir(WriteFile(t, top+"/entities/in side", "<?xml encoding='windows-1252'?>\x80"))
	WriteFile(t, folder+"/sub/nested.dtd", "<!ENTITY e SYSTEM '../in%20side'>")
	for link, target := range map[string]string{"good": "sub/../in side", "up": "../secret", "absolute": secret, "parent": "..", "loop": "loop"} {
		OK(t, os.Symlink(target, folder+"/"+link))
	}
	OK(t, syscall.Mkfifo(folder+"/fifo", 0o600))
	root := Must(os.OpenRoot(folder))
	defer root.Close()

	for _, fsys := range []fs.FS{os.DirFS(folder), root.FS()} {
		entities, loaded := WithEntities(fsys), Records("(a", "-€", ")a")
		Equal(t, NormalForm(t, withEntity("good"), entities), loaded)
		Equal(t, NormalForm(t, "<!DOCTYPE a SYSTEM 'sub/nested.dtd'><a>&e;</a>", entities), loaded)
		Equal(t, NormalForm(t, "<!DOCTYPE a SYSTEM 'nested.dtd'><a>&e;</a>", entities, WithBase("sub/doc.xml")), loaded)
		for _, escape := range []string{"../secret", "sub/../../secret", "%2e%2e/secret", "up", "absolute", "parent/secret"} {
			Fails(t, SumError(withEntity(escape), entities), nil, "outside the folder")
		}
		Fails(t, SumError(withEntity(secret), entities), nil, "it is an absolute path")
		Fails(t, SumError(withEntity("absent"), entities), fs.ErrNotExist, `cannot load "absent"`)
		Fails(t, SumError(withEntity("loop"), entities), nil, "too many symbolic links")
		Fails(t, SumError(withEntity("fifo"), entities), nil, "not a regular file")
		for _, url := range []string{"file://" + secret, "https://example.invalid/e", "//example.invalid/e"} {
			Equal(t, Must(Sum(strings.NewReader(withEntity(url)), entities)).HasUnread(), true)
		}
	}
	Equal(t, Must(Sum(strings.NewReader(withEntity(secret)))).HasUnread(), true)
}

func TestLargeEntityIsNoBombUnlessRepeated(t *testing.T) {
	entities := WithEntities(fstest.MapFS{"big": {Data: []byte(strings.Repeat("x", 10<<20))}})
	OK(t, SumError(withEntity("big"), entities))
	Fails(t, SumError(strings.Replace(withEntity("big"), "&e;", strings.Repeat("&e;", 100), 1), entities), ErrLimit, "")
}

func TestHandlersInsideLoadedEntities(t *testing.T) {
	const document = "<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'><!ATTLIST b i ID #IMPLIED d CDATA 'x'>]><a j='' k='' l=''>&e;<c/></a>"
	entities := WithEntities(fstest.MapFS{"e.xml": {Data: []byte("\n <b i='1'/><f/>")}})
	var log strings.Builder
	p := NewTestParser(t, entities)
	p.SetDefaultHandlerExpand(func([]byte) {})
	p.SetStartElementHandler(func(name string, attrs []Attr) {
		if name == "b" {
			fmt.Fprint(&log, attrs[:p.SpecifiedAttributeCount()], p.IDAttributeIndex(), p.Position(), p.ByteCount(), " ", p.Base(), " ")
			p.SetDefaultHandlerExpand(func(markup []byte) { log.Write(markup) })
			p.DefaultCurrent()
			p.SetDefaultHandlerExpand(nil)
			p.SetStartElementHandler(func(name string, _ []Attr) { fmt.Fprint(&log, " ", name, p.Position()) })
		}
	})
	OK(t, ParseWhole(p, document))
	Equal(t, log.String(), "[{i 1}] 0 e.xml:2:2 10 e.xml <b i='1'/> fe.xml:2:12 c1:101")

	OK(t, p.Reset())
	log.Reset()
	p.SetStartElementHandler(func(name string, _ []Attr) {
		if log.WriteString(name); name == "b" {
			OK(t, p.Stop())
		}
	})
	err := ParseWhole(p, document)
	Fails(t, err, CodeAborted, "")
	Equal(t, errors.Is(err, CodeExternalEntityHandling), false)
	Equal(t, log.String(), "ab")
}
