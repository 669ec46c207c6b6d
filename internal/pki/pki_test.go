package pki

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/base64"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

var rsaKey = Must(rsa.GenerateKey(rand.Reader, 2048))

func newKey() crypto.Signer { return Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)) }

// encode writes a value with a length of four bytes, which DER forbids.
func encode(tag byte, content ...[]byte) []byte {
	all := slices.Concat(content...)
	return append([]byte{tag, 0x84, 0, 0, byte(len(all) >> 8), byte(len(all))}, all...)
}

func TestSloppyFilesLoad(t *testing.T) {
	signer := Certify("signer", rsaKey, nil)
	der, text := signer.Certificate.Raw, signer.CertificatePEM()
	patched := func(old, replacement string) string {
		Equal(t, bytes.Contains(der, []byte(old)), true)
		changed := bytes.ReplaceAll(der, []byte(old), []byte(replacement))
		_, err := x509.ParseCertificate(changed)
		Fails(t, err, nil, "x509")
		return string(changed)
	}
	parts := sequence(der)
	other := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	unsignedModulus := encode(tagSequence, encode(tagInteger, rsaKey.N.Bytes()), encode(tagInteger, []byte{1, 0, 1}))

	for name, file := range map[string]string{
		"PEM":                     text,
		"DER":                     string(der),
		"DER and a line end":      string(der) + "\r\n",
		"bare base64":             "  " + base64.StdEncoding.EncodeToString(der) + "\n",
		"old label":               PEM("X509 CERTIFICATE", der),
		"older label":             PEM("X.509 CERTIFICATE", der),
		"trust settings":          PEM("TRUSTED CERTIFICATE", append(slices.Clip(der), tagSequence, 0)),
		"from Windows":            "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
		"indented, with prose":    "0 subject=signer\n" + strings.ReplaceAll("\n"+text, "\n", "\n    ") + "the end",
		"with its private key":    signer.KeyPEM() + text,
		"beside another kind":     Certify("other", other, nil).CertificatePEM() + text,
		"negative serial":         patched("ABCDE", "\xC1BCDE"),
		"padded serial":           patched("ABCDE", "\x00\x00CDE"),
		"bad extension":           patched("\x30\x03\x01\x01\xFF", "\x30\x03\x01\x01\x01"),
		"bad character in a name": patched("signer", "sig_er"),
		"bad date":                patched(signer.Certificate.NotAfter.Format("060102150405Z"), "991399000000Z"),
		"long lengths":            string(encode(tagSequence, encode(tagSequence, parts[0].content), parts[1].raw, parts[2].raw)),
		"public key":              PEM("PUBLIC KEY", signer.Certificate.RawSubjectPublicKeyInfo),
		"public key in DER":       string(signer.Certificate.RawSubjectPublicKeyInfo),
		"PKCS #1":                 PEM("RSA PUBLIC KEY", x509.MarshalPKCS1PublicKey(&rsaKey.PublicKey)),
		"PKCS #1 mislabelled":     PEM("PUBLIC KEY", x509.MarshalPKCS1PublicKey(&rsaKey.PublicKey)),
		"no NULL, and no sign": PEM("PUBLIC KEY",
			encode(tagSequence, encode(tagSequence, encode(tagOID, oidRSA)), encode(tagBitString, []byte{0}, unsignedModulus))),
	} {
		t.Run(name, func(t *testing.T) {
			keys, err := ReadKeys(strings.NewReader(file))
			OK(t, err)
			Equal(t, len(keys), 1)
			Equal(t, keys[0].Is(rsaKey.Public()), true)
		})
	}
	Equal(t, len(Must(ReadKeys(strings.NewReader(text+Certify("second", newKey(), nil).CertificatePEM())))), 2)
}

func TestFingerprintIsOpenSSLs(t *testing.T) {
	text := Certify("signer", newKey(), nil).CertificatePEM()
	_, want, _ := strings.Cut(Run(t, text, "openssl", "x509", "-noout", "-fingerprint", "-sha256"), "=")
	key := Must(ReadKeys(strings.NewReader(text)))[0]
	Equal(t, key.Fingerprint+"\n", strings.ReplaceAll(want, ":", ""))
	Equal(t, key.Subject, "CN=signer")
}

func TestFilesThatAreRefused(t *testing.T) {
	signer := Certify("signer", rsaKey, nil)
	text := signer.CertificatePEM()
	for _, c := range [][2]string{
		{"", "no key or certificate"},
		{"hello", "no key or certificate"},
		{signer.KeyPEM(), "no certificate or public key"},
		{text + text[:200], "block number 2 is damaged"},
		{strings.Replace(text, "\nM", "\n!", 1) + text, "block number 1 is damaged"},
		{text + PEM("CERTIFICATE", []byte("x")), "block number 2: it is not an X.509"},
		{PEM("CERTIFICATE REQUEST", signer.Certificate.Raw), "is no certificate"},
		{PEM("PKCS7", nil), "openssl pkcs7"},
		{"-----BEGIN PGP PUBLIC KEY BLOCK-----\n", "OpenPGP"},
		{Certify("small", Must(ecdsa.GenerateKey(elliptic.P224(), rand.Reader)), nil).CertificatePEM(), "P-224"},
		{string(encode(tagSequence, encode(tagInteger, rsaKey.N.Bytes()[:64]), encode(tagInteger, []byte{3}))), "512 bits"},
		{string(encode(tagSequence, encode(tagInteger, rsaKey.N.Bytes()), encode(tagInteger, []byte{1}))), "exponent"},
	} {
		_, err := ReadKeys(strings.NewReader(c[0]))
		Fails(t, err, nil, c[1])
	}
}

func TestPrivateKeys(t *testing.T) {
	passphrase := func(text string) func() ([]byte, error) { return func() ([]byte, error) { return []byte(text), nil } }
	for _, key := range []crypto.Signer{rsaKey, newKey()} {
		identity := Certify("signer", key, nil)
		for _, arguments := range []string{
			"pkey", "pkey -traditional", "pkey -outform DER", "pkcs8 -topk8 -nocrypt -outform DER",
			"pkey -aes256 -passout pass:sesame", "pkey -traditional -aes128 -passout pass:sesame", "pkey -des3 -passout pass:sesame",
			"pkcs8 -topk8 -outform DER -passout pass:sesame",
		} {
			file := Run(t, identity.KeyPEM(), "openssl", strings.Fields(arguments)...)
			Equal(t, IsKeyFile([]byte(file)), true)
			read, err := ReadPrivateKey(strings.NewReader(file), passphrase("sesame"))
			OK(t, err)
			Equal(t, Must(NewKey(read.Public())).Is(key.Public()), true)
			if strings.Contains(arguments, "sesame") {
				_, err = ReadPrivateKey(strings.NewReader(file), passphrase("wrong"))
				Fails(t, err, errStaysLocked, "")
				_, err = ReadPrivateKey(strings.NewReader(file), nil)
				Fails(t, err, nil, "no passphrase")
			}
		}
		_, err := ReadPrivateKey(strings.NewReader(identity.CertificatePEM()), nil)
		Fails(t, err, nil, "no private key")
		_, err = ReadPrivateKey(strings.NewReader(identity.KeyPEM()+identity.KeyPEM()), nil)
		Fails(t, err, nil, "more than one")
	}
}

func TestChains(t *testing.T) {
	root := Certify("root", newKey(), nil)
	middle := Certify("middle", newKey(), root)
	var authorities Authorities
	_, err := authorities.Vouch(root.Certificate.Raw, nil)
	Fails(t, err, nil, "no authority")
	OK(t, authorities.Add(strings.NewReader(Certify("other", newKey(), nil).CertificatePEM()+root.CertificatePEM())))

	vouch := func(issuer *Identity, changes ...func(*x509.Certificate)) (string, error) {
		intermediates := authorities.Intermediates([][]byte{[]byte("junk"), issuer.Certificate.Raw})
		return authorities.Vouch(Certify("signer", newKey(), issuer, changes...).Certificate.Raw, intermediates)
	}
	expired := func(c *x509.Certificate) { c.NotAfter = time.Now().AddDate(-1, 0, 0) }
	Equal(t, Must(vouch(middle)), "")
	Equal(t, Must(vouch(middle, func(c *x509.Certificate) { c.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageEmailProtection} })), "")
	Equal(t, Must(vouch(Certify("weak", Must(rsa.GenerateKey(rand.Reader, 1024)), root))), "RSA of 1024 bits in the chain")

	_, err = vouch(middle, expired)
	Fails(t, err, ErrNotValid, "expired")
	_, err = vouch(middle, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageKeyEncipherment })
	Fails(t, err, ErrNotValid, "key usage")
	allowsNothing := pkix.Extension{Id: oidKeyUsage, Value: []byte{tagBitString, 1, 0}}
	_, err = vouch(middle, func(c *x509.Certificate) { c.ExtraExtensions = []pkix.Extension{allowsNothing} })
	Fails(t, err, ErrNotValid, "key usage")
	for _, issuer := range []*Identity{
		Certify("root", newKey(), nil),
		Certify("expired", newKey(), root, expired),
		Certify("no authority", newKey(), root, func(c *x509.Certificate) { c.IsCA = false }),
	} {
		_, err = vouch(issuer)
		Fails(t, err, nil, "no valid chain")
	}
	_, err = vouch(middle, func(c *x509.Certificate) { c.SignatureAlgorithm = x509.ECDSAWithSHA1 })
	Fails(t, err, nil, "insecure algorithm")

	Fails(t, authorities.Add(strings.NewReader(root.KeyPEM())), errNoCertificate, "")
	Fails(t, authorities.Add(strings.NewReader(PEM("TRUSTED CERTIFICATE", append(slices.Clip(root.Certificate.Raw), tagSequence, 0)))), nil, "trust settings")
}

func TestOnlyDescendantsOfAnAuthorityAreIntermediates(t *testing.T) {
	root := Certify("root", newKey(), nil)
	upper := Certify("upper", newKey(), root)
	lower := Certify("lower", newKey(), upper)
	member := Certify("member", newKey(), lower, func(c *x509.Certificate) { c.IsCA = false })
	impostor := Certify("root", newKey(), nil)
	var authorities Authorities
	OK(t, authorities.Add(strings.NewReader(root.CertificatePEM())))

	var offered [][]byte
	for _, identity := range []*Identity{impostor, Certify("upper", newKey(), impostor), Certify("guest", newKey(), member), member, lower, upper} {
		offered = append(offered, identity.Certificate.Raw)
	}
	wanted := x509.NewCertPool()
	wanted.AppendCertsFromPEM([]byte(member.CertificatePEM() + lower.CertificatePEM() + upper.CertificatePEM()))
	Equal(t, authorities.Intermediates(offered).Equal(wanted), true)
	Equal(t, Must(authorities.Vouch(member.Certificate.Raw, authorities.Intermediates(offered))), "")
}

func TestChainWithNegativeSerials(t *testing.T) {
	dir := t.TempDir()
	Run(t, "", "sh", "-ec", `cd "$0"
		new="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -set_serial -5"
		openssl req -x509 $new -subj /CN=root -keyout root.key -out root.pem
		openssl req -x509 $new -subj /CN=signer -keyout signer.key -CA root.pem -CAkey root.key -outform DER -out signer.der`, dir)
	signer := []byte(ReadFile(dir + "/signer.der"))
	_, err := x509.ParseCertificate(signer)
	Fails(t, err, nil, "negative serial")

	var authorities Authorities
	OK(t, authorities.Add(strings.NewReader(ReadFile(dir+"/root.pem"))))
	Equal(t, Must(authorities.Vouch(signer, nil)), "")
	Must(fieldsOf(signer)).serial.content[0]--
	_, err = authorities.Vouch(signer, nil)
	Fails(t, err, nil, "no valid chain")
}

func FuzzFiles(f *testing.F) {
	identity := Certify("signer", rsaKey, nil)
	f.Add(identity.Certificate.Raw)
	f.Add(identity.Certificate.RawSubjectPublicKeyInfo)
	f.Add([]byte(Certify("signer", newKey(), nil).CertificatePEM()))
	f.Fuzz(func(t *testing.T, file []byte) {
		_ = new(Authorities).Add(bytes.NewReader(file))
		_, _ = ReadPrivateKey(bytes.NewReader(file), nil)
		key, err := ParseCertificate(file)
		if strict, strictErr := x509.ParseCertificate(file); err == nil && strictErr == nil && !key.Is(strict.PublicKey) {
			t.Fatal("crypto/x509 finds another key")
		}
	})
}
