package dsig

import (
	"crypto"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/base64"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/signature"
)

var identities = []*Identity{publisher, publisher, stranger, onCurve("P-384", elliptic.P384(), nil), onCurve("P-521", elliptic.P521(), nil)}

// A trial is a random document, with the choices for signing it.
type trial struct {
	*rand.Rand
	document string // with <?here?> where the signature is to stand
	identity *Identity
	key      x509.PublicKeyAlgorithm

	uri, method, digest, canonicalization, prefixes string
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// newTrial takes each canonicalization in turn, for the whole document and by ID.
func newTrial(seed int) *trial {
	r := rand.New(rand.NewPCG(uint64(seed), 0))
	c := &trial{Rand: r, identity: pick(r, identities...)}
	for !strings.Contains(c.document, "</") {
		c.document = strings.ReplaceAll(RandomNamespaced(r), "<?signature", "<?other")
	}
	at := pick(r, regexp.MustCompile("</").FindAllStringIndex(c.document, -1)...)[0]
	c.document = c.document[:at] + "<?here?>" + c.document[at:]
	if seed%2 == 1 {
		number := pick(r, regexp.MustCompile(`n='\d+'`).FindAllString(c.document, -1)...)
		c.uri, c.document = "#part", strings.Replace(c.document, number, number+" Id='part'", 1)
	}
	c.canonicalization = slices.Sorted(maps.Keys(canonicalizations))[seed/2%len(canonicalizations)]
	if canonicalizations[c.canonicalization].standard == exclusive {
		c.prefixes = pick(r, "", "p", "#default q", "z #default unbound")
	}
	c.key = c.identity.Certificate.PublicKeyAlgorithm
	for signatureMethods[c.method].key != c.key || signatureMethods[c.method].hash == crypto.SHA1 {
		c.method = pick(r, slices.Sorted(maps.Keys(signatureMethods))...)
	}
	for digestMethods[c.digest] == 0 || digestMethods[c.digest] == crypto.SHA1 {
		c.digest = pick(r, slices.Sorted(maps.Keys(digestMethods))...)
	}
	return c
}

// encoded gives a document in a random encoding.
func (c *trial) encoded(document string) string {
	switch name := pick(c.Rand, "UTF-8", "UTF-16", "ISO-8859-1"); name {
	case "UTF-16":
		return Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("<?xml version='1.0' encoding='UTF-16'?>" + document))
	case "ISO-8859-1":
		return Must(charmap.ISO8859_1.NewEncoder().String("<?xml version='1.0' encoding='ISO-8859-1'?>" + strings.ReplaceAll(document, "😀", "&#x1F600;")))
	}
	return document
}

func (c *trial) template() string {
	list := ""
	if c.prefixes != "" {
		list = `<InclusiveNamespaces xmlns="` + exclusiveSpace + `" PrefixList="` + c.prefixes + `"/>`
	}
	return fmt.Sprintf(`<Signature xmlns="%s"><SignedInfo> <!-- a comment --><?a PI?>
		<CanonicalizationMethod Algorithm="%s">%s</CanonicalizationMethod><SignatureMethod Algorithm="%s"/>
		<Reference URI="%s"><Transforms>%s<Transform Algorithm="%[2]s">%[3]s</Transform></Transforms>
		<DigestMethod Algorithm="%[7]s"/><DigestValue/></Reference></SignedInfo><SignatureValue/></Signature>`,
		dsigSpace, c.canonicalization, list, c.method, c.uri, enveloped, c.digest)
}

// withoutDefault avoids a fault of xmlsec1 1.2, which leaves the DTD's defaults out of Canonical XML.
func withoutDefault(document string) string {
	return strings.Replace(document, `" default "`, "#IMPLIED", 1)
}

func TestSignedByXMLSec(t *testing.T) {
	t.Parallel()
	for seed := range 72 {
		c := newTrial(seed)
		document := filledBy(t, c.identity, c.encoded(replaced(t, withoutDefault(c.document), "<?here?>", c.template())))
		report := passes(t, document, keysOf(c.identity), WithPartial())
		if c.uri == "" {
			Equal(t, report.Signatures[0].Covers, "/")
		}
	}
}

// withoutRepeatedXMLAttributes avoids a fault of the JDK 17, which inherits the outermost xml: attribute and not the nearest.
func withoutRepeatedXMLAttributes(document string) string {
	seen := map[string]bool{}
	return regexp.MustCompile(`xml:\w+='[^']*'`).ReplaceAllStringFunc(document, func(attribute string) string {
		name, _, _ := strings.Cut(attribute, "=")
		if seen[name] {
			return ""
		}
		seen[name] = true
		return attribute
	})
}

func TestSignedByJDK(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var trials []*trial
	var requests []string
	for seed := range 240 {
		c := newTrial(1000 + seed)
		if canonicalizations[c.canonicalization].standard != exclusive {
			c.document = withoutRepeatedXMLAttributes(c.document)
		}
		file := WriteFile(t, fmt.Sprint(dir, "/", seed), c.document)
		key := WriteFile(t, file+".key", string(Must(x509.MarshalPKCS8PrivateKey(c.identity.Key))))
		kind := map[x509.PublicKeyAlgorithm]string{x509.RSA: "RSA", x509.ECDSA: "EC"}[c.key]
		request := []string{"sign", file, key, kind, c.uri, c.method, c.digest, c.canonicalization, c.prefixes}
		trials, requests = append(trials, c), append(requests, strings.Join(request, "\t"))
	}
	for i, answer := range askJDK(t, requests) {
		c := trials[i]
		document := replaced(t, c.document, "<?here?>", string(Must(base64.StdEncoding.DecodeString(answer))))
		passes(t, c.encoded(document), keysOf(c.identity), WithPartial())
		failsAs(t, strings.ReplaceAll(document, "n='", "n='0"), keysOf(c.identity), signature.StatusBad, "has changed")
	}
}

func TestPeersAcceptOurs(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var requests []string
	for seed := range 40 {
		c := newTrial(2000 + 2*seed)
		if seed%2 == 1 {
			c.document = replaced(t, c.document, "n='0'", "n='0' Id='root'")
		}
		options := pick(c.Rand, nil, []Option{WithSignatureAtEnd()})
		document := signedBy(t, signerOf(c.identity), c.encoded(c.document), options...)
		if c.document == withoutDefault(c.document) {
			requireXMLSecToAccept(t, c.identity, document)
		}
		file := WriteFile(t, fmt.Sprint(dir, "/", seed), document)
		requests = append(requests, "verify\t"+file+"\t"+WriteFile(t, file+".pem", c.identity.CertificatePEM()))
	}
	t.Run("JDK", func(t *testing.T) {
		Equal(t, strings.Join(slices.Compact(askJDK(t, requests)), " "), "true")
	})
}

// The corpus has documents from the W3C's interoperability rounds, and from xmlsec.
func TestCorpus(t *testing.T) {
	folder := os.Getenv("XOXA_DSIG")
	if folder == "" {
		t.Skip("XOXA_DSIG does not name the corpus's folder")
	}
	lines := strings.Split(strings.TrimSpace(ReadFile(folder+"/expected.tsv")), "\n")[1:]
	Equal(t, len(lines), 45)
	endOfSigned := regexp.MustCompile(`</(\w+:)?(Manifest|Object|hello|name)>`)
	for _, line := range lines {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			document, keys, isWhole, isWeak := ReadFile(folder+"/"+fields[0]), new(Keys), fields[2] == "whole", fields[3] == "yes"
			OK(t, keys.Add(strings.NewReader(ReadFile(folder+"/"+fields[1]))))
			report := passes(t, document, keys, WithPartial(), WithWeakAllowed())
			Equal(t, report.Parts == nil, isWhole)
			Equal(t, hasNote(report, "Manifest are not followed"), strings.Contains(document, "Manifest"))

			report, _ = verified(t, document, keys, WithWeakAllowed())
			Equal(t, report.Passed, isWhole)
			report, _ = verified(t, document, keys, WithPartial())
			Equal(t, report.Passed, !isWeak)
			Equal(t, report.Signatures[0].Status == signature.StatusWeak, isWeak)

			at := endOfSigned.FindStringIndex(document)[0]
			failsAs(t, document[:at]+" "+document[at:], keys, signature.StatusBad, "has changed")
			_, err := verified(t, replaced(t, document, "SignedInfo>", "SignedInfo> "), keys, WithPartial(), WithWeakAllowed())
			Fails(t, err, signature.ErrNotVerified, "")
		})
	}
}
