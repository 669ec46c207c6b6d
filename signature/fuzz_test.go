package signature

import (
	"bytes"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestMalformedInstructions(t *testing.T) {
	for data, message := range map[string]string{
		"":                                "no content",
		"algorithm='md5'":                 "no content",
		"content='a' content='a'":         "repeated",
		"x='1' x='2' content='a'":         "repeated",
		"content='a'target='/'":           "no white space",
		"content='a\"":                    "no closing quote",
		"content":                         "was expected",
		"a content='a'":                   "was expected",
		"content='a' target='//a'":        "is neither",
		"armor='a' content='a'":           "twice",
		"armor='a' algorithm='sha256'":    "twice",
		"Content='a' algorithm='sha256' ": "no content",
	} {
		_, err := parseInstruction(data)
		Fails(t, err, nil, message)
	}
}

func frozenPIData() string {
	pi := signaturePI.FindString(ReadFile("testdata/frozen/pgp-ed25519.xml"))
	return strings.TrimSuffix(strings.TrimPrefix(pi, "<?signature "), "?>")
}

// No PI, whatever it says, may make a document pass that the key did not sign.
func FuzzInstruction(f *testing.F) {
	f.Add(frozenPIData())
	f.Add("algorithm='sha256' content=\"00\"\ttarget='following::*[1]' x=''")
	f.Add("armor='-----BEGIN PGP SIGNATURE----- Comment: i wA== =abcd -----END PGP SIGNATURE-----'")
	keys := keyringOf(ReadFile("testdata/frozen/keys.asc"))
	f.Fuzz(func(t *testing.T, data string) {
		if i, err := parseInstruction(data); err == nil && !strings.Contains(i.algorithm+i.content, "'") {
			again, err := parseInstruction(strings.TrimSuffix(strings.TrimPrefix(i.String(), "<?signature "), "?>"))
			OK(t, err)
			Equal(t, again, i)
		}
		_, err := verify("<?signature "+data+"?><unsigned/>", keys, WithPartial())
		Fails(t, err, nil, "")
	})
}

// Whatever packets are read, their armor reads the same however it is wrapped.
func FuzzArmor(f *testing.F) {
	armor := Must(parseInstruction(frozenPIData())).content
	var binary bytes.Buffer
	OK(f, Must(dearmor(armor))[0].Serialize(&binary))
	f.Add([]byte(armor), uint8(7))
	f.Add(binary.Bytes(), uint8(64))
	keyring := Must(ReadKeyring(strings.NewReader(ReadFile("testdata/frozen/keys.asc"))))
	f.Fuzz(func(t *testing.T, data []byte, width uint8) {
		packets, err := readSignatures(data)
		if err != nil {
			return
		}
		_, err = verify("<unsigned/>", WithKeyring(keyring), WithDetached(data))
		Fails(t, err, nil, "")

		var binary bytes.Buffer
		for _, p := range packets {
			OK(t, p.Serialize(&binary))
		}
		var wrapped strings.Builder
		for i, r := range strings.ReplaceAll(Must(armorSignature(binary.Bytes())), "\n", "") {
			if wrapped.WriteRune(r); i%(1+int(width)) == 0 {
				wrapped.WriteString("\r\n  ")
			}
		}
		again := Must(dearmor(wrapped.String()))
		Equal(t, len(again), len(packets))
		for i := range again {
			Equal(t, string(again[i].Contents), string(packets[i].Contents))
		}
	})
}

func FuzzKeyring(f *testing.F) {
	keys := ReadFile("testdata/frozen/keys.asc")
	binary, _, err := cutArmor([]byte(keys))
	OK(f, err)
	f.Add([]byte(keys))
	f.Add(binary)
	forged := strings.Replace(ReadFile("testdata/frozen/pgp-ed25519.xml"), "Tea", "Gin", 1)
	f.Fuzz(func(t *testing.T, data []byte) {
		if keyring, err := ReadKeyring(bytes.NewReader(data)); err == nil {
			_, err := verify(forged, WithKeyring(keyring))
			Fails(t, err, ErrNotVerified, "")
		}
	})
}
