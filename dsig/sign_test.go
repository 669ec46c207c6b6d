package dsig

import (
	"crypto"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"io"
	"strings"
	"testing"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// marked puts * in place of the signature.
func marked(document string) string {
	return strings.Replace(document, elementIn(document, "ds:Signature"), "*", 1)
}

func TestSignLeavesEveryOtherByte(t *testing.T) {
	for _, c := range []struct{ document, first, last string }{
		{"<a></a>", "<a>*</a>", "<a>*</a>"},
		{"<a/>", "<a>*</a>", "<a>*</a>"},
		{"<p:é xmlns:p='urn:p' k='/' /><!-- c -->\n", "<p:é xmlns:p='urn:p' k='/' >*</p:é><!-- c -->\n", "<p:é xmlns:p='urn:p' k='/' >*</p:é><!-- c -->\n"},
		{"\uFEFF<?p?>\r\n<a k='>'\r\n> <b/></a ><?q?>", "\uFEFF<?p?>\r\n<a k='>'\r\n>* <b/></a ><?q?>", "\uFEFF<?p?>\r\n<a k='>'\r\n> <b/>*</a ><?q?>"},
		{"<a xmlns:ds='urn:other'><ds:b/></a>", "<a xmlns:ds='urn:other'>*<ds:b/></a>", "<a xmlns:ds='urn:other'><ds:b/>*</a>"},
		{"<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>", "<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>*&e;</a>", "<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;*</a>"},
		{"<a>" + padding + "</a>", "<a>*" + padding + "</a>", "<a>" + padding + "*</a>"},
	} {
		first, last := signed(t, c.document), signed(t, c.document, WithSignatureAtEnd())
		Equal(t, marked(first), c.first)
		Equal(t, marked(last), c.last)
		passes(t, first, trusted)
		passes(t, last, trusted)
		Equal(t, strings.Count(first, "\r\n") == strings.Count(first, "\n"), strings.Contains(c.document, "\r\n"))

		var fromPipe strings.Builder
		OK(t, Sign(&fromPipe, Pipe(c.document), signerOf(publisher)))
		Equal(t, fromPipe.String(), first)
	}
}

func TestSignRefersToTheRootsID(t *testing.T) {
	for document, uri := range map[string]string{
		`<?p?><a ID="_1.x"/><?q?>`: "#_1.x", `<a xmlns:u="urn:u" u:Id="x"/>`: "#x", `<a xml:id="x"/>`: "#x",
		`<a id=""/>`: "", `<a id="1 &quot;2"/>`: "", `<a key="x"><b ID="y"/></a>`: "",
	} {
		document = signed(t, document)
		Equal(t, strings.Contains(document, ` URI="`+uri+`"`), true)
		passes(t, document, trusted)
	}
}

func TestSignAvoidsTheDTDsDefaults(t *testing.T) {
	document := signed(t, `<!DOCTYPE a [<!ATTLIST ds:Reference Type CDATA "t"><!ATTLIST ds1:Signature xmlns:ds1 CDATA "urn:other">
		<!ATTLIST a Id CDATA "x">]><a/>`)
	Equal(t, strings.Contains(document, `<ds2:Reference URI="#x">`), true)
	passes(t, document, trusted)
	dir := t.TempDir()
	Equal(t, askJDK(t, []string{"verify\t" + WriteFile(t, dir+"/a.xml", document) + "\t" + WriteFile(t, dir+"/a.pem", publisher.CertificatePEM())})[0], "true")
}

func TestSignInEveryEncoding(t *testing.T) {
	for encoding, name := range map[string]string{
		"UTF-16": "日本", "UTF-16BE": "日本", "UTF-32": "日本", "ISO-8859-1": "é", "windows-1252": "é", "KOI8-R": "я", "IBM037": "é",
		"Shift_JIS": "日本", "EUC-JP": "日本", "ISO-2022-JP": "日本", "EUC-KR": "한", "GB18030": "日本", "GBK": "日本", "Big5": "日本",
	} {
		head := "<?xml version='1.0' encoding='" + encoding + "'?>\n"
		for _, root := range []string{"<" + name + "/>", "<" + name + ">" + name + "</" + name + ">"} {
			for _, options := range [][]Option{nil, {WithSignatureAtEnd()}} {
				document := signed(t, Run(t, head+root, "iconv", "-f", "UTF-8", "-t", encoding), options...)
				passes(t, document, trusted)
				decoded := Run(t, document, "iconv", "-f", encoding, "-t", "UTF-8")
				Equal(t, strings.Replace(marked(decoded), "*", "", 1), head+strings.Replace(root, "/>", "></"+name+">", 1))
				Equal(t, signed(t, document, append(options, WithReplace())...), document)
			}
		}
	}
}

func TestSignAgain(t *testing.T) {
	const instruction = "<?signature algorithm='sha256' content=''?>"
	inner := signedBy(t, signerOf(stranger), genuine)
	for _, earlier := range []string{signed(t, "<r><b/></r>"), signed(t, `<r id="r"><b/></r>`, WithSignatureAtEnd()), instruction + "<r/>"} {
		Fails(t, Sign(io.Discard, strings.NewReader(earlier), signerOf(publisher)), ErrAlreadySigned, "would break it")
	}
	everywhere := instruction + signed(t, "<r>"+padding+inner+instruction+padding+"</r>") + instruction
	Equal(t, marked(signed(t, everywhere, WithReplace())), "<r>*"+padding+genuine+padding+"</r>")
	Equal(t, marked(signed(t, everywhere, WithReplace(), WithSignatureAtEnd())), "<r>"+padding+genuine+padding+"*</r>")

	inEntity := `<!DOCTYPE r [<!ENTITY e "<Signature xmlns='` + dsigSpace + `'/>">]><r>&e;</r>`
	Fails(t, Sign(io.Discard, strings.NewReader(inEntity), signerOf(publisher), WithReplace()), nil, "in an entity")
}

// A faultyKey signs something else than it is asked to.
type faultyKey struct{ crypto.Signer }

func (k faultyKey) Sign(r io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	return k.Signer.Sign(r, make([]byte, len(digest)), options)
}

func TestSignWritesNothingThatWouldNotVerify(t *testing.T) {
	good := signerOf(publisher)
	for _, c := range []struct {
		r       io.Reader
		signer  *Signer
		target  error
		message string
	}{
		{Pipe("<a/>"), Must(NewSigner(faultyKey{publisher.Key}, nil)), nil, "would not verify"},
		{Pipe("<a/>"), Must(NewSigner(faultyKey{stranger.Key}, nil)), nil, "would not verify"},
		{Pipe("<a/>"), nil, nil, "no signer"},
		{Pipe(`<a Id="x"><b Id="x"/></a>`), good, nil, "occurs twice"},
		{Pipe(`<Signature xmlns="` + dsigSpace + `"/>`), good, nil, "the root is a Signature"},
		{Pipe(`<a xmlns="relative"/>`), good, xoxa.ErrNoNormalForm, "relative URI"},
		{Pipe(`<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>`), good, xoxa.ErrUnread, "&e;"},
		{Pipe("<a><b></a>"), good, nil, "mismatched"},
		{FailingReader("<a/>"), good, ErrInjected, ""},
		{changing("<a>1</a>", "<a>2</a>"), good, nil, "changed while"},
	} {
		var output strings.Builder
		Fails(t, Sign(&output, c.r, c.signer), c.target, c.message)
		Equal(t, output.String(), "")
	}
	Fails(t, Sign(&FailingWriter{}, Pipe("<a/>"), good), ErrInjected, "")
	Fails(t, Sign(io.Discard, Pipe("<a/>"), good, WithPartial()), nil, "WithPartial is not an option of signing")
}

func TestNewSigner(t *testing.T) {
	_, err := NewSigner(stranger.Key, strings.NewReader(publisher.CertificatePEM()))
	Fails(t, err, nil, "for another key")
	_, err = NewSigner(Must(rsa.GenerateKey(rand.Reader, 1024)), nil)
	Fails(t, err, nil, "too weak")
	_, err = NewSigner(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)), nil)
	Fails(t, err, nil, "another kind")

	document := signedBy(t, Must(NewSigner(Must(ReadPrivateKey(strings.NewReader(publisher.KeyPEM()), nil)), nil)), genuine)
	Equal(t, strings.Contains(document, "KeyInfo"), false)
	passes(t, document, trusted)
}
