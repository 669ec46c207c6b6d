package signature

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	pgperrors "github.com/ProtonMail/go-crypto/openpgp/errors"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

// This file sorts the packets of a key file into keys and signatures. The
// library's ReadKeyRing is not used. It silently drops a key that has no user
// ID, a signature that it cannot parse, and a revocation in an unusual place.

// maxKeyFile is far above any keyring, and stops the reading of a device.
const maxKeyFile = 256 << 20

var errNoKey = errors.New("this holds no OpenPGP key; gpg --export writes a public one, and gpg --export-secret-keys a secret one")

// A subject is what a signature in a keyring is about: a primary key, alone or
// with one of its subkeys or user IDs. It holds the bytes that such a signature hashes.
type subject string

// A certificate is a primary key with its subkeys and user IDs.
type certificate struct {
	primary *key
	subkeys []*key
	userIDs []userID
}

// A key is a primary key or a subkey.
type key struct {
	subject     subject
	certificate *certificate
	public      *packet.PublicKey
	secret      *packet.PrivateKey // nil unless the file held it
}

type userID struct {
	subject subject
	name    string
}

// A keyFile is all that one file holds. None of its signatures is checked yet.
type keyFile struct {
	certificates []*certificate
	signatures   []*keySignature

	current     *certificate // nil before the first key, and inside one that is left out
	last        subject      // what the packets just read are about
	unsupported error        // why a key was left out
}

// readKeyFile returns at least one key or revocation.
func readKeyFile(r io.Reader) (*keyFile, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxKeyFile))
	switch {
	case err != nil:
		return nil, err
	case len(data) == maxKeyFile:
		return nil, fmt.Errorf("a key file must be smaller than %d MiB", maxKeyFile>>20)
	case len(data) >= 12 && string(data[8:12]) == "KBXf":
		return nil, errors.New("this is a GnuPG keybox; export its keys with: gpg --no-default-keyring --keyring ./FILE.kbx --export > keys.pgp")
	}
	f := new(keyFile)
	packets, err := keyPackets(data)
	for i := 0; i < len(packets) && err == nil; i++ {
		if err = f.add(packets[i]); err != nil {
			err = fmt.Errorf("in packet %d, %w", i+1, err)
		}
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the OpenPGP key data is damaged: %w", err)
	case len(f.certificates) > 0:
		return f, nil
	case f.unsupported != nil:
		return nil, fmt.Errorf("reading an OpenPGP key: %w", f.unsupported)
	}
	for _, s := range f.signatures {
		if s.isRevocation() {
			return f, nil
		}
	}
	return nil, errNoKey
}

func (f *keyFile) add(p *packet.OpaquePacket) error {
	switch p.Tag {
	case tagPublicKey, tagSecretKey:
		return f.addPrimaryKey(p)
	case tagPublicSubkey, tagSecretSubkey:
		return f.addSubkey(p)
	case tagUserID:
		f.addUserID(string(p.Contents))
	case tagUserAttribute: // a photo
		f.last = ""
	case tagSignature:
		s, err := readKeySignature(p)
		if err != nil {
			return err
		}
		s.standsUnder = f.last
		f.signatures = append(f.signatures, s)
	default:
		if !isFiller(p) && p.Tag != tagTrust && p.Tag < firstOptionalTag {
			return fmt.Errorf("a packet of type %d does not belong among keys", p.Tag)
		}
	}
	return nil
}

func (f *keyFile) addPrimaryKey(p *packet.OpaquePacket) error {
	f.current, f.last = nil, ""
	k, err := f.parseKey(p)
	if k == nil {
		return err
	}
	k.certificate = &certificate{primary: k}
	f.certificates = append(f.certificates, k.certificate)
	f.current, f.last = k.certificate, k.subject
	return nil
}

func (f *keyFile) addSubkey(p *packet.OpaquePacket) error {
	f.last = ""
	if f.current == nil && f.unsupported == nil {
		return errors.New("a subkey comes before any primary key")
	} else if f.current == nil {
		return nil
	}
	k, err := f.parseKey(p)
	if k == nil {
		return err
	}
	k.certificate, k.subject = f.current, f.current.primary.subject+k.subject
	f.current.subkeys = append(f.current.subkeys, k)
	f.last = k.subject
	return nil
}

func (f *keyFile) addUserID(name string) {
	if f.current == nil {
		return
	}
	header := binary.BigEndian.AppendUint32([]byte{0xB4}, uint32(len(name)))
	f.last = f.current.primary.subject + subject(header) + subject(name)
	f.current.userIDs = append(f.current.userIDs, userID{f.last, name})
}

// parseKey returns neither a key nor an error if the version or algorithm is
// unknown. Leaving such a key out is safe, since nothing that it signed can
// count, and one of them must not make the rest of a keyring useless.
func (f *keyFile) parseKey(p *packet.OpaquePacket) (*key, error) {
	parsed, err := p.Parse()
	if isUnsupported(err) {
		f.unsupported = err
		return nil, nil
	}
	k := new(key)
	switch parsed := parsed.(type) {
	case *packet.PublicKey:
		k.public = parsed
	case *packet.PrivateKey:
		k.public = &parsed.PublicKey
		if !parsed.Dummy() {
			k.secret = parsed
		}
	default:
		return nil, fmt.Errorf("a key cannot be read: %w", err)
	}
	var hashed strings.Builder
	if err := k.public.SerializeForHash(&hashed); err != nil {
		return nil, err
	}
	k.subject = subject(hashed.String())
	return k, nil
}

// isUnsupported tells a packet that is too old or too new for the library from a damaged one.
func isUnsupported(err error) bool {
	_, unsupported := errors.AsType[pgperrors.UnsupportedError](err)
	return unsupported
}
