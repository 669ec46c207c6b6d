package signature

import (
	"crypto"
	"crypto/rsa"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// shape shows where the PIs are.
func shape(document string) string { return signaturePI.ReplaceAllString(document, "§") }

func TestWhereThePIGoes(t *testing.T) {
	for document, want := range map[string]string{
		"<a/>":                              "§<a/>",
		"\uFEFF<a/>":                        "\uFEFF§<a/>",
		"<?xml version='1.0' ?>\n<a/>\n":    "<?xml version='1.0' ?>§\n<a/>\n",
		"<?xml-stylesheet href='x'?><a/>":   "§<?xml-stylesheet href='x'?><a/>",
		"\uFEFF<?xml version='1.0'?>\n<a/>": "\uFEFF<?xml version='1.0'?>§\n<a/>",
	} {
		once := signed(t, document, publisher)
		Equal(t, shape(once), want)
		twice := signed(t, once, bySHA256, WithPIAtEnd())
		Equal(t, shape(twice), want+"§")
		Equal(t, len(passes(t, twice, publisher.keyring).Signatures), 2)
		Equal(t, signed(t, twice, bySHA512, WithReplace()), signed(t, document, bySHA512))
	}
	const nested = "<a>x<p:b xmlns:p='u'><b/></p:b><c><b/></c>y<b/></a>"
	Equal(t, shape(signed(t, nested, bySHA256, WithElements("/a/b"))), "<a>x§<p:b xmlns:p='u'><b/></p:b><c><b/></c>y§<b/></a>")
	Equal(t, shape(signed(t, nested, bySHA256, WithElements("/a[1]/b[2]"))), "<a>x<p:b xmlns:p='u'><b/></p:b><c><b/></c>y§<b/></a>")
	Equal(t, strings.Count(strings.ReplaceAll(signed(t, "<a>\r\n</a>", publisher), "\r\n", ""), "\n"), 0)
}

func TestSigningInTheFilesOwnEncoding(t *testing.T) {
	for encoding, text := range map[string]string{
		"UTF-16": "é😀", "UTF-16BE": "é😀", "UTF-32": "é😀", "ISO-8859-1": "é", "windows-1252": "€", "KOI8-R": "я", "IBM037": "é",
		"Shift_JIS": "ソ", "EUC-JP": "日", "ISO-2022-JP": "日", "GB18030": "中😀", "Big5": "中", "EUC-KR": "한",
	} {
		t.Run(encoding, func(t *testing.T) {
			long := strings.Repeat(text, 40_000)
			plain := "<?xml version='1.0' encoding='" + encoding + "'?>\n<a>" + long + "<b>" + text + "</b>" + text + "<b/>" + text + "</a>\n"
			encoded := Run(t, plain, "iconv", "-f", "UTF-8", "-t", encoding)
			document := signed(t, signed(t, signed(t, encoded, publisher), bySHA256, WithElements("/a/b")), bySHA256, WithPIAtEnd())
			Equal(t, len(passes(t, document, publisher.keyring).Signatures), 4)
			Equal(t, shape(Run(t, document, "iconv", "-f", encoding, "-t", "UTF-8")), strings.NewReplacer("?>", "?>§", "<b", "§<b").Replace(plain)+"§")

			var fromPipe strings.Builder
			OK(t, Sign(&fromPipe, Pipe(document), bySHA256, WithReplace(), WithPIAtEnd()))
			Equal(t, strings.HasPrefix(fromPipe.String(), encoded), true)
		})
	}
}

func TestSigningIsRefused(t *testing.T) {
	const unread = "<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;</a>"
	entities := WithParserOptions(xoxa.WithEntities(fstest.MapFS{"e": {Data: []byte("<b/>")}}))
	lazy := signerFunc(func(io.Reader) (Signature, error) { return Signature{"sha256", make([]byte, 32)}, nil })
	returning := func(s Signature, err error) Signer {
		return signerFunc(func(form io.Reader) (Signature, error) { _, _ = io.Copy(io.Discard, form); return s, err })
	}
	for _, c := range []struct {
		document string
		signer   Signer
		options  []Option
		message  string
	}{
		{feed, bySHA256, []Option{WithElements("/feed/absent")}, "no element is on the path /feed/absent"},
		{feed, bySHA256, []Option{WithElements("")}, "does not begin with /"},
		{feed, bySHA256, []Option{WithElements("/feed"), WithPIAtEnd()}, "cannot go at the end"},
		{feed, bySHA256, []Option{WithPartial()}, "WithPartial is not an option of signing"},
		{feed + "junk", publisher, nil, "junk after document element"},
		{unread, bySHA256, nil, "was not read: &e;"},
		{unread, bySHA256, []Option{entities, WithElements("/a/b")}, "e:1:1: this stands in an entity"},
		{"<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>", bySHA256, []Option{WithElements("/a/b")}, "1:37: this stands in an entity"},
		{"<!DOCTYPE a [<!ENTITY e '<?signature?>'>]><a>&e;</a>", bySHA256, []Option{WithReplace()}, "stands in an entity"},
		{largeFeed(), lazy, nil, "did not read the whole"},
		{feed, returning(Signature{}, ErrInjected), nil, "injected"},
		{feed, returning(Signature{"sha256", []byte("short")}, nil), nil, "no digest"},
		{feed, returning(Signature{OpenPGP, []byte("'?><evil/>")}, nil), nil, "not an OpenPGP signature"},
		{feed, signerFunc(func(io.Reader) (Signature, error) { panic("boom") }), nil, "boom"},
	} {
		var out strings.Builder
		Fails(t, Sign(&out, strings.NewReader(c.document), c.signer, c.options...), nil, c.message)
		Equal(t, out.String(), "")
	}
	passes(t, signed(t, unread, bySHA256, WithUnreadAllowed()), WithUnreadAllowed())
	passes(t, signed(t, unread, bySHA256, entities), entities)
}

func TestFaultsAtEveryOffset(t *testing.T) {
	goroutines := runtime.NumGoroutine()
	document := signed(t, feed, bySHA256)
	for offset := range len(document) {
		Fails(t, Sign(io.Discard, FailingReader(document[:offset]), publisher), ErrInjected, "")
		Fails(t, Sign(&FailingWriter{Room: offset}, strings.NewReader(feed), bySHA256), ErrInjected, "")
		Fails(t, Sign(&FailingWriter{Room: offset, Silent: true}, strings.NewReader(feed), bySHA256), io.ErrShortWrite, "")
		report, err := Verify(FailingReader(document[:offset]))
		Fails(t, err, ErrInjected, "")
		Equal(t, report.Passed, false)
	}
	Fails(t, Sign(io.Discard, changingFile{strings.NewReader(feed), replaced(t, feed, "Tea", "Gin")}, bySHA256), nil, "changed while it was being signed")
	Equal(t, runtime.NumGoroutine() <= goroutines+1, true) // the last signer's may still be returning
}

func TestDetached(t *testing.T) {
	var detached strings.Builder
	OK(t, SignDetached(&detached, strings.NewReader(feed), publisher))
	signature := WithDetached([]byte(detached.String()))
	Equal(t, passes(t, feed, publisher.keyring, signature).Signatures[0].Line, 0)
	isRefused(t, replaced(t, feed, "Tea", "Gin"), ReasonRejected, "the detached signature is bad", publisher.keyring, signature)
	isRefused(t, feed, ReasonRejected, "the detached signature is malformed", publisher.keyring, WithDetached(nil))
	// Whoever asks for a signature to be checked must not be told that a digest is fine.
	isRefused(t, signed(t, feed, bySHA256), ReasonNoneCounts, "no keys were given", signature)
	Fails(t, SignDetached(io.Discard, strings.NewReader(feed), bySHA256), nil, "needs an OpenPGP key")
}

type remoteKey struct {
	crypto.Signer
	err error
}

func (k remoteKey) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	if k.err != nil {
		return nil, k.err
	}
	return k.Signer.Sign(random, digest, options)
}

func TestCryptoSigner(t *testing.T) {
	key := newKey("kms", packet.Config{Algorithm: packet.PubKeyAlgoRSA, RSABits: 2048})
	held := key.entity.PrivateKey.PrivateKey.(*rsa.PrivateKey)
	signer := func(remote remoteKey) Signer { return Must(NewCryptoSigner(strings.NewReader(key.public()), remote)) }
	passes(t, signed(t, feed, signer(remoteKey{Signer: held})), key.keyring)

	err := Sign(io.Discard, strings.NewReader(feed), signer(remoteKey{held, ErrInjected}))
	Equal(t, errors.Is(err, ErrInjected), true)
	other := key.entity.Subkeys[0].PrivateKey.PrivateKey.(*rsa.PrivateKey)
	Fails(t, Sign(io.Discard, strings.NewReader(feed), signer(remoteKey{Signer: other})), nil, "does not match the public key")
}
