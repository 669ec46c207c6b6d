package signature

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestEveryDetachedSignatureMustBeGood(t *testing.T) {
	old := newKey("old", packet.Config{Time: daysAgo(10)})
	keys := keyringOf(publisher.public() + old.public())
	by := func(signer Signer) string { return string(Must(signer.Sign(strings.NewReader(feedForm()))).Content) }
	good := by(publisher)
	Equal(t, len(passes(t, feed, keys, WithDetached([]byte(good)), WithDetached([]byte(by(old)))).Signatures), 2)

	for other, message := range map[string]string{
		by(attacker): "its key is not among those given",
		by(old.signerWith(packet.Config{Time: daysAgo(8), SigLifetimeSecs: 60})): "the signature has expired",
	} {
		for _, pair := range [][2]string{{good, other}, {other, good}} {
			for _, detached := range [][]Option{
				{WithDetached([]byte(pair[0])), WithDetached([]byte(pair[1]))},
				{WithDetached([]byte(pair[0] + pair[1]))},
				{WithDetached([]byte(Must(armorSignature([]byte(pair[0]))) + Must(armorSignature([]byte(pair[1])))))},
			} {
				isRefused(t, signed(t, feed, publisher), ReasonNoneCounts, "the detached signature does not count: "+message, append(detached, keys)...)
			}
		}
	}
}

func TestAFailedWriteIsNoPass(t *testing.T) {
	for _, document := range []string{signed(t, feed, publisher), signed(t, feed, publisher, WithElements("/feed/entry"))} {
		for _, w := range []*FailingWriter{{}, {Room: 50}, {Room: 50, Silent: true}} {
			report := isRefused(t, document, ReasonNotWritten, "", publisher.keyring, WithPartial(), WithSignedXML(w))
			Equal(t, len(report.Parts), 0)
		}
	}
	large := signed(t, largeFeed(), publisher)
	t.Setenv("TMPDIR", "/absent")
	isRefused(t, large, ReasonNotWritten, "absent", publisher.keyring, WithSignedXML(io.Discard))
}

func TestStaleSignaturesAreReported(t *testing.T) {
	type signing func(io.Writer, io.Reader, Signer, ...Option) error
	stale := func(sign signing, r io.Reader, options ...Option) (found string) {
		note := WithStaleHandler(func(s Result) { found += fmt.Sprintf("%s %s %s;", s.Status, s.Algorithm, s.Covers) })
		OK(t, sign(io.Discard, r, publisher, append(options, note)...))
		return found
	}
	// Only two bytes of an OpenPGP signature's hash are compared, so this one is not made afresh.
	frozen := ReadFile("testdata/frozen/pgp-ed25519.xml")
	parts := signed(t, feed, bySHA256, WithElements("/feed/entry"))
	late := signed(t, largeFeed(), bySHA512, WithPIAtEnd())
	for document, want := range map[string]string{
		feed: "", frozen: "", parts: "", late: "",
		replaced(t, frozen, "Tea", "Gin"):        "bad pgp /;",
		replaced(t, parts, "Tea", "Gin"):         "bad sha256 /feed/entry[2];",
		replaced(t, late, "</feed>", "x</feed>"): "bad sha512 /;",
		feed + "<?signature?>":                   "malformed  ;",
	} {
		Equal(t, stale(Sign, strings.NewReader(document)), want)
		Equal(t, stale(Sign, Pipe(document)), want)
		Equal(t, stale(Sign, strings.NewReader(document), WithElements("/feed")), want)
		Equal(t, stale(SignDetached, strings.NewReader(document)), want)
		Equal(t, stale(Sign, strings.NewReader(document), WithReplace()), "")
	}
	Equal(t, signed(t, late, bySHA256, WithStaleHandler(func(Result) {})), signed(t, late, bySHA256))
	_, err := verify(frozen, WithStaleHandler(func(Result) {}))
	Fails(t, err, nil, "WithStaleHandler is not an option of verifying")
}
