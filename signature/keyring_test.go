package signature

import (
	"encoding/base64"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// back gives the options that make gpg act some days ago.
func back(days int, args ...string) []string {
	return append([]string{"--faked-system-time", fmt.Sprint(time.Now().AddDate(0, 0, -days).Unix(), "!")}, args...)
}

func exported(t *testing.T, key string) string { return gpg(t, "", "--export", key) }

// editKey types the answers, which are separated by commas, into gpg --edit-key.
func editKey(t *testing.T, key, answers string, args ...string) {
	gpg(t, strings.ReplaceAll(answers, ",", "\n")+"\nsave\n", append(args, "--command-fd", "0", "--edit-key", key)...)
}

func signedByGPG(t *testing.T, key string, args ...string) string {
	return embedded(gpg(t, feedForm(), append(args, "--local-user", key, "--armor", "--detach-sign")...))
}

// packetsOf returns the packets of a key file for which wanted is true.
func packetsOf(keys string, wanted func(*packet.OpaquePacket) bool) string {
	var kept strings.Builder
	for _, p := range Must(keyPackets([]byte(keys))) {
		if wanted(p) && p.Serialize(&kept) != nil {
			panic("a packet cannot be written")
		}
	}
	return kept.String()
}

func ofKind(kind packet.SignatureType) func(*packet.OpaquePacket) bool {
	return func(p *packet.OpaquePacket) bool { return p.Tag == tagSignature && p.Contents[1] == byte(kind) }
}

// patched changes one byte in the body of a packet. A negative index counts from the end.
func patched(onePacket string, index int, change func(byte) byte) string {
	return packetsOf(onePacket, func(p *packet.OpaquePacket) bool {
		at := (index + len(p.Contents)) % len(p.Contents)
		p.Contents[at] = change(p.Contents[at])
		return true
	})
}

func armoredKeys(binary string) string {
	return "-----BEGIN PGP PUBLIC KEY BLOCK-----\n\n" + base64.StdEncoding.EncodeToString([]byte(binary)) + "\n-----END PGP PUBLIC KEY BLOCK-----\n"
}

// resultWith adds each file to one keyring, and returns the result of the document's one signature.
func resultWith(t *testing.T, document string, files ...string) Result {
	t.Helper()
	keyring := new(Keyring)
	for _, file := range files {
		OK(t, keyring.Add(strings.NewReader(file)))
	}
	report, err := verify(document, WithKeyring(keyring))
	Equal(t, err == nil, report.Signatures[0].Status == StatusGood)
	return report.Signatures[0]
}

// inAnyOrder requires the same status from the files in both orders, joined or apart.
func inAnyOrder(t *testing.T, want Status, document string, files ...string) {
	t.Helper()
	for range 2 {
		Equal(t, resultWith(t, document, files...).Status, want)
		Equal(t, resultWith(t, document, strings.Join(files, "")).Status, want)
		slices.Reverse(files)
	}
}

func TestRevocationsAnywhereInAFile(t *testing.T) {
	GPGHome(t)
	key, other := generate(t, "a", "ed25519", "sign"), exported(t, generate(t, "other", "ed25519", "sign"))
	document, old, oldArmor := signedByGPG(t, key), exported(t, key), gpg(t, "", "--armor", "--export", key)
	certificate := strings.Replace(ReadFile(os.Getenv("GNUPGHOME")+"/openpgp-revocs.d/"+key+".rev"), ":-----BEGIN", "-----BEGIN", 1)
	gpg(t, certificate, "--import")
	revoked := exported(t, key)
	lone := packetsOf(revoked, ofKind(packet.SigTypeKeyRevocation))
	unknownKey := patched(packetsOf(other, func(p *packet.OpaquePacket) bool { return p.Tag == tagPublicKey }), 5, func(byte) byte { return 99 })

	for _, between := range []string{
		"", "\n", " \r\n\t", "# update\n", "\uFEFF", "© Иван 陈\n", "Schl\xFCssel\n", "\xCA\x03PGP", "\xD5\x02ab", "\xFC\x01x", other, unknownKey,
		"\xC9mile\n", "\xE9t\xE9\n", "\f\n", "\x1B[1mKeys\x1B[0m\n", "\x1A\n", "Copy up to the END PGP line.\n", key + key + "\n",
	} {
		for _, first := range []string{old, oldArmor, strings.TrimSpace(oldArmor)} {
			Equal(t, resultWith(t, document, first+between).Status, StatusGood)
			for _, last := range []string{revoked, lone, certificate, armoredKeys(lone)} {
				Equal(t, resultWith(t, document, first+between+last).Status, StatusRevoked)
				Equal(t, resultWith(t, document, last+between+first).Status, StatusRevoked)
			}
		}
	}
	inAnyOrder(t, StatusRevoked, document, old, lone)
	inAnyOrder(t, StatusRevoked, document, old, strings.Replace(armoredKeys(lone), "\n\n", "\n", 1))
	inAnyOrder(t, StatusRevoked, document, old, strings.Replace(armoredKeys(lone), "\n\n", "\nComment: -----END PGP x-----\n\n", 1))

	// What cannot be read might hide a revocation.
	for tail, message := range map[string]string{
		"# update" + lone:                               "not an OpenPGP packet",
		lone[:len(lone)-1]:                              "cut short",
		"\x8B" + lone:                                   "does not state its length",
		"\xC8\x01\x00":                                  "type 8 does not belong",
		"\xFF\xFE-\x00-\x00":                            "does not state its length",
		armoredKeys(lone)[1:]:                           "did not begin",
		armoredKeys(lone)[:90] + "\n" + oldArmor:        "not base64",
		base64.StdEncoding.EncodeToString([]byte(lone)): "lacks its -----BEGIN line",
		base64.StdEncoding.EncodeToString([]byte(revoked)) + "\r\n": "lacks its -----BEGIN line",
		"\n—–END PGP PUBLIC KEY BLOCK—–\n":                          "did not begin",
		":" + armoredKeys(lone):                                     "still has the colon",
		strings.ReplaceAll(armoredKeys(lone), "\n", " "):            "lost its line breaks",
		patched(lone, 0, func(byte) byte { return 9 }):              "may be a revocation",
		"\xC2\x0A\x04\x20\x16\x08\x00\x00\x00\x00\x01\x02":          "a revocation cannot be read",
	} {
		_, err := ReadKeyring(strings.NewReader(old + tail))
		Fails(t, err, nil, message)
	}

	// The library refuses these algorithms of key and hash.
	for _, index := range []int{2, 3} {
		inAnyOrder(t, StatusRevoked, document, old, other, patched(lone, index, func(byte) byte { return 99 }))
	}
	keyID := string(Must(ReadKeyring(strings.NewReader(old))).certificates[0].primary.public.Fingerprint[12:])
	inAnyOrder(t, StatusRevoked, document, old, "\xC2\x16\x03\x05\x20time"+keyID+"\x01\x01ab\x00\x01\x01") // version 3

	// As in gpg, a revocation that is shown to be false has no effect.
	forged := resultWith(t, document, old, patched(lone, -1, func(b byte) byte { return b ^ 1 }))
	Equal(t, forged.Status, StatusGood)
	Equal(t, strings.Contains(forged.Detail, "forged or damaged"), true)
}

func TestSubkeyRevocations(t *testing.T) {
	GPGHome(t)
	for _, digest := range []string{"SHA256", "SHA1", "RIPEMD160"} {
		key := generate(t, strings.ToLower(digest), "ed25519", "cert", back(9)...)
		gpg(t, "", back(8, "--quick-add-key", key, "ed25519", "sign", "never")...)
		byFirst := signedByGPG(t, key)
		gpg(t, "", back(7, "--quick-add-key", key, "ed25519", "sign", "never")...)
		bySecond, old := signedByGPG(t, key), exported(t, key)
		editKey(t, key, "key 1,revkey,y,3,,y", "--cert-digest-algo", digest)
		revoked := exported(t, key)
		withoutUserID := packetsOf(revoked, func(p *packet.OpaquePacket) bool {
			return p.Tag != tagUserID && !ofKind(packet.SigTypePositiveCert)(p)
		})
		for _, update := range []string{revoked, withoutUserID, packetsOf(revoked, ofKind(packet.SigTypeSubkeyRevocation))} {
			inAnyOrder(t, StatusRevoked, byFirst, old, update)
			inAnyOrder(t, StatusGood, bySecond, old, update)
		}
	}
}

func TestUserIDRevocations(t *testing.T) {
	GPGHome(t)
	for _, digest := range []string{"SHA256", "RIPEMD160"} {
		name := strings.ToLower(digest)
		key := generate(t, name, "ed25519", "sign", back(9)...)
		onlyFirst := exported(t, key)
		gpg(t, "", back(8, "--quick-add-uid", key, "second@example.org")...)
		gpg(t, "", back(7, "--quick-set-primary-uid", key, name+"@example.org")...)
		document, old := signedByGPG(t, key), exported(t, key)
		Equal(t, resultWith(t, document, old).Signer, name+"@example.org")
		gpg(t, "", "--cert-digest-algo", digest, "--quick-revoke-uid", key, name+"@example.org")
		revoked := exported(t, key)
		lone := packetsOf(revoked, ofKind(packet.SigTypeCertificationRevocation))
		for _, files := range []string{old + revoked, revoked + old, old + lone} {
			Equal(t, resultWith(t, document, files).Signer, "second@example.org")
		}
		inAnyOrder(t, StatusInvalidKey, document, onlyFirst, lone)
	}
}

func TestDesignatedRevokers(t *testing.T) {
	GPGHome(t)
	key, revoker := generate(t, "owner", "ed25519", "sign", back(9)...), generate(t, "revoker", "ed25519", "sign", back(9)...)
	before := exported(t, key)
	editKey(t, key, "addrevoker sensitive,"+revoker+",y")
	document, byRevoker := signedByGPG(t, key), signedByGPG(t, revoker)
	named := gpg(t, "", "--export-options", "export-sensitive-revkeys", "--export", key)
	inAnyOrder(t, StatusGood, document, named, exported(t, revoker))

	revocation := gpg(t, "y\n0\n\ny\n", "--no-batch", "--no-tty", "--command-fd", "0", "--generate-designated-revocation", key)
	lone := packetsOf(revocation, ofKind(packet.SigTypeKeyRevocation))
	inAnyOrder(t, StatusRevoked, document, before, revocation)
	inAnyOrder(t, StatusRevoked, document, named, lone, exported(t, revoker))
	Equal(t, resultWith(t, document, named, lone, exported(t, revoker)).Detail, "its key has been revoked")
	inAnyOrder(t, StatusGood, byRevoker, named, lone, exported(t, revoker))
	inAnyOrder(t, StatusGood, document, before, lone, exported(t, revoker)) // the owner has not named that revoker

	gpg(t, revocation, "--import")
	// A plain export has the revocation, but leaves out the sensitive signature that names the revoker.
	Equal(t, strings.Contains(resultWith(t, document, exported(t, key)).Detail, "does not name as a revoker"), true)
	all := new(Keyring)
	OK(t, all.AddGPG())
	isRefused(t, document, ReasonRejected, "has been revoked", WithKeyring(all))
}

func TestNewestSelfSignatureDecides(t *testing.T) {
	GPGHome(t)
	for _, digest := range []string{"SHA256", "RIPEMD160"} { // the library cannot read the second
		key := generate(t, strings.ToLower(digest), "ed25519", "sign", back(100)...)
		gpg(t, "", back(99, "--quick-add-key", key, "ed25519", "sign", "never")...)
		byPrimary, bySubkey, old := signedByGPG(t, key+"!", back(5)...), signedByGPG(t, key, back(5)...), exported(t, key)
		oldSecret := gpg(t, "", "--export-secret-keys", key)

		gpg(t, "", back(60, "--cert-digest-algo", digest, "--quick-set-expire", key, "1d", "*")...)
		inAnyOrder(t, StatusInvalidKey, bySubkey, old, exported(t, key))
		inAnyOrder(t, StatusGood, byPrimary, old, exported(t, key))

		gpg(t, "", back(50, "--cert-digest-algo", digest, "--quick-set-expire", key, "1d")...)
		expired := exported(t, key)
		inAnyOrder(t, StatusInvalidKey, byPrimary, old, expired)
		_, err := NewKeySigner(strings.NewReader(oldSecret+expired), nil)
		Fails(t, err, nil, "no key here can sign")

		gpg(t, "", back(2, "--cert-digest-algo", "SHA256", "--quick-set-expire", key, "1y")...)
		inAnyOrder(t, StatusGood, byPrimary, old, expired, exported(t, key))

		editKey(t, key, "change-usage,S,Q", "--expert")
		inAnyOrder(t, StatusInvalidKey, byPrimary, old, exported(t, key))
	}
}

func TestAddingToAKeyringInUse(t *testing.T) {
	key := newKey("later", packet.Config{})
	document, keyring := signed(t, feed, key), Must(ReadKeyring(strings.NewReader(key.public())))
	passes(t, document, WithKeyring(keyring))
	OK(t, key.entity.Revoke(packet.KeyRetired, "", nil))
	OK(t, keyring.Add(strings.NewReader(key.public())))
	isRefused(t, document, ReasonRejected, "revoked", WithKeyring(keyring))
}

func TestASubkeyMustCertifyItsPrimaryKey(t *testing.T) {
	owner := newKey("owner", packet.Config{})
	OK(t, owner.entity.AddSigningSubkey(&packet.Config{Algorithm: packet.PubKeyAlgoEdDSA}))
	subkey := owner.entity.Subkeys[1]
	document := signed(t, feed, keySigner{subkey.PrivateKey})

	claimant := newKey("claimant", packet.Config{})
	binding := *claimant.entity.Subkeys[0].Bindings[0].Packet
	binding.FlagSign = true
	OK(t, binding.SignKey(subkey.PublicKey, claimant.entity.PrivateKey, nil))
	subkey.Bindings = []*packet.VerifiableSignature{packet.NewVerifiableSig(&binding)}
	claimant.entity.Subkeys = append(claimant.entity.Subkeys, subkey)

	Equal(t, resultWith(t, document, claimant.public()).Detail, "its subkey has not certified the primary key in return")
	for _, keys := range []string{claimant.public() + owner.public(), owner.public() + claimant.public()} {
		Equal(t, resultWith(t, document, keys).Signer, "owner <owner@example.org>")
	}
}

func TestSignerStopsWhenItsKeyExpires(t *testing.T) {
	signer := publisher.Signer.(expiringSigner)
	signer.standing.expires = time.Now().Add(-time.Minute)
	Fails(t, Sign(io.Discard, strings.NewReader(feed), signer), nil, "its key had expired")
}
