package dsig

import (
	"io"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/signature"
)

// These tests make a document say something else than was signed, in each way that is known.

const (
	genuine = `<a Id="x"><user>guest</user></a>`
	forged  = `<a Id="x"><user>admin</user></a>`
)

func TestSignedElementBesideAForgedOne(t *testing.T) {
	element := signed(t, genuine)
	for document, path := range map[string]string{
		`<r><a Id="y"><user>admin</user></a>` + element + `</r>`:           "/r/a[2]",
		`<a Id="y"><user>admin</user><hidden>` + element + `</hidden></a>`: "/a/hidden[1]/a[1]",
		`<r><a xmlns="urn:other"/>` + padding + element + `</r>`:           "/r/*[1312]",
	} {
		report, err := verified(t, document, trusted)
		Fails(t, err, signature.ErrNotVerified, "only parts")
		Equal(t, report.Reason, signature.ReasonPartial)
		Equal(t, strings.Join(passes(t, document, trusted, WithPartial()).Parts, " "), path)
		Equal(t, signedXML(t, document, WithPartial()), genuine)
	}
}

func TestSignedElementInsideItsOwnSignature(t *testing.T) {
	markup := elementIn(signed(t, genuine), "ds:Signature")
	wrapped := replaced(t, markup, "</ds:Signature>", "<ds:Object>"+genuine+"</ds:Object></ds:Signature>")
	failsAs(t, `<a Id="y"><user>admin</user>`+wrapped+`</a>`, trusted, signature.StatusMalformed, "covers nothing")
	failsAs(t, replaced(t, forged, "<user>", wrapped+"<user>"), trusted, signature.StatusBad, "occurs twice")
	failsAs(t, `<r>`+markup+`</r>`, trusted, signature.StatusNoTarget, `no element has the ID "x"`)
}

func TestSignatureOfNothing(t *testing.T) {
	for _, uri := range []string{"", "#o"} {
		document := filled(t, signatureOf(referenceTo(uri, enveloped), `<Object Id="o">anything</Object>`))
		failsAs(t, document, trusted, signature.StatusMalformed, "covers nothing")
	}
}

func TestDuplicateID(t *testing.T) {
	element := signed(t, genuine)
	for _, twin := range []string{
		forged, element, `<b ID="x"/>`, `<b id="x"/>`, `<b xml:id="x"/>`, `<b xmlns:u="urn:u" u:Id="x"/>`, `<b Id=" x&#10;"/>`, `<defaulted/>`, `&twin;`,
	} {
		for _, content := range []string{twin + element, element + twin, element + padding + twin, twin + padding + element} {
			document := `<!DOCTYPE r [<!ATTLIST defaulted Id CDATA "x"><!ENTITY twin "<b Id='x'/>">]><r>` + content + `</r>`
			report, err := Verify(strings.NewReader(document), trusted, WithPartial())
			Fails(t, err, signature.ErrNotVerified, `the ID "x" occurs twice`)
			Equal(t, report.Reason, signature.ReasonRejected)
		}
	}
	failsAs(t, replaced(t, element, "<ds:KeyInfo>", `<ds:KeyInfo Id="x">`), trusted, signature.StatusBad, "occurs twice")
	passes(t, signed(t, `<a Id="x" ID="x"><b id="y"/><b id="y"/></a>`), trusted)
}

func TestStructure(t *testing.T) {
	document := signed(t, genuine)
	part := func(name string) string { return elementIn(document, "ds:"+name) }
	for _, c := range []struct{ old, replacement, detail string }{
		{part("SignedInfo"), part("SignedInfo") + part("SignedInfo"), "SignedInfo where SignatureValue belongs"},
		{"</ds:Signature>", part("SignedInfo") + "</ds:Signature>", "SignedInfo does not belong"},
		{part("SignedInfo"), "<ds:Object>" + part("SignedInfo") + "</ds:Object>", "Object where SignedInfo belongs"},
		{part("SignedInfo"), "", "where SignedInfo belongs"},
		{part("Reference"), "", "SignedInfo has no Reference"},
		{part("SignatureValue"), part("SignatureValue") + part("SignatureValue"), "SignatureValue does not belong"},
		{part("SignatureValue"), "<ds:SignatureValue/>", "SignatureValue is empty"},
		{part("KeyInfo"), part("KeyInfo") + part("KeyInfo"), "KeyInfo does not belong"},
		{part("DigestValue"), part("DigestValue") + part("DigestValue"), "DigestValue does not belong"},
		{part("DigestValue"), "<ds:DigestValue>AAAA</ds:DigestValue>", "has 3 bytes"},
		{part("Transforms"), "<ds:Transforms/>", "Transforms has no Transform"},
		{part("SignatureMethod"), "<ds:SignatureMethod/>", "has no Algorithm"},
		{"</ds:SignatureMethod>", "<ds:HMACOutputLength>1</ds:HMACOutputLength></ds:SignatureMethod>", "HMACOutputLength does not belong"},
		{"<ds:SignatureValue>", "<ds:SignatureValue>*", "not base64"},
		{"</ds:SignatureValue>", "<user>admin</user></ds:SignatureValue>", "user of the namespace"},
		{"</ds:Signature>", "<user>admin</user></ds:Signature>", "user of the namespace"},
		{"</ds:Signature>", "admin</ds:Signature>", "Signature holds text"},
		{"<ds:Signature ", `<ds:Signature user="admin" `, `"user" does not belong on Signature`},
		{"<ds:SignedInfo>", `<ds:SignedInfo xmlns:ds="urn:other">`, `SignedInfo of the namespace "urn:other"`},
		{"<ds:Reference ", `<ds:Reference ds:URI="" `, `"URI" does not belong on Reference`},
	} {
		failsAs(t, replaced(t, document, c.old, c.replacement), trusted, signature.StatusMalformed, c.detail)
	}
	report, _ := verified(t, replaced(t, document, dsigSpace, "urn:other"), trusted)
	Equal(t, report.Reason, signature.ReasonNoSignature)
}

func TestValueIsAllOfItsText(t *testing.T) {
	document, forgery := signed(t, genuine), signedBy(t, signerOf(stranger), forged)
	digestOf := func(document string) string {
		return strings.Trim(elementIn(document, "ds:DigestValue")[len("<ds:DigestValue"):][:46], "<>")
	}
	honest, wanted := digestOf(document), digestOf(forgery)

	passes(t, replaced(t, document, honest, honest[:9]+"<!--"+wanted+"--><![CDATA["+honest[9:]+"]]>"), trusted)
	changed := replaced(t, document, "guest", "admin")
	failsAs(t, replaced(t, changed, honest, "<!--"+wanted+"-->"+honest), trusted, signature.StatusBad, "has changed since")
	failsAs(t, replaced(t, changed, honest, "<?p "+wanted+"?>"+honest), trusted, signature.StatusBad, "SignedInfo")
	failsAs(t, replaced(t, changed, honest, wanted+"<!--"+honest+"-->"), trusted, signature.StatusBad, "SignedInfo")
}

func TestSwappedKey(t *testing.T) {
	impostor := Certify("publisher", stranger.Key, nil)
	forgery := signedBy(t, signerOf(impostor), forged)
	failsAs(t, forgery, trusted, signature.StatusUnknownSigner, "a key that was not given")
	failsAs(t, forgery, nil, signature.StatusUnknownSigner, "")
	failsAs(t, forgery, new(Keys), signature.StatusUnknownSigner, "")

	document := signed(t, genuine)
	theirs, ours := elementIn(forgery, "ds:X509Certificate"), elementIn(document, "ds:X509Certificate")
	authority := new(Keys)
	OK(t, authority.AddCA(strings.NewReader(publisher.CertificatePEM())))
	failsAs(t, replaced(t, forgery, theirs, ours), trusted, signature.StatusBad, "names a given key")
	for _, certificates := range []string{ours, ours + theirs, theirs + ours, ""} {
		failsAs(t, replaced(t, forgery, theirs, certificates), authority, signature.StatusUnknownSigner, "")
	}

	result := passes(t, replaced(t, document, ours, theirs), trusted).Signatures[0]
	Equal(t, result.Fingerprint, trusted.given[0].Fingerprint)
	Equal(t, strings.Contains(result.Detail, "for other keys"), true)
}

func TestEnvelopedRemovesOnlyItsOwnSignature(t *testing.T) {
	document := signed(t, `<r><user>guest</user></r>`)
	for _, second := range []string{elementIn(document, "ds:Signature"), elementIn(signedBy(t, signerOf(stranger), forged), "ds:Signature")} {
		failsAs(t, replaced(t, document, "</r>", second+"</r>"), trusted, signature.StatusBad, "has changed")
	}
}

func TestWhatIsNotCoveredIsNoted(t *testing.T) {
	document := signed(t, genuine)
	markup := elementIn(document, "ds:Signature")
	Equal(t, len(passes(t, document, trusted).Notes), 0)
	for _, c := range [][2]string{
		{replaced(t, document, "</ds:Signature>", "<ds:Object><user>admin</user></ds:Object></ds:Signature>"), "/a/Signature[1]/Object[1] holds content"},
		{replaced(t, document, "</ds:X509Data>", "<user>admin</user></ds:X509Data>"), "/a/Signature[1]/KeyInfo[1] holds content"},
		{replaced(t, document, "</ds:KeyInfo>", "admin</ds:KeyInfo>"), "KeyInfo[1] holds content"},
		{replaced(t, document, "</ds:SignatureValue>", "<?user admin?></ds:SignatureValue>"), "holds a PI"},
		{replaced(t, document, "guest", "gue<!---->st"), "comments inside text"},
		{replaced(t, genuine, "guest", "gue"+markup+"st"), "stands at /a/user[1]/Signature[1]"},
		{"<?xml-stylesheet href='evil.xsl'?>" + document, "PIs before or after the root"},
		{document + "<?signature algorithm='sha256' content=''?>", "has a signature PI"},
		{"<!DOCTYPE a SYSTEM 'evil.dtd'>" + document, "external DTD"},
		{"<!DOCTYPE a [<!ENTITY e 'guest'>]>" + replaced(t, document, "guest", "&e;"), "the DTD is not covered"},
	} {
		if report := passes(t, c[0], trusted); !hasNote(report, c[1]) {
			t.Errorf("no note with %q among %q", c[1], report.Notes)
		}
		Equal(t, signedXML(t, c[0]), genuine)
	}
	Equal(t, passes(t, "<?p?>"+document, trusted).Signatures[0].Covers, "/a")
	Equal(t, hasNote(passes(t, signed(t, "<a>text</a>"), trusted), "stands at"), true)
	typed := signed(t, `<a xmlns:xsi="`+schemaSpace+`" xmlns:t="urn:guest" xsi:type="t:role"/>`)
	Equal(t, hasNote(passes(t, replaced(t, typed, "urn:guest", "urn:admin"), trusted), "xsi:type"), true)
	failsAs(t, "<?p?>"+signed(t, "<a/>"), trusted, signature.StatusBad, "has changed")
}

func TestDTDCannotChangeWhatIsRead(t *testing.T) {
	document := signed(t, genuine)
	failsAs(t, `<!DOCTYPE a [<!ATTLIST user role CDATA "admin">]>`+document, trusted, signature.StatusBad, "has changed")
	failsAs(t, `<!DOCTYPE a [<!ATTLIST ds:Reference Type CDATA "t">]>`+document, trusted, signature.StatusBad, "SignedInfo")
	for _, unread := range []string{
		`<!DOCTYPE a [<!ENTITY e SYSTEM "admin.txt">]>` + replaced(t, document, "guest", "guest&e;"),
		`<!DOCTYPE a SYSTEM "evil.dtd">` + replaced(t, document, `Id="x"`, `Id="x&e;"`),
		`<!DOCTYPE a [<!ENTITY % p SYSTEM "evil.dtd">%p;]>` + document,
	} {
		_, err := verified(t, unread, trusted, WithPartial())
		Fails(t, err, xoxa.ErrUnread, "was not read")
	}
}

// A changingFile has other content once it has been read to its end.
type changingFile struct {
	*strings.Reader
	change func(*strings.Reader)
}

func (f changingFile) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekStart {
		f.change(f.Reader)
	}
	return f.Reader.Seek(offset, whence)
}

func changing(first, second string) io.Reader {
	return changingFile{strings.NewReader(first), func(r *strings.Reader) { r.Reset(second) }}
}

func TestChangeBetweenPasses(t *testing.T) {
	document := signed(t, "<r><user>guest</user>"+padding+"</r>", WithSignatureAtEnd())
	forgery := replaced(t, document, "guest", "admin")
	for _, file := range []io.Reader{changing(forgery, document), changing(document, forgery), changing(document, document+"<!---->")} {
		_, err := Verify(file, trusted)
		Fails(t, err, errChanged, "")
	}

	// The Signature and the content that it is held against come from the same pass, even if they are in other files.
	markup := elementIn(document, "ds:Signature")
	files := fstest.MapFS{"signature.xml": {Data: []byte(markup)}}
	withEntity := `<!DOCTYPE r [<!ENTITY s SYSTEM "signature.xml">]>` + replaced(t, document, markup, "&s;")
	passes(t, withEntity, trusted, WithParserOptions(xoxa.WithEntities(files)))
	file := changingFile{strings.NewReader(withEntity), func(*strings.Reader) { files["signature.xml"].Data = nil }}
	_, err := Verify(file, trusted, WithParserOptions(xoxa.WithEntities(files)))
	Fails(t, err, signature.ErrNotVerified, "no signature")
}
