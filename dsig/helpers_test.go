package dsig

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	"github.com/xoxa-xml/xoxa/signature"
)

var (
	publisher = Certify("publisher", Must(rsa.GenerateKey(rand.Reader, 2048)), nil)
	stranger  = onCurve("stranger", elliptic.P256(), nil)
	trusted   = keysOf(publisher)
)

func onCurve(name string, curve elliptic.Curve, issuer *Identity) *Identity {
	return Certify(name, Must(ecdsa.GenerateKey(curve, rand.Reader)), issuer)
}

func keysOf(identities ...*Identity) *Keys {
	keys := new(Keys)
	for _, identity := range identities {
		if err := keys.Add(strings.NewReader(identity.CertificatePEM())); err != nil {
			panic(err)
		}
	}
	return keys
}

func signerOf(identity *Identity, chain ...*Identity) *Signer {
	certificates := identity.CertificatePEM()
	for _, issuer := range chain {
		certificates = issuer.CertificatePEM() + certificates
	}
	return Must(NewSigner(identity.Key, strings.NewReader(certificates)))
}

func signedBy(t *testing.T, signer *Signer, document string, options ...Option) string {
	t.Helper()
	var signed strings.Builder
	OK(t, Sign(&signed, strings.NewReader(document), signer, options...))
	return signed.String()
}

func signed(t *testing.T, document string, options ...Option) string {
	t.Helper()
	return signedBy(t, signerOf(publisher), document, options...)
}

// verified requires a file and a pipe to give the same result.
func verified(t *testing.T, document string, keys *Keys, options ...Option) (*signature.Report, error) {
	t.Helper()
	report, err := Verify(strings.NewReader(document), keys, options...)
	fromPipe, pipeErr := Verify(Pipe(document), keys, options...)
	Equal(t, fmt.Sprint(fromPipe, pipeErr), fmt.Sprint(report, err))
	Equal(t, report.Passed, err == nil)
	Equal(t, report.Authenticated, err == nil)
	return report, err
}

func passes(t *testing.T, document string, keys *Keys, options ...Option) *signature.Report {
	t.Helper()
	report, err := verified(t, document, keys, options...)
	if err != nil {
		t.Fatalf("%v\n%.5000s", err, document)
	}
	return report
}

// failsAs requires that the document does not pass even in part, with that status for its first signature.
func failsAs(t *testing.T, document string, keys *Keys, status signature.Status, detail string) {
	t.Helper()
	var output strings.Builder
	report, err := verified(t, document, keys, WithPartial(), WithSignedXML(&output))
	Fails(t, err, signature.ErrNotVerified, detail)
	Equal(t, report.Signatures[0].Status, status)
	Equal(t, output.String(), "")
}

func signedXML(t *testing.T, document string, options ...Option) string {
	t.Helper()
	var output strings.Builder
	_, err := Verify(Pipe(document), trusted, append(options, WithSignedXML(&output))...)
	OK(t, err)
	return output.String()
}

func hasNote(report *signature.Report, part string) bool {
	return strings.Contains(strings.Join(report.Notes, "\n"), part)
}

// replaced changes the first occurrence, of which there must be one.
func replaced(t *testing.T, text, old, replacement string) string {
	t.Helper()
	if !strings.Contains(text, old) {
		t.Fatalf("there is no %q in %.5000s", old, text)
	}
	return strings.Replace(text, old, replacement, 1)
}

// elementIn returns the first element with that name, which must have an end tag.
func elementIn(document, name string) string {
	end := strings.Index(document, "</"+name+">") + len("</"+name+">")
	return document[max(strings.LastIndex(document[:end], "<"+name+" "), strings.LastIndex(document[:end], "<"+name+">")):end]
}

// padding takes what follows it beyond the head of a document.
var padding = strings.Repeat("<p>"+strings.Repeat("padding ", 100)+"</p>\n", headSize/800)

// The next functions write templates for xmlsec1 to fill in.

func transform(algorithm string) string { return `<Transform Algorithm="` + algorithm + `"/>` }

var enveloped = transform(envelopedURI)

func referenceTo(uri string, transforms ...string) string {
	list := ""
	if transforms != nil {
		list = "<Transforms>" + strings.Join(transforms, "") + "</Transforms>"
	}
	return `<Reference URI="` + uri + `">` + list + `<DigestMethod Algorithm="` + sha256URI + `"/><DigestValue/></Reference>`
}

func signatureOf(references string, rest ...string) string {
	return `<Signature xmlns="` + dsigSpace + `"><SignedInfo><CanonicalizationMethod Algorithm="` + exclusiveURI + `"/>` +
		`<SignatureMethod Algorithm="` + rsaSHA256URI + `"/>` + references + `</SignedInfo><SignatureValue/>` + strings.Join(rest, "") + `</Signature>`
}

// idArguments tell xmlsec1 which attributes are IDs.
func idArguments() (arguments []string) {
	for _, element := range strings.Fields("r a b Object SignedProperties KeyInfo Signature " + strings.Repeat("long", 9)) {
		arguments = append(arguments, "--id-attr:Id", element)
	}
	return arguments
}

// filledBy has xmlsec1 sign the template in a document.
func filledBy(t *testing.T, identity *Identity, template string) string {
	t.Helper()
	key := WriteFile(t, t.TempDir()+"/key.pem", identity.KeyPEM())
	return Run(t, template, "xmlsec1", append(append([]string{"sign", "--privkey-pem", key}, idArguments()...), "-")...)
}

func filled(t *testing.T, template string) string {
	t.Helper()
	return filledBy(t, publisher, template)
}

func requireXMLSecToAccept(t *testing.T, identity *Identity, document string) {
	t.Helper()
	certificate := WriteFile(t, t.TempDir()+"/cert.pem", identity.CertificatePEM())
	Run(t, document, "xmlsec1", append(append([]string{"verify", "--trusted-pem", certificate}, idArguments()...), "-")...)
}

// askJDK returns the answers of testdata/Peer.java. It skips the test if there is no JDK.
func askJDK(t *testing.T, requests []string) []string {
	t.Helper()
	if _, err := exec.LookPath("javac"); err != nil {
		t.Skip("there is no JDK")
	}
	answers := strings.Fields(Run(t, strings.Join(requests, "\n"), "java", "testdata/Peer.java"))
	Equal(t, len(answers), len(requests))
	return answers
}
