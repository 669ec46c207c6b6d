package signature

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func configureGPG(t *testing.T, lines string) {
	WriteFile(t, os.Getenv("GNUPGHOME")+"/gpg.conf", lines+"\n")
}

func keysOfGPG(t *testing.T) Option {
	keyring := new(Keyring)
	OK(t, keyring.AddGPG())
	return WithKeyring(keyring)
}

func TestGPGConfChangesNothing(t *testing.T) {
	GPGHome(t)
	key, revoked := generate(t, "a", "rsa2048", "sign", back(9)...), generate(t, "revoked", "ed25519", "cert")
	generate(t, "second", "ed25519", "sign")
	gpg(t, "", "--quick-add-key", revoked, "ed25519", "sign")
	byRevoked, byStranger := signedByGPG(t, revoked), signed(t, feed, attacker)
	editKey(t, revoked, "key 1,revkey,y,1,,y")
	strangers := WriteFile(t, t.TempDir()+"/strangers.gpg", attacker.public())
	longLine := "<doc>" + strings.Repeat("x", 30_000) + "</doc>"

	for _, conf := range []string{
		"openpgp", "digest-algo SHA1", "personal-digest-preferences RIPEMD160", "textmode\nrfc2440-text", "armor\ncomment \"Made in Taiwan\"",
		"local-user second@example.org", "sig-notation !only@example.org=x", "default-sig-expire 1d", "ask-sig-expire",
		strings.Join(back(5), " ")[2:], "dry-run", "output " + t.TempDir() + "/elsewhere", "status-fd 1", "logger-fd 1\nverbose",
		"export-options export-dane", "export-filter drop-subkey=revoked -t", "export-filter keep-uid=uid=~nobody",
		"keyring " + strangers, "no-default-keyring\nkeyring " + strangers, "no-keyring", "an-option-of-another-version",
	} {
		t.Run(conf, func(t *testing.T) {
			configureGPG(t, conf)
			var detached strings.Builder
			OK(t, SignDetached(&detached, strings.NewReader(longLine), Must(NewGPGSigner(key))))
			keys := keysOfGPG(t)
			Equal(t, len(passes(t, longLine, keys, WithDetached([]byte(detached.String()))).Signatures), 1)
			sig := Must(Must(dearmor(detached.String()))[0].Parse()).(*packet.Signature)
			Equal(t, sig.SigType == packet.SigTypeBinary && sig.SigLifetimeSecs == nil && time.Since(sig.CreationTime) < time.Hour, true)
			isRefused(t, byRevoked, ReasonRejected, "revoked", keys)
			isRefused(t, byStranger, ReasonNoneCounts, "not among those given", keys)
		})
	}
}

func TestGPGConfStillLeadsToTheKey(t *testing.T) {
	GPGHome(t)
	home := os.Getenv("GNUPGHOME")
	signer := Must(NewGPGSigner(generate(t, "locked", "ed25519", "sign", "--passphrase", "open sesame")))
	sign := func(conf string) error {
		configureGPG(t, "# a comment\npinentry-mode loopback\n"+conf)
		Run(t, "", "gpgconf", "--reload", "gpg-agent") // so that it forgets the passphrase
		return Sign(io.Discard, strings.NewReader(feed), signer)
	}
	Fails(t, sign("passphrase wrong"), nil, "gpg failed")
	OK(t, sign(`passphrase "open sesame"`))
	Equal(t, strings.Contains(strings.Join(Must(readGPGConfig()).arguments(), " "), "sesame"), false)
	OK(t, sign("  passphrase-file\t"+WriteFile(t, home+"/secret", "open sesame\n")+"\r"))

	agent := WriteFile(t, home+"/agent", "#!/bin/sh\ntouch "+home+"/started\nexec "+Must(exec.LookPath("gpg-agent"))+` "$@"`+"\n")
	OK(t, os.Chmod(agent, 0o700))
	Run(t, "", "gpgconf", "--kill", "gpg-agent")
	WriteFile(t, home+"/gpg.conf-2", "pinentry-mode loopback\npassphrase open sesame\nagent-program "+agent+"\n")
	OK(t, Sign(io.Discard, strings.NewReader(feed), signer))
	Must(os.Stat(home + "/started"))

	t.Setenv("GNUPGHOME", home+"/absent")
	isRefused(t, signed(t, feed, publisher), ReasonNoneCounts, "not among those given", keysOfGPG(t))
}

func TestKeyringsThatGPGConfNames(t *testing.T) {
	GPGHome(t)
	key := generate(t, "a", "ed25519", "sign")
	document := signedByGPG(t, key)
	certificate := strings.Replace(ReadFile(os.Getenv("GNUPGHOME")+"/openpgp-revocs.d/"+key+".rev"), ":-----BEGIN", "-----BEGIN", 1)
	gpg(t, exported(t, key)+string(Must(io.ReadAll(Must(armor.Decode(strings.NewReader(certificate))).Body))),
		"--no-default-keyring", "--keyring", "updates.kbx", "--import")
	passes(t, document, keysOfGPG(t))

	for _, conf := range []string{"keyring updates.kbx", "primary-keyring " + os.Getenv("GNUPGHOME") + "/updates.kbx", "keyring /absent/x\nkeyring gnupg-kbx:updates.kbx"} {
		configureGPG(t, conf)
		isRefused(t, document, ReasonRejected, "has been revoked", keysOfGPG(t))
		Fails(t, Sign(io.Discard, strings.NewReader(feed), Must(NewGPGSigner(key))), nil, "has been revoked")
	}

	configureGPG(t, "no-default-keyring\nkeyring work.kbx")
	work := generate(t, "work", "ed25519", "sign", "--batch")
	passes(t, signed(t, feed, Must(NewGPGSigner(work))), keyringOf(exported(t, work)))
}

func TestGPGSignsOnlyWhatWouldVerify(t *testing.T) {
	GPGHome(t)
	refused := func(key, message string) {
		t.Helper()
		var out strings.Builder
		Fails(t, Sign(&out, strings.NewReader(feed), Must(NewGPGSigner(key))), nil, message)
		Equal(t, out.String(), "")
	}
	for _, algorithm := range []string{"dsa1024", "rsa1024", "secp256k1/ecdsa"} {
		key := generate(t, algorithm[:3], algorithm, "sign")
		refused(key, "too weak")
		_, err := NewKeySigner(strings.NewReader(gpg(t, "", "--export-secret-keys", key)), nil)
		Fails(t, err, nil, "too weak")
	}

	// gpg chooses the newest subkey, although the primary key would do.
	key := generate(t, "mixed", "ed25519", "sign", back(9)...)
	gpg(t, "", "--quick-add-key", key, "rsa1024", "sign")
	refused(key, "too weak")
	passes(t, signed(t, feed, Must(NewGPGSigner(key+"!"))), keysOfGPG(t))

	// This gpg signs other bytes than it was given.
	wrapper := WriteFile(t, t.TempDir()+"/gpg", "#!/bin/sh\ntr a b | "+Must(exec.LookPath("gpg"))+` "$@"`+"\n")
	OK(t, os.Chmod(wrapper, 0o700))
	t.Setenv("PATH", strings.TrimSuffix(wrapper, "/gpg")+":"+os.Getenv("PATH"))
	refused(key+"!", "would not verify")
}
