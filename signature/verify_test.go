package signature

import (
	"crypto"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestForgeriesFail(t *testing.T) {
	good, keys := signed(t, feed, publisher), publisher.keyring
	digested := signed(t, feed, bySHA256)
	digest := Must(xoxa.Sum(strings.NewReader(feed))).String()
	first, second := `<f:entry id="1"><f:title>Café</f:title></f:entry>`, `<f:entry id="2"><f:title>Tea</f:title></f:entry>`
	part := signed(t, "<pay>5</pay>", publisher, WithElements("/pay"))
	revoked := newKey("revoked", packet.Config{})
	byRevoked, beforeRevocation := signed(t, feed, revoked), revoked.public()
	OK(t, revoked.entity.Revoke(packet.KeyRetired, "", nil))
	const changed = "the signature on line 1 is bad: the content has changed"

	for _, c := range []struct {
		name, document string
		keys           Option
		reason         Reason
		message        string
	}{
		{"edited text", replaced(t, good, "Tea", "Gin"), keys, ReasonRejected, changed},
		{"edited attribute", replaced(t, good, `id="2"`, `id="3"`), keys, ReasonRejected, changed},
		{"edited name", replaced(t, good, "f:title", "f:name"), keys, ReasonRejected, changed},
		{"edited namespace", replaced(t, good, "urn:feed", "urn:other"), keys, ReasonRejected, changed},
		{"edited order", replaced(t, good, first+second, second+first), keys, ReasonRejected, changed},
		{"added PI", good + "<?style x?>", keys, ReasonRejected, changed},
		{"added default", replaced(t, good, "<f:feed", "<!DOCTYPE x [<!ATTLIST f:entry admin CDATA 'yes'>]><f:feed"), keys, ReasonRejected, changed},
		{"no signature", feed, keys, ReasonNoSignature, "it has no signature"},
		{"signature in a comment", replaced(t, feed, "<f:feed", "<!--"+signaturePI.FindString(digested)+"--><f:feed"), nil, ReasonNoSignature, "no signature"},
		{"swapped for a digest", signed(t, replaced(t, good, "Tea", "Gin"), bySHA256, WithReplace()), keys, ReasonNoneCounts, "only digests, which anyone can make"},
		{"attacker's key", signed(t, feed, attacker), keys, ReasonNoneCounts, "its key is not among those given"},
		{"no keys", good, nil, ReasonNoneCounts, "no keys were given"},
		{"nil keyring", digested, WithKeyring(nil), ReasonNoneCounts, "only digests"},
		{"wrapped element", "<order><pay>5000</pay>" + part + "</order>", keys, ReasonPartial, "only parts of it are signed, such as /order/pay[2]"},
		{"wrapped, with a digest", signed(t, "<order>"+part+"</order>", bySHA256), keys, ReasonPartial, "only parts"},
		{"no element after it", good + signaturePI.FindString(part), keys, ReasonRejected, "none follows"},
		{"malformed PI", good + "<?signature content=x?>", keys, ReasonRejected, `is malformed: the value of "content" is not in quotes`},
		{"damaged armor", replaced(t, good, "-----END", "!-----END"), keys, ReasonRejected, "is malformed: the content is not an OpenPGP signature"},
		{"shortened digest", replaced(t, digested, digest, digest[:8]), nil, ReasonRejected, "the digest has 8 characters, and sha256 has 64"},
		{"empty digest", replaced(t, digested, digest, ""), nil, ReasonRejected, "the digest is empty"},
		{"unknown algorithm", replaced(t, digested, "sha256", "none"), nil, ReasonNoneCounts, `the algorithm "none" is unknown`},
		{"bad beside good", signed(t, replaced(t, digested, "Tea", "Gin"), publisher), keys, ReasonRejected, "since its digest was made"},
		{"revoked key", byRevoked, keyringOf(revoked.public()), ReasonRejected, "its key has been revoked"},
		{"revoked key beside an old copy", byRevoked, keyringOf(beforeRevocation + revoked.public() + beforeRevocation), ReasonRejected, "revoked"},
		{"unread entity", replaced(t, replaced(t, good, "<f:feed", "<!DOCTYPE x [<!ENTITY e SYSTEM 'e'>]><f:feed"), "Tea", "Tea&e;"), keys, ReasonUnread, "was not read: &e;"},
		{"unread entity in an attribute", replaced(t, replaced(t, good, "<f:feed", "<!DOCTYPE x SYSTEM 'x'><f:feed"), `"2"`, `"2&e;"`), keys, ReasonUnread, "&e;"},
		{"truncated", good[:len(good)-len("</f:feed>\n")], keys, ReasonUnreadable, "cut short"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var options []Option
			if c.keys != nil {
				options = append(options, c.keys)
			}
			var output strings.Builder
			isRefused(t, c.document, c.reason, c.message, append(options, WithSignedXML(&output))...)
			Equal(t, output.String(), "")
			_, err := verify(c.document, options...)
			Equal(t, errors.Is(err, ErrNotVerified), c.reason != ReasonUnreadable)
		})
	}
}

func TestSignaturesSurviveOtherTools(t *testing.T) {
	const identity = `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">` +
		`<template match="@*|node()"><copy><apply-templates select="@*|node()"/></copy></template></stylesheet>`
	document := signed(t, signed(t, feed, publisher, WithElements("/feed/entry")), publisher)
	tool := func(program string, args ...string) func(*testing.T) string {
		return func(t *testing.T) string { return Run(t, document, program, append(args, "-")...) }
	}
	replacing := func(old, with string) func(*testing.T) string {
		return func(t *testing.T) string { return replaced(t, document, old, with) }
	}
	for name, change := range map[string]func(*testing.T) string{
		"indented":          tool("xmllint", "--format"),
		"canonical":         tool("xmllint", "--c14n"),
		"UTF-16":            tool("xmllint", "--encode", "UTF-16"),
		"Latin-1":           tool("xmllint", "--encode", "ISO-8859-1"),
		"XSLT":              tool("xsltproc", WriteFile(t, t.TempDir()+"/identity.xsl", identity)),
		"CR LF":             replacing("\n", "\r\n"),
		"indented armor":    replacing("\n", "\n \t  "),
		"flattened armor":   replacing("\n", " "),
		"armor in one word": replacing("\n", ""),
		"armor with headers": func(t *testing.T) string {
			return replaced(t, replaced(t, document, "BEGIN PGP SIGNATURE-----\n", "BEGIN PGP SIGNATURE-----\nVersion: 1\nComment: with wit, i wish\n"), "\n", " ")
		},
		"the paper's key": replacing("algorithm='pgp' content", "unknown=\"'\"\narmor"),
		"upper case":      replacing("'pgp'", "'PGP'"),
		"renamed prefixes": func(t *testing.T) string {
			return replaced(t, replaced(t, replaced(t, document, "<f:", "<g:"), "</f:", "</g:"), "xmlns:f", "xmlns:g")
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := passes(t, change(t), publisher.keyring)
			Equal(t, len(report.Signatures), 3)
			for _, s := range report.Signatures {
				Equal(t, s.Counts, true)
			}
		})
	}
}

func TestReport(t *testing.T) {
	document := "<!DOCTYPE a SYSTEM 'x'>\n<a xml:lang='en'>\n<b/><b>x<!--c-->y</b></a>"
	document = signed(t, signed(t, signed(t, document, publisher, WithElements("/a/b[2]")), attacker, WithPIAtEnd()), Must(NewDigestSigner(xoxa.MD5)))
	report := passes(t, document)
	Equal(t, report.Authenticated, false)
	Equal(t, len(report.Notes), 3)
	Equal(t, report.Signatures[0], Result{Status: StatusGood, Counts: true, Algorithm: "md5", Form: xoxa.FormNormal, Covers: "/", XPath: "/", Line: 1, Detail: "md5 is weak"})

	report = passes(t, document, publisher.keyring, WithPartial())
	Equal(t, report.Authenticated, true)
	Equal(t, fmt.Sprint(report.Parts), "[/a/b[2]]")
	digest, part, foreign := report.Signatures[0], report.Signatures[1], report.Signatures[2]
	Equal(t, fmt.Sprint(digest.Counts, part.Counts, part.Line, foreign.Counts), "false true 3 false")
	Equal(t, part.Signer, "publisher <publisher@example.org>")
	Equal(t, part.Fingerprint, fmt.Sprintf("%X", publisher.entity.PrimaryKey.Fingerprint))
	Equal(t, part.Time.Before(publisher.entity.PrimaryKey.CreationTime), false)
	Equal(t, foreign.Status, StatusUnknownSigner)
	Equal(t, foreign.Signer, "")
}

func TestTimeAndNotations(t *testing.T) {
	const day = 24 * 60 * 60
	old := newKey("old", packet.Config{Time: daysAgo(10), KeyLifetimeSecs: 5 * day})
	report := passes(t, signed(t, feed, old.signerWith(packet.Config{Time: daysAgo(8)})), old.keyring)
	Equal(t, report.Signatures[0].Detail, "its key has expired since")

	report = isRefused(t, signed(t, feed, keySigner{old.entity.PrivateKey}), ReasonNoneCounts, "its key had expired", old.keyring)
	Equal(t, report.Signatures[0].Status, StatusInvalidKey)

	expiring := old.signerWith(packet.Config{Time: daysAgo(8), SigLifetimeSecs: day})
	Equal(t, isRefused(t, signed(t, feed, expiring), ReasonNoneCounts, "the signature has expired", old.keyring).Signatures[0].Status, StatusExpired)

	critical := publisher.signerWith(packet.Config{SignatureNotations: []*packet.Notation{{Name: "only@example.org", IsCritical: true}}})
	isRefused(t, signed(t, feed, critical), ReasonNoneCounts, "critical notation", publisher.keyring)
}

// countingFile counts how often it is read to its end.
type countingFile struct {
	*strings.Reader
	passes int
}

func (f *countingFile) Read(p []byte) (int, error) {
	n, err := f.Reader.Read(p)
	if err == io.EOF {
		f.passes++
	}
	return n, err
}

func TestPassesOverALargeDocument(t *testing.T) {
	salted := newKey("salted", packet.Config{V6Keys: true, Algorithm: packet.PubKeyAlgoEd25519})
	large := largeFeed()
	files := OpenFiles()
	for _, c := range []struct {
		document string
		keys     []Option
		passes   int
	}{
		{signed(t, large, bySHA512), nil, 1},
		{signed(t, large, salted), []Option{salted.keyring}, 1},
		{signed(t, large, publisher, WithPIAtEnd()), []Option{publisher.keyring}, 1},
		{signed(t, large, bySHA512, WithPIAtEnd()), nil, 2},
		{signed(t, signed(t, large, bySHA256), salted, WithPIAtEnd()), []Option{salted.keyring}, 2},
	} {
		t.Setenv("TMPDIR", t.TempDir())
		file := &countingFile{Reader: strings.NewReader(c.document)}
		var form strings.Builder
		Must(Verify(file, append(c.keys, WithParserOptions(xoxa.WithNormalForm(&form)))...))
		Equal(t, file.passes, c.passes)
		Equal(t, strings.Count(form.String(), "(feed"), 1)
		Must(Verify(Pipe(c.document), c.keys...))
		_, err := Verify(Pipe(replaced(t, c.document, "</feed>", "x</feed>")), c.keys...)
		Fails(t, err, ErrNotVerified, "is bad")
		Equal(t, len(Must(os.ReadDir(os.TempDir()))), 0)
		Equal(t, OpenFiles(), files)

		_, err = verify(c.document, append(c.keys, WithOnePass())...)
		Equal(t, err == nil, c.passes == 1)
		t.Setenv("TMPDIR", "/absent")
		_, err = Verify(Pipe(c.document), c.keys...)
		Equal(t, err == nil, c.passes == 1)
	}
}

func TestBothPassesMustReadOneDocument(t *testing.T) {
	genuine := signed(t, largeFeed(), publisher.signerWith(packet.Config{DefaultHash: crypto.SHA512}), WithPIAtEnd())
	forged := replaced(t, genuine, "</feed>", "x</feed>")
	report, err := Verify(changingFile{strings.NewReader(forged), genuine}, publisher.keyring)
	Fails(t, err, nil, "changed while it was being verified")
	Equal(t, report.Passed, false)
}

func TestVerifyingOnTheSide(t *testing.T) {
	document := signed(t, largeFeed(), publisher.signerWith(packet.Config{DefaultHash: crypto.SHA512}), WithPIAtEnd())
	verifier := NewVerifier(publisher.keyring)
	_, err := verifier.Report()
	Fails(t, err, nil, "not been given to a parser")

	p := Must(xoxa.NewParser(verifier.Option(), xoxa.WithNamespaces(' ')))
	defer p.Close()
	entries := 0
	p.SetEndElementHandler(func(string) { entries++ })
	OK(t, p.Parse([]byte(document), false))
	_, err = verifier.Report()
	Fails(t, err, xoxa.ErrIncomplete, "")
	OK(t, p.Parse(nil, true))
	Equal(t, Must(verifier.Report()).Authenticated && entries == 60_001, true)

	OK(t, p.Reset()) // an earlier pass must not linger
	_, err = verifier.Report()
	Fails(t, err, xoxa.ErrIncomplete, "")

	for tail, want := range map[string]error{"": nil, strings.Repeat(" ", 1<<20) + "<?added?>": ErrNotVerified} {
		tokens := Must(xoxa.NewTokenReader(strings.NewReader(document+tail), verifier.Option()))
		var decoded struct {
			Entries []string `xml:"entry"`
		}
		OK(t, xml.NewTokenDecoder(tokens).Decode(&decoded))
		_, err = verifier.Report()
		Equal(t, errors.Is(err, want) && len(decoded.Entries) == 60_000, true)
		OK(t, tokens.Close())
	}
}

func TestSignedXMLHoldsOnlyWhatIsSigned(t *testing.T) {
	rebuilt := func(document string, options ...Option) string {
		var out strings.Builder
		passes(t, document, append(options, publisher.keyring, WithSignedXML(&out))...)
		return strings.TrimPrefix(out.String(), `<?xml version="1.0" encoding="UTF-8"?>`+"\n")
	}
	const document = "<a xml:base='evil' xmlns:p='u'><p:b>admin<!---->.guest</p:b> <p:b><c/></p:b><d/></a>"
	Equal(t, rebuilt(signed(t, document, publisher)), `<a><b xmlns="u">admin.guest</b><b xmlns="u"><c xmlns=""/></b><d/></a>`+"\n")
	one := signed(t, signed(t, document, publisher, WithElements("/a/b[2]/c")), bySHA256, WithElements("/a/d"))
	Equal(t, rebuilt(one, WithPartial()), "<c/>\n")
	Equal(t, rebuilt(signed(t, one, publisher, WithElements("/a/b")), WithPartial()),
		`<signed-parts><b xmlns="u">admin.guest</b><b xmlns="u"><c xmlns=""/></b></signed-parts>`+"\n")
	Equal(t, rebuilt(signed(t, largeFeed(), publisher)), largeFeed()+"\n")
}

func TestManySignedElements(t *testing.T) {
	document := signed(t, "<feed>"+strings.Repeat("<entry>x</entry>", 90_000)+"</feed>", bySHA256, WithElements("/feed/entry"))
	parts := passes(t, document, WithPartial()).Parts
	Equal(t, len(parts), 90_000)
	Equal(t, parts[89_999], "/feed/entry[90000]")
}

func TestLimits(t *testing.T) {
	whole := signaturePI.FindString(signed(t, "<a/>", bySHA256))
	part := signaturePI.FindString(signed(t, "<a/>", bySHA256, WithElements("/a")))
	passes(t, strings.Repeat(whole, maxWholeSignatures)+strings.Repeat(part, maxOpenTargets)+"<a/>")
	for document, message := range map[string]string{
		strings.Repeat(whole, maxWholeSignatures+1) + "<a/>":           "more signatures of the whole document",
		strings.Repeat(part+"<a>", maxOpenTargets+1):                   "open at once",
		"<?signature x='" + strings.Repeat("x", maxPISize) + "'?><a/>": "longer than the limit",
	} {
		_, err := verify(document)
		Fails(t, err, xoxa.ErrLimit, message)
	}
	Fails(t, Sign(io.Discard, strings.NewReader(strings.Repeat(whole, maxWholeSignatures)+"<a/>"), bySHA256), xoxa.ErrLimit, "already has")
}

func TestXPathLeadsToTheSignedElement(t *testing.T) {
	var signed strings.Builder
	OK(t, Sign(&signed, strings.NewReader("<feed><entry xmlns='u'>real</entry></feed>"), Must(NewDigestSigner(xoxa.SHA256)), WithElements("/feed/entry")))
	const forged = "<entry>forged</entry>"
	for _, c := range []struct{ before, after, covers, xpath string }{
		{"<title/>" + forged, forged, "/feed/*[3]", "/*/*[3]"},
		{"<entry xmlns='u'/><title/>", forged, "/feed/entry[2]", "/*/*[3]"},
	} {
		document := strings.NewReplacer("<feed>", "<feed>"+c.before, "</feed>", c.after+"</feed>").Replace(signed.String())
		result := Must(Verify(strings.NewReader(document), WithPartial())).Signatures[0]
		Equal(t, result.Covers+" "+result.XPath, c.covers+" "+c.xpath)
		Equal(t, strings.TrimSpace(Run(t, document, "xmllint", "--xpath", "string("+result.XPath+")", "-")), "real")
	}
}
