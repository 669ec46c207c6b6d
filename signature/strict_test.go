package signature

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	openpgp "github.com/ProtonMail/go-crypto/openpgp/v2"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

const prose = "<?xml version='1.0'?>\n<!-- before --><?p d?>\n<doc xmlns:t='urn:types' xml:lang='en' type='t:a'>\n <p>two  words<!-- note --></p>\n</doc>\n<!-- after -->"

var strictForms = xoxa.Forms()[1:]

func statuses(r *Report) (text string) {
	for _, s := range r.Signatures {
		text += fmt.Sprintf("%s:%s ", s.Form, s.Status)
	}
	return text
}

func TestWhatEachFormCovers(t *testing.T) {
	for edit, covered := range map[[2]string]string{
		{"words", "birds"}:             "normal c14n c14n-comments exc-c14n exc-c14n-comments",
		{"two  words", "two words"}:    "c14n c14n-comments exc-c14n exc-c14n-comments",
		{"'en'", "'de'"}:               "c14n c14n-comments exc-c14n exc-c14n-comments",
		{"urn:types", "urn:other"}:     "c14n c14n-comments",
		{"note", "forged"}:             "c14n-comments exc-c14n-comments",
		{"before", "forged"}:           "c14n-comments exc-c14n-comments",
		{"type='t:a'", `type = "t:a"`}: "",
	} {
		var failing []string
		for _, form := range xoxa.Forms() {
			document := signed(t, prose, publisher, WithForm(form))
			Equal(t, statuses(passes(t, document, publisher.keyring)), string(form)+":good ")
			if _, err := verify(replaced(t, document, edit[0], edit[1]), publisher.keyring); err != nil {
				Fails(t, err, ErrNotVerified, "is bad")
				failing = append(failing, string(form))
			}
		}
		Equal(t, strings.Join(failing, " "), covered)
	}
}

func TestStrictPIHoldsTheDigestOfTheUnsignedDocument(t *testing.T) {
	for _, form := range strictForms {
		want := xoxatest.NormalForm(t, prose, xoxa.WithForm(form))
		pi := fmt.Sprintf("<?signature algorithm='sha256+%s' content='%s'?>", form, xoxatest.SHA256Hex(want))
		document := signed(t, signed(t, prose, bySHA256, WithElements("/doc/p")), bySHA256, WithForm(form), WithPIAtEnd())
		Equal(t, strings.HasSuffix(document, pi), true)
		var out strings.Builder
		passes(t, document, WithSignedXML(&out))
		Equal(t, out.String(), want)
	}
}

func TestCoSignaturesInEveryFormAndPlace(t *testing.T) {
	for _, unsigned := range []string{prose, largeFeed(), "<!--" + strings.Repeat("long ", 300_000) + "-->" + feed[strings.Index(feed, "<f:"):]} {
		for _, atEnd := range []int{0b00000, 0b11111, 0b00001, 0b01010} {
			document := unsigned
			for i, form := range xoxa.Forms() {
				options := []Option{WithForm(form), WithStaleHandler(func(r Result) { t.Errorf("stale: %+v", r) })}
				if atEnd>>i&1 == 1 {
					options = append(options, WithPIAtEnd())
				}
				document = signed(t, document, []Signer{bySHA512, bySHA256}[i%2], options...)
			}
			if strings.HasPrefix(unsigned, "<!--") { // a long prolog now comes before the PIs
				comment := unsigned[:strings.Index(unsigned, "<f:")]
				document = comment + strings.Replace(document, comment, "", 1)
			}
			for _, r := range []io.Reader{strings.NewReader(document), Pipe(document)} {
				report, err := Verify(r)
				OK(t, err)
				Equal(t, strings.Count(statuses(report), ":good"), 5)
			}
		}
	}
}

func TestOnlyTheChosenFormCounts(t *testing.T) {
	c14n, normal := WithForm(xoxa.FormC14N), WithForm(xoxa.FormNormal)
	lenient := signed(t, prose, publisher)
	both := signed(t, lenient, publisher, c14n)
	Equal(t, statuses(passes(t, both, publisher.keyring, c14n)), "c14n:good normal:other-form ")
	isRefused(t, lenient, ReasonNoneCounts, "its form is normal, and only c14n", publisher.keyring, c14n)

	edited := replaced(t, both, "'en'", "'de'")
	isRefused(t, edited, ReasonRejected, "is bad", publisher.keyring)
	Equal(t, statuses(passes(t, edited, publisher.keyring, normal)), "c14n:other-form normal:good ")

	// A PI that is relabelled to a form which covers less counts only where no form is asked for.
	relabelled := replaced(t, signed(t, "<a>one</a>", publisher, WithForm(xoxa.FormC14NComments)), "+c14n-comments", "+c14n")
	isRefused(t, relabelled+"<!-- forged -->", ReasonNoneCounts, "its form is c14n", publisher.keyring, WithForm(xoxa.FormC14NComments))

	for _, algorithm := range []string{"sha256+normal", "sha256+c14n11", "sha256+c14n/signed", "sha256+", "crc+c14n"} {
		Equal(t, isRefused(t, "<?signature algorithm='"+algorithm+"' content='00'?><a/>", ReasonNoneCounts, "unknown").Signatures[0].Status, StatusUnknownAlgorithm)
	}
	isRefused(t, lenient, ReasonUnreadable, "unknown form", WithForm("strict"))
}

func TestSignedXMLIsInAFormThatCounts(t *testing.T) {
	// The attacker's strict signatures are good, but only the publisher's lenient one counts.
	document := signed(t, replaced(t, signed(t, prose, publisher), "'en'", "'forged'"), bySHA256, WithForm(xoxa.FormC14N))
	document = signed(t, document, attacker, WithForm(xoxa.FormC14NComments))
	var out strings.Builder
	report := passes(t, document, publisher.keyring, WithSignedXML(&out))
	Equal(t, out.String(), xoxatest.Denormalized(t, xoxatest.NormalForm(t, prose)))
	Equal(t, strings.HasPrefix(report.Notes[0], "xml: attributes"), true)

	large := signed(t, signed(t, largeFeed(), publisher), publisher, WithForm(xoxa.FormExcC14N), WithPIAtEnd())
	out.Reset()
	Must(Verify(Pipe(large), publisher.keyring, WithSignedXML(&out)))
	Equal(t, out.String(), largeFeed())
	isRefused(t, large, ReasonNotWritten, "injected", publisher.keyring, WithSignedXML(&FailingWriter{Room: 10}))
}

func TestNotesFollowTheForm(t *testing.T) {
	for form, want := range map[xoxa.Form]string{
		xoxa.FormNormal: "xml: comments ", xoxa.FormC14N: "comments ", xoxa.FormC14NComments: "",
		xoxa.FormExcC14N: "namespace comments ", xoxa.FormExcC14NComments: "namespace ",
	} {
		got := ""
		for _, note := range passes(t, signed(t, prose, bySHA256, WithForm(form))).Notes {
			got += strings.Fields(note)[0] + " "
		}
		Equal(t, got, want)
	}
}

func TestStrictDetachedIsOverTheStandardsBytes(t *testing.T) {
	form, document := WithForm(xoxa.FormC14NComments), signed(t, prose, bySHA256, WithForm(xoxa.FormC14NComments), WithPIAtEnd())
	standard := xoxatest.NormalForm(t, document, xoxa.WithForm(xoxa.FormC14NComments))
	Equal(t, strings.Contains(standard, "<?signature"), true)
	var ours, asText bytes.Buffer
	OK(t, SignDetached(&ours, Pipe(document), publisher, form))
	OK(t, openpgp.DetachSignWithParams(&asText, []*openpgp.Entity{publisher.entity}, strings.NewReader(standard), &openpgp.SignParams{TextSig: true}))
	for _, detached := range []Option{WithDetached(ours.Bytes()), WithDetached(asText.Bytes())} {
		var out strings.Builder
		report, err := Verify(Pipe(document), publisher.keyring, detached, form, WithSignedXML(&out))
		OK(t, err)
		Equal(t, statuses(report)+out.String(), "c14n-comments:good c14n-comments:good "+standard)
		Equal(t, statuses(passes(t, document, publisher.keyring, detached, form)), statuses(report))
		isRefused(t, prose, ReasonRejected, "detached signature is bad", publisher.keyring, detached, form)
	}
}

func TestStrictSignaturesInOnePass(t *testing.T) {
	form := WithForm(xoxa.FormExcC14NComments)
	early, late := signed(t, prose, bySHA256, form), signed(t, prose, bySHA256, form, WithPIAtEnd())
	pi := signaturePI.FindString(early)
	afterComment := replaced(t, prose, "<doc", pi+"<doc")
	onTheSide := func(document string, options ...Option) error {
		v := NewVerifier(options...)
		p := xoxatest.NewTestParser(t, v.Option(), xoxa.WithNamespaces(' '))
		OK(t, xoxatest.ParseWhole(p, document))
		xoxatest.HasDigestOf(t, p, xoxatest.NormalForm(t, document))
		_, err := v.Report()
		return err
	}
	for _, document := range []string{early, afterComment} {
		passes(t, document, WithOnePass())
		OK(t, onTheSide(document))
	}
	isRefused(t, late, ReasonUnreadable, "unless its form is named", WithOnePass())
	passes(t, late, WithOnePass(), form)
	Fails(t, onTheSide(late), nil, "unless its form is named")
	OK(t, onTheSide(late, form))
	Fails(t, onTheSide(signed(t, "<a xmlns='u:' xmlns:p='u:'/>", bySHA256, form)), xoxa.ErrUnreliable, "triplets")

	_, err := Verify(changingFile{strings.NewReader(replaced(t, late, "words", "birds")), late})
	Fails(t, err, nil, "changed while it was being verified")
}

func TestAStrictSignatureOverSignedElements(t *testing.T) {
	document := signed(t, signed(t, feed, bySHA256, WithElements("/feed/entry")), bySHA256, WithForm(xoxa.FormC14N))
	Equal(t, statuses(passes(t, document)), "c14n:good normal:good normal:good ")
	Equal(t, statuses(isRefused(t, replaced(t, document, "Tea", "Gin"), ReasonRejected, "is bad")), "c14n:bad normal:good normal:bad ")
}

func TestStaleStrictSignatures(t *testing.T) {
	for _, place := range [][]Option{{WithForm(xoxa.FormC14N)}, {WithForm(xoxa.FormC14N), WithPIAtEnd()}} {
		for _, edit := range []string{"xml:lang='de'", "xmlns:r='relative'"} {
			document := replaced(t, signed(t, signed(t, prose, publisher), publisher, place...), "xml:lang='en'", edit)
			var stale Report
			signed(t, document, bySHA256, WithStaleHandler(func(r Result) { stale.Signatures = append(stale.Signatures, r) }))
			Equal(t, statuses(&stale), "c14n:bad ")
			isRefused(t, document, ReasonRejected, "content has changed", publisher.keyring)
		}
	}
	count := 0
	signed(t, replaced(t, signed(t, prose, bySHA256, WithPIAtEnd()), "words", "birds"), bySHA256, WithForm(xoxa.FormC14N), WithStaleHandler(func(Result) { count++ }))
	Equal(t, count, 1)
}

func TestWhatStrictSigningRefuses(t *testing.T) {
	form := WithForm(xoxa.FormC14N)
	sign := func(document string, options ...Option) error {
		return Sign(&FailingWriter{}, strings.NewReader(document), bySHA256, options...)
	}
	Fails(t, sign(feed, form, WithElements("/feed/entry")), nil, "only in the normal form")
	Fails(t, sign("<a xmlns='relative'/>", form), xoxa.ErrNoNormalForm, "relative URI")
	Fails(t, sign("<!DOCTYPE a SYSTEM 'x'><a>&u;</a>", form, WithUnreadAllowed()), xoxa.ErrUnread, "&u;")
	Fails(t, sign(feed, WithForm("strict")), nil, "unknown form")

	misplaced := WithParserOptions(xoxa.WithForm(xoxa.FormC14N))
	Fails(t, sign(feed, misplaced), nil, "use signature.WithForm")
	isRefused(t, signed(t, feed, bySHA256), ReasonUnreadable, "use signature.WithForm", misplaced)

	withUnread := replaced(t, signed(t, "<!DOCTYPE a SYSTEM 'x'><a>one</a>", bySHA256, form), "one", "one&u;")
	isRefused(t, withUnread, ReasonUnreadable, "&u; was not read", WithUnreadAllowed())
	ofElement := replaced(t, signed(t, feed, bySHA256, WithElements("/feed")), "'sha256'", "'sha256+c14n'")
	isRefused(t, ofElement, ReasonNoneCounts, "whole documents only", WithPartial())
}
