package dsig

import (
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/signature"
)

func TestReport(t *testing.T) {
	report := passes(t, signed(t, "\n\n<r>\n<a/></r>"), trusted)
	Equal(t, len(report.Signatures), 1)
	Equal(t, report.Signatures[0], signature.Result{
		Status: signature.StatusGood, Counts: true, Algorithm: "xmldsig", Covers: "/", XPath: "/", Line: 3,
		Signer: "CN=publisher", Fingerprint: trusted.given[0].Fingerprint,
	})
	// This Signature has neither a prefix nor a declaration, so it has a line only because every tag is asked for one.
	report, _ = verified(t, `<r xmlns="`+dsigSpace+`">`+padding+`<Signature/></r>`, trusted)
	Equal(t, report.Signatures[0].Line, int64(1+strings.Count(padding, "\n")))
}

func TestUnreadableDocuments(t *testing.T) {
	document := signed(t, genuine)
	for _, r := range []io.Reader{
		strings.NewReader(document + "<"), strings.NewReader(document[:len(document)-1]), strings.NewReader(""),
		FailingReader(document), FailingReader(signed(t, "<r>"+padding+"</r>")),
		strings.NewReader(`<r xmlns:p="urn:u" xmlns:q="urn:u"><b p:k="" q:k=""/>` + document + `</r>`),
	} {
		report, err := Verify(r, trusted, WithPartial())
		Equal(t, err != nil && report.Reason == signature.ReasonUnreadable, true)
	}
	_, err := verified(t, document, trusted, WithParserOptions(xoxa.WithIgnored("//user")))
	Fails(t, err, nil, "WithIgnored cannot be used")
	_, err = verified(t, document, trusted, WithReplace())
	Fails(t, err, nil, "WithReplace is not an option of verifying")

	report, err := Verify(strings.NewReader(document), trusted, WithSignedXML(&FailingWriter{}))
	Fails(t, err, ErrInjected, "")
	Equal(t, !report.Passed && report.Reason == signature.ReasonNotWritten, true)
}

func TestSignatureThatRefersIntoItself(t *testing.T) {
	exclusive := transform(exclusiveURI)
	properties := `<x:SignedProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#" Id="p">today</x:SignedProperties>`
	markup := signatureOf(referenceTo("#x", enveloped, exclusive)+referenceTo("#p", exclusive),
		`<Object><x:QualifyingProperties xmlns:x="http://uri.etsi.org/01903/v1.3.2#">`+properties+`</x:QualifyingProperties></Object>`)
	element := replaced(t, genuine, "</a>", markup+"</a>")

	document := filled(t, element)
	report := passes(t, document, trusted)
	Equal(t, report.Signatures[1].Covers, "/a/Signature[1]/Object[1]/QualifyingProperties[1]/SignedProperties[1]")
	Equal(t, hasNote(report, "XAdES") && hasNote(report, "Object[1] is not covered, except"), true)
	Equal(t, signedXML(t, document), genuine)
	failsAs(t, replaced(t, document, "today", "never"), trusted, signature.StatusBad, `"p" has changed`)

	Equal(t, signedXML(t, filled(t, "<r>"+element+"</r>"), WithPartial()), "<signed-parts>"+genuine+properties+"</signed-parts>")
}

func TestSeveralSignatures(t *testing.T) {
	inner, foreign := signed(t, genuine), signedBy(t, signerOf(stranger), `<b Id="y"></b>`)
	content := "<r>" + inner + foreign + "</r>"
	report := passes(t, signed(t, content, WithSignatureAtEnd()), trusted)
	Equal(t, fmt.Sprint(report.Signatures[0].Covers, " ", report.Signatures[1].Status, " ", report.Signatures[2].Covers), "/r/a[1] unknown-signer /")
	Equal(t, len(report.Notes), 0)
	Equal(t, fmt.Sprint(passes(t, content, keysOf(publisher, stranger), WithPartial()).Parts), "[/r/a[1] /r/b[1]]")

	// A bad signature fails the document, even under a good one.
	report, err := verified(t, signed(t, replaced(t, content, "guest", "admin")), trusted)
	Fails(t, err, signature.ErrNotVerified, "has changed")
	Equal(t, report.Signatures[0].Status, signature.StatusGood)

	nested := "<r>" + signed(t, `<b Id="y">`+inner+`</b>`) + "</r>"
	Equal(t, strings.Count(signedXML(t, nested, WithPartial()), "guest"), 1)
}

func TestOutsideTheProfile(t *testing.T) {
	const xpath = `<Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"><XPath>false()</XPath></Transform>`
	whole := referenceTo("", enveloped)
	for references, named := range map[string]string{
		referenceTo("", xpath):                                              "REC-xpath",
		whole + referenceTo("#x", xpath):                                    "REC-xpath",
		referenceTo("", enveloped, transform(exclusiveURI), xpath):          "REC-xpath",
		referenceTo("#x", transform(dsigSpace+"base64")):                    "base64",
		referenceTo("#x", transform(exclusiveURI), transform(exclusiveURI)): "after a canonicalization",
		referenceTo("#xpointer(/)", enveloped):                              "#xpointer(/)",
		referenceTo("#xpointer(id('x'))"):                                   "#xpointer(id('x'))",
		strings.Replace(whole, sha256URI, moreSpace+"md5", 1):               "md5",
	} {
		failsAs(t, filled(t, `<r><a Id="x">YQ==</a>`+signatureOf(references)+`</r>`), trusted, signature.StatusUnknownAlgorithm, named)
	}
	document := signed(t, genuine)
	for _, c := range [][3]string{
		{rsaSHA256URI, dsigSpace + "hmac-sha1", "hmac-sha1"},
		{rsaSHA256URI, dsigSpace + "dsa-sha1", "dsa-sha1"},
		{exclusiveURI, "urn:other", `canonicalization "urn:other"`},
		{`URI="#x"`, `URI="other.xml#x"`, "other.xml#x"},
		{`URI="#x"`, `URI="#%78"`, "#%78"},
		{`URI="#x"`, `URI="#"`, "not followed"},
		{`URI="#x"`, ``, "has no URI"},
	} {
		failsAs(t, replaced(t, document, c[0], c[1]), trusted, signature.StatusUnknownAlgorithm, c[2])
	}
}

func TestWeak(t *testing.T) {
	short := Certify("short", Must(rsa.GenerateKey(rand.Reader, 2047)), nil)
	template := "<r>" + signatureOf(referenceTo("", enveloped)) + "</r>"
	for document, weakness := range map[string]string{
		filledBy(t, short, template):                                         "RSA of 2047 bits",
		filled(t, replaced(t, template, rsaSHA256URI, dsigSpace+"rsa-sha1")): "SHA-1",
		filled(t, replaced(t, template, sha256URI, dsigSpace+"sha1")):        "SHA-1",
	} {
		keys := keysOf(publisher, short)
		failsAs(t, document, keys, signature.StatusWeak, weakness)
		Equal(t, strings.Contains(passes(t, document, keys, WithWeakAllowed()).Signatures[0].Detail, weakness), true)
	}
}

func TestECDSAValueLength(t *testing.T) {
	document := signedBy(t, signerOf(stranger), genuine)
	element := elementIn(document, "ds:SignatureValue")
	value := Must(decodeBase64(element[len("<ds:SignatureValue>") : len(element)-len("</ds:SignatureValue>")]))
	Equal(t, len(value), 64)
	for _, wrong := range [][]byte{
		slices.Concat([]byte{0}, value[:32], []byte{0}, value[32:]), slices.Concat(value[:32], []byte{0}, value[32:]), make([]byte, 64), value[:32],
	} {
		changed := replaced(t, document, element, "<ds:SignatureValue>"+base64.StdEncoding.EncodeToString(wrong)+"</ds:SignatureValue>")
		failsAs(t, changed, keysOf(stranger), signature.StatusBad, "SignatureValue has changed")
	}
}

func TestAuthoritiesAndDates(t *testing.T) {
	root := onCurve("root", elliptic.P256(), nil)
	middle, weak := onCurve("middle", elliptic.P384(), root), Certify("weak", Must(rsa.GenerateKey(rand.Reader, 1024)), root)
	authority := new(Keys)
	OK(t, authority.AddCA(strings.NewReader(root.CertificatePEM())))

	leaf := Certify("leaf", publisher.Key, middle)
	document := signedBy(t, signerOf(leaf, middle), genuine)
	report := passes(t, document, authority)
	Equal(t, report.Signatures[0].Signer, "CN=leaf")
	Equal(t, hasNote(report, "revocation"), true)
	failsAs(t, document, keysOf(root), signature.StatusUnknownSigner, "not given")
	failsAs(t, signedBy(t, signerOf(leaf), genuine), authority, signature.StatusUnknownSigner, "no valid chain")
	failsAs(t, signedBy(t, signerOf(Certify("leaf", publisher.Key, weak), weak), genuine), authority, signature.StatusWeak, "1024 bits in the chain")

	expired := Certify("old", publisher.Key, root, func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(-1, 0, 0) })
	document = signedBy(t, signerOf(expired), genuine)
	failsAs(t, document, authority, signature.StatusInvalidKey, "expired")
	passes(t, signedBy(t, signerOf(leaf, middle, expired), genuine), authority)
	Equal(t, hasNote(passes(t, document, keysOf(expired)), `"CN=old" expired on`), true)

	bare := new(Keys)
	OK(t, bare.AddPublicKey(publisher.Key.Public()))
	Equal(t, len(passes(t, document, bare).Notes), 0)
}

// A countingFile counts the bytes that are read from it.
type countingFile struct {
	io.ReadSeeker
	count int
}

func (f *countingFile) Read(p []byte) (int, error) {
	n, err := f.ReadSeeker.Read(p)
	f.count += n
	return n, err
}

func TestPassesAndCopies(t *testing.T) {
	large := `<r Id="r">` + padding + padding + `</r>`
	first, last := signed(t, large), signed(t, large, WithSignatureAtEnd())
	enveloping := filled(t, signatureOf(referenceTo("#o"), `<Object Id="o">`+padding+padding+`</Object>`))
	withStranger := signed(t, "<r>"+padding+signedBy(t, signerOf(stranger), genuine)+"</r>")
	twice := signed(t, "<r>"+padding+signed(t, genuine)+"</r>")
	passes(t, last, trusted)
	Equal(t, len(passes(t, twice, trusted).Signatures), 2)
	Equal(t, signedXML(t, last), large)

	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	for document, count := range map[string]int{first: 1, enveloping: 1, withStranger: 1, last: 2, twice: 2} {
		file := &countingFile{ReadSeeker: strings.NewReader(document)}
		Must(Verify(file, trusted, WithPartial()))
		Equal(t, file.count, count*len(document))

		_, err := verified(t, document, trusted, WithPartial(), WithOnePass())
		if count == 1 {
			OK(t, err)
			passes(t, document, trusted, WithPartial())
		} else {
			Fails(t, err, nil, "needs a second pass")
		}
	}
	for _, document := range []string{last, twice} {
		_, err := Verify(Pipe(document), trusted)
		Fails(t, err, nil, "temporary copy")
	}
}

func TestMemoryDoesNotGrowWithIDs(t *testing.T) {
	allocated := func(count int) uint64 {
		var content []byte
		for i := range count {
			content = fmt.Appendf(content, `<a Id="i%d" xml:lang="en">text</a>`, i)
		}
		document := signed(t, `<r Id="r">`+string(content)+`</r>`)
		return Allocated(func() { Must(Verify(Pipe(document), trusted, WithParserOptions(xoxa.WithJobs(1)))) })
	}
	if small, large := allocated(50_000), allocated(400_000); large > small+2<<20 {
		t.Errorf("%d bytes for the small document, and %d for the large one", small, large)
	}
}

func TestPathsOfStrangersAreNotKept(t *testing.T) {
	p := newPass(trusted, nil)
	OK(t, parseAside(strings.NewReader("<r>"+signedBy(t, signerOf(stranger), genuine)+signed(t, genuine)+"</r>"), nil, p))
	Equal(t, p.signatures[0].path == nil, true)
	Equal(t, p.signatures[1].path.String(), "/r/a[2]/Signature[1]")
}

func TestLimits(t *testing.T) {
	document := signed(t, genuine)
	markup, opening := elementIn(document, "ds:Signature"), `<Signature xmlns="`+dsigSpace+`">`
	before := func(tag, text string, count int) string {
		return replaced(t, document, tag, strings.Repeat(text, count)+tag)
	}
	manyReferences := elementIn(filled(t, `<r><a Id="x"/>`+signatureOf(strings.Repeat(referenceTo("#x"), 500))+`</r>`), "Signature")
	for _, c := range [][2]string{
		{"<r>" + strings.Repeat(opening+"</Signature>", maxSignatures+1) + "</r>", "more signatures than"},
		{strings.Repeat(opening, maxNestedSignatures+1), "inside each other"},
		{before("</ds:SignedInfo>", " ", maxSignatureSize), "larger than"},
		{before("</ds:KeyInfo>", "<a>", maxSignatureSize), "larger than"},
		{before("</ds:Signature>", "<ds:Object/>", maxObjects+1), "more Objects"},
		{before("</ds:X509Data>", elementIn(document, "ds:X509Certificate"), maxCertificates), "more certificates"},
		{before("</a>", markup, maxOpenDigests), "cover the same content"},
		{"<r>" + strings.Repeat(manyReferences, maxReferences/500+1) + "</r>", "more references than"},
		{"<r>" + manyReferences + strings.Repeat("<b>", 10_000) + `<a Id="x"/>` + strings.Repeat("</b>", 10_000) + "</r>", "paths"},
		{strings.Repeat("<b>", 5000) + strings.Repeat(markup, maxPathSteps/5000), "depths"},
		{"<r " + Numbered(`xmlns:p#="urn:u" `, 20_000) + ">" + strings.Repeat(opening+"<a/></Signature>", 1000) + "</r>", "amplification"},
	} {
		_, err := Verify(strings.NewReader(c[0]), trusted)
		Fails(t, err, xoxa.ErrLimit, c[1])
	}
}

// Every release must verify these files as they are. Add to them, and never change one.
func TestFrozenSamples(t *testing.T) {
	paths := Must(filepath.Glob("testdata/frozen/*.xml"))
	Equal(t, len(paths), 12)
	for _, path := range paths {
		Equal(t, passes(t, ReadFile(path), frozenKeys()).Signatures[0].Covers, "/")
	}
}

func frozenKeys() *Keys {
	keys := new(Keys)
	if err := keys.Add(strings.NewReader(ReadFile("testdata/frozen/certificates.pem"))); err != nil {
		panic(err)
	}
	return keys
}

// Nobody has the keys of the frozen samples, so whatever passes must give the signed bytes of one of them.
func FuzzSignature(f *testing.F) {
	keys, known := frozenKeys(), map[string]bool{}
	for _, path := range Must(filepath.Glob("testdata/frozen/*.xml")) {
		var output strings.Builder
		Must(Verify(strings.NewReader(ReadFile(path)), keys, WithSignedXML(&output)))
		known[output.String()] = true
		f.Add(ReadFile(path))
	}
	f.Add(signatureOf(referenceTo("#o", enveloped), `<KeyInfo><KeyName>k</KeyName></KeyInfo><Object Id="o"><Manifest/></Object>`))
	f.Fuzz(func(t *testing.T, document string) {
		var output strings.Builder
		report, err := Verify(strings.NewReader(document), keys, WithPartial(), WithWeakAllowed(), WithSignedXML(&output))
		Equal(t, report.Passed, err == nil)
		if err == nil && !known[output.String()] && report.Parts == nil || err != nil && output.Len() > 0 {
			t.Fatalf("%v, with the output %q", err, &output)
		}
		if err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}
