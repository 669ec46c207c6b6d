package signature

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func gpg(t *testing.T, input string, args ...string) string {
	t.Helper()
	return Run(t, input, "gpg", append([]string{"--passphrase", ""}, args...)...)
}

// generate returns the fingerprint of a new key.
func generate(t *testing.T, name, algorithm, usage string, args ...string) string {
	gpg(t, "", append(args, "--quick-generate-key", name+"@example.org", algorithm, usage, "never")...)
	_, fingerprint, _ := strings.Cut(gpg(t, "", "--with-colons", "--list-keys", name+"@example.org"), "fpr:::::::::")
	return fingerprint[:40]
}

func feedForm() string {
	var form strings.Builder
	if err := xoxa.Normalize(&form, strings.NewReader(feed)); err != nil {
		panic(err)
	}
	return form.String()
}

func embedded(armor string) string {
	return feed + "<?signature algorithm='pgp' content='" + armor + "'?>"
}

func TestWithGPGBothWays(t *testing.T) {
	GPGHome(t)
	for _, algorithm := range []string{"rsa2048", "ed25519", "nistp256", "nistp521"} {
		key := generate(t, algorithm, algorithm, "sign")
		keys := keyringOf(gpg(t, "", "--export", key))

		ours := Must(NewKeySigner(strings.NewReader(gpg(t, "", "--armor", "--export-secret-keys", key)), nil))
		var detached strings.Builder
		OK(t, SignDetached(&detached, strings.NewReader(feed), ours))
		_, armor, _ := strings.Cut(signed(t, feed, ours), "content='")
		armor, _, _ = strings.Cut(armor, "'")
		for _, signature := range []string{detached.String(), armor + "\n"} {
			gpg(t, feedForm(), "--verify", WriteFile(t, t.TempDir()+"/signature", signature), "-")
		}

		for _, digest := range []string{"SHA256", "SHA512"} {
			for _, mode := range []string{"--no-textmode", "--textmode"} {
				if algorithm == "nistp521" && digest == "SHA256" { // too short for that key
					continue
				}
				sign := []string{"--local-user", key, "--digest-algo", digest, mode, "--comment", "a comment", "--detach-sign"}
				armored := gpg(t, feedForm(), append([]string{"--armor"}, sign...)...)
				Equal(t, passes(t, embedded(armored), keys).Signatures[0].Fingerprint, key)
				passes(t, feed, keys, WithDetached([]byte(armored)))
				passes(t, feed, keys, WithDetached([]byte(gpg(t, feedForm(), sign...))))
			}
		}
		passes(t, signed(t, feed, Must(NewGPGSigner(key)), WithElements("/feed/entry")), keys, WithPartial())
	}

	all := new(Keyring)
	OK(t, all.AddGPG())
	two := gpg(t, feedForm(), "--armor", "-u", "rsa2048@example.org", "-u", "ed25519@example.org", "--detach-sign")
	Equal(t, len(passes(t, embedded(two), WithKeyring(all)).Signatures), 2)
	for _, digest := range []string{"SHA1", "MD5", "RIPEMD160"} {
		weak := gpg(t, feedForm(), "--armor", "-u", "rsa2048@example.org", "--digest-algo", digest, "--allow-weak-digest-algos", "--detach-sign")
		Equal(t, isRefused(t, embedded(weak), ReasonNoneCounts, "it hashes with", WithKeyring(all)).Signatures[0].Status, StatusWeak)
	}
	Fails(t, Sign(io.Discard, strings.NewReader(largeFeed()), Must(NewGPGSigner("absent@example.org"))), nil, "gpg failed")
	Fails(t, Sign(io.Discard, strings.NewReader("<a>"), Must(NewGPGSigner("ed25519@example.org"))), xoxa.CodeNoElements, "")
}

func TestKeysAsPeopleHaveThem(t *testing.T) {
	GPGHome(t)
	locked := []string{"--passphrase", "sésame"}
	key, other := generate(t, "main", "ed25519", "cert", locked...), generate(t, "other", "ed25519", "sign")
	gpg(t, "", append(locked, "--quick-add-key", key, "ed25519", "sign")...)
	gpg(t, "", append(locked, "--quick-add-key", key, "cv25519", "encr")...)
	subkeys := gpg(t, "", append(locked, "--export-secret-subkeys", key)...)
	signerWith := func(keys, passphrase string) (Signer, error) {
		return NewKeySigner(strings.NewReader(keys), func(userID string) ([]byte, error) {
			Equal(t, userID, "main@example.org")
			return []byte(passphrase), nil
		})
	}
	_, err := signerWith(subkeys, "wrong")
	Fails(t, err, nil, "passphrase is wrong")
	_, err = NewKeySigner(strings.NewReader(subkeys), nil)
	Fails(t, err, nil, "locked")
	_, err = signerWith(gpg(t, "", "--export", key), "")
	Fails(t, err, nil, "no secret key")

	armored := func(key string) string { return gpg(t, "", "--armor", "--export", key) }
	binary := func(key string) string { return gpg(t, "", "--export", key) }
	document := signed(t, feed, Must(signerWith(armored(other)+subkeys, "sésame")))
	for _, keys := range []string{
		armored(other) + armored(key), binary(other) + binary(key), binary(other) + armored(key), armored(other) + binary(key),
		"\uFEFFOur key:\r\n" + strings.ReplaceAll(armored(key), "\n", "\r\n") + "Regards\r\n",
	} {
		Equal(t, passes(t, document, keyringOf(keys)).Signatures[0].Fingerprint, key)
	}
	for keys, message := range map[string]string{
		ReadFile(os.Getenv("GNUPGHOME") + "/pubring.kbx"): "gpg --no-default-keyring --keyring",
		"": "no OpenPGP key", feed: "no OpenPGP key", armored(key)[:200]: "damaged", binary(key)[:20]: "damaged",
	} {
		_, err := ReadKeyring(strings.NewReader(keys))
		Fails(t, err, nil, message)
	}

	certificate := ReadFile(os.Getenv("GNUPGHOME") + "/openpgp-revocs.d/" + key + ".rev")
	isRefused(t, document, ReasonRejected, "revoked", keyringOf(armored(key)+strings.Replace(certificate, ":-----BEGIN", "-----BEGIN", 1)))
	gpg(t, "key 1\nrevkey\ny\n3\n\ny\nsave\n", append(locked, "--command-fd", "0", "--edit-key", key)...)
	isRefused(t, document, ReasonRejected, "revoked", keyringOf(binary(key)))
}

func TestSignaturesOutliveAChangeOfExpiry(t *testing.T) {
	GPGHome(t)
	at := func(days int) []string {
		return []string{"--faked-system-time", fmt.Sprint(time.Now().AddDate(0, 0, -days).Unix())}
	}
	key := generate(t, "extended", "ed25519", "sign", at(30)...)
	document := embedded(gpg(t, feedForm(), append(at(20), "--armor", "--detach-sign")...))
	gpg(t, "", append(at(10), "--quick-set-expire", key, "1y")...)
	passes(t, document, keyringOf(gpg(t, "", "--export-options", "export-minimal", "--export")))
}
