package signature

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
	openpgp "github.com/ProtonMail/go-crypto/openpgp/v2"
)

// maxKeyFile is far above any keyring, and stops the reading of a device.
const maxKeyFile = 256 << 20

// A Keyring holds the OpenPGP public keys whose signatures count. Its zero
// value is empty. Several goroutines may use one at once.
type Keyring struct {
	mutex       sync.Mutex // the library notes in a key what it has checked
	byKeyID     map[uint64][]openpgp.Key
	revocations []*packet.Signature // of primary keys, wherever they stood
}

// ReadKeyring returns a keyring with the keys in r, as [Keyring.Add] reads them.
func ReadKeyring(r io.Reader) (*Keyring, error) {
	k := new(Keyring)
	if err := k.Add(r); err != nil {
		return nil, err
	}
	return k, nil
}

// Add reads keys as gpg exports them: armored or binary, one or several joined
// end to end. A revocation certificate applies to its key, whenever that is added.
func (k *Keyring) Add(r io.Reader) error {
	entities, revocations, err := readKeys(r)
	if err != nil {
		return err
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.byKeyID == nil {
		k.byKeyID = map[uint64][]openpgp.Key{}
	}
	for _, key := range entities.KeysById(0) {
		k.byKeyID[key.PublicKey.KeyId] = append(k.byKeyID[key.PublicKey.KeyId], key)
	}
	k.revocations = append(k.revocations, revocations...)
	return nil
}

var errNoKey = errors.New("this holds no OpenPGP key; gpg --export writes a public one, and gpg --export-secret-keys a secret one")

// readKeys returns at least one key or revocation.
func readKeys(r io.Reader) (entities openpgp.EntityList, revocations []*packet.Signature, err error) {
	data, err := io.ReadAll(io.LimitReader(r, maxKeyFile))
	if err != nil {
		return nil, nil, err
	}
	if len(data) >= 12 && string(data[8:12]) == "KBXf" {
		return nil, nil, errors.New("this is a GnuPG keybox; export its keys with: gpg --no-default-keyring --keyring ./FILE.kbx --export > keys.pgp")
	}
	packets, err := keyPackets(data)
	if err != nil {
		return nil, nil, fmt.Errorf("the OpenPGP key data is damaged: %w", err)
	}
	// The library wants a revocation right after its key, and a lone certificate is not.
	var keys bytes.Buffer
	for _, p := range packets {
		if sig, ok := parseKeyRevocation(p); ok {
			revocations = append(revocations, sig)
		} else if err := p.Serialize(&keys); err != nil {
			return nil, nil, err
		}
	}
	if entities, err = openpgp.ReadKeyRing(&keys); err != nil {
		return nil, nil, fmt.Errorf("reading an OpenPGP key: %w", err)
	}
	if len(entities)+len(revocations) == 0 {
		return nil, nil, errNoKey
	}
	return entities, revocations, nil
}

func parseKeyRevocation(p *packet.OpaquePacket) (*packet.Signature, bool) {
	if p.Tag != signaturePacketTag || len(p.Contents) < 2 || packet.SignatureType(p.Contents[1]) != packet.SigTypeKeyRevocation {
		return nil, false
	}
	parsed, err := p.Parse()
	sig, ok := parsed.(*packet.Signature)
	return sig, ok && err == nil
}

// keyPackets reads any mixture of binary packets and armor, with text before each block.
func keyPackets(data []byte) (packets []*packet.OpaquePacket, err error) {
	for data = bytes.TrimPrefix(data, []byte("\uFEFF")); len(data) > 0; {
		if isKeyPacket(data[0]) {
			rest := bytes.NewReader(data)
			p, err := packet.NewOpaqueReader(rest).Next()
			if err != nil {
				return nil, err
			}
			packets, data = append(packets, p), data[len(data)-rest.Len():]
			continue
		}
		var binary []byte
		if binary, data, err = cutArmor(data); err != nil {
			return nil, err
		}
		for r := packet.NewOpaqueReader(bytes.NewReader(binary)); ; {
			p, err := r.Next()
			if err == io.EOF {
				break
			} else if err != nil {
				return nil, err
			}
			packets = append(packets, p)
		}
	}
	return packets, nil
}

// isKeyPacket reports whether a packet of a key may begin with this byte.
func isKeyPacket(first byte) bool {
	tag := first & 0x3F
	if first&0x40 == 0 { // the old format
		tag >>= 2
	}
	return first&0x80 != 0 && slices.Contains([]byte{2, 5, 6, 7, 10, 12, 13, 14, 17, 21}, tag)
}

// cutArmor decodes the next block of armor, if there is one, and returns what follows it.
func cutArmor(data []byte) (binary, rest []byte, err error) {
	start := bytes.Index(data, []byte("-----BEGIN PGP "))
	if start < 0 {
		return nil, nil, nil
	}
	if bytes.HasSuffix(data[:start], []byte("\n:")) { // gpg disarms the revocation certificate that it makes with each key
		return nil, nil, errors.New("the revocation certificate still has the colon before -----BEGIN that keeps it from use")
	}
	_, rest, _ = bytes.Cut(data[start:], []byte("-----END PGP "))
	_, rest, closed := bytes.Cut(rest, []byte("-----"))
	if !closed {
		return nil, nil, errors.New("the armor has no end")
	}
	block, err := armor.Decode(bytes.NewReader(data[start : len(data)-len(rest)]))
	if err != nil {
		return nil, nil, err
	}
	binary, err = io.ReadAll(block.Body)
	return binary, bytes.TrimLeft(rest, xmlSpace), err
}
