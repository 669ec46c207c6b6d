package signature

import (
	"bytes"
	"crypto"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
	openpgp "github.com/ProtonMail/go-crypto/openpgp/v2"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

const feed = `<?xml version="1.0" encoding="UTF-8"?>
<f:feed xmlns:f="urn:feed"><f:entry id="1"><f:title>Café</f:title></f:entry><f:entry id="2"><f:title>Tea</f:title></f:entry></f:feed>
`

// A testKey is made for one run of the tests.
type testKey struct {
	entity *openpgp.Entity
	Signer
	keyring Option
}

func newKey(name string, config packet.Config) testKey {
	if config.Algorithm == 0 {
		config.Algorithm = packet.PubKeyAlgoEdDSA
	}
	k := testKey{entity: Must(openpgp.NewEntity(name, "", name+"@example.org", &config))}
	var secret bytes.Buffer
	if err := k.entity.SerializePrivate(&secret, nil); err != nil {
		panic(err)
	}
	k.Signer, _ = NewKeySigner(&secret, nil) // nil for a key that has expired
	k.keyring = keyringOf(k.public())
	return k
}

func (k testKey) public() string {
	var public strings.Builder
	if err := k.entity.Serialize(&public); err != nil {
		panic(err)
	}
	return public.String()
}

func keyringOf(keys string) Option { return WithKeyring(Must(ReadKeyring(strings.NewReader(keys)))) }

var (
	publisher = newKey("publisher", packet.Config{DefaultHash: crypto.SHA512}) // the library signs only with hashes that a key lists
	attacker  = newKey("attacker", packet.Config{})
	bySHA256  = Must(NewDigestSigner(xoxa.SHA256))
	bySHA512  = Must(NewDigestSigner(xoxa.SHA512))

	signaturePI = regexp.MustCompile(`<\?signature[^?]*\?>`)
)

type signerFunc func(io.Reader) (Signature, error)

func (f signerFunc) Sign(form io.Reader) (Signature, error) { return f(form) }

// signerWith signs by the library alone, in ways that Xoxa would not.
func (k testKey) signerWith(config packet.Config) Signer {
	return signerFunc(func(form io.Reader) (Signature, error) {
		var content bytes.Buffer
		err := openpgp.DetachSign(&content, []*openpgp.Entity{k.entity}, form, &config)
		return Signature{OpenPGP, content.Bytes()}, err
	})
}

func daysAgo(days int) func() time.Time {
	return func() time.Time { return time.Now().AddDate(0, 0, -days) }
}

func signed(t *testing.T, document string, signer Signer, options ...Option) string {
	t.Helper()
	var out strings.Builder
	OK(t, Sign(&out, strings.NewReader(document), signer, options...))
	return out.String()
}

func verify(document string, options ...Option) (*Report, error) {
	return Verify(strings.NewReader(document), options...)
}

func passes(t *testing.T, document string, options ...Option) *Report {
	t.Helper()
	report, err := verify(document, options...)
	OK(t, err)
	Equal(t, report.Passed, true)
	return report
}

func isRefused(t *testing.T, document string, reason Reason, message string, options ...Option) *Report {
	t.Helper()
	report, err := verify(document, options...)
	Fails(t, err, nil, message)
	Equal(t, report.Reason, reason)
	Equal(t, report.Passed || report.Authenticated, false)
	return report
}

func replaced(t *testing.T, document, old, with string) string {
	t.Helper()
	Equal(t, strings.Contains(document, old), true)
	return strings.ReplaceAll(document, old, with)
}

// largeFeed has a normal form that is too long for a spool's memory.
func largeFeed() string {
	return "<feed>" + strings.Repeat("<entry>some text</entry>", 60_000) + "</feed>"
}

// changingFile has other content once it is rewound.
type changingFile struct {
	*strings.Reader
	later string
}

func (f changingFile) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekStart {
		f.Reset(f.later)
	}
	return f.Reader.Seek(offset, whence)
}
