package signature

import (
	"bytes"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"slices"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
	"golang.org/x/crypto/cryptobyte"
	"golang.org/x/crypto/ripemd160" //nolint:staticcheck // It only tells which key an old revocation is about.
)

// The types of signature subpackets, from RFC 9580, section 5.2.3.7.
const (
	subpacketCreationTime      = 2
	subpacketKeyLifetime       = 9
	subpacketRevocationKey     = 12
	subpacketIssuerKeyID       = 16
	subpacketIssuerFingerprint = 33
)

var hashesByID = map[byte]func() hash.Hash{
	md5HashID: md5.New, 2: sha1.New, ripemd160HashID: ripemd160.New,
	8: sha256.New, 9: sha512.New384, 10: sha512.New, 11: sha256.New224,
	12: func() hash.Hash { return sha3.New256() }, 14: func() hash.Hash { return sha3.New512() },
}

// A keySignature is a signature in a keyring: a revocation, a self-signature,
// or someone else's certification. Its fields are read without the library, so
// that they are known even where the library refuses the packet.
type keySignature struct {
	packet      *packet.OpaquePacket
	standsUnder subject // what it follows in its file, which it need not be about

	kind        packet.SignatureType
	issuer      uint64 // a key ID, or 0 if it names none
	created     time.Time
	keyLifetime uint32   // in seconds from the key's creation, or 0 for ever
	revokers    []uint64 // the IDs of other keys that the issuer allows to revoke it

	// The signed hash is of the salt, the subject and the trailer. The packet
	// repeats the first two bytes of that hash.
	hashID                   byte
	salt, trailer, hashStart []byte
}

func readKeySignature(p *packet.OpaquePacket) (*keySignature, error) {
	s := &keySignature{packet: p}
	if !s.readVersion3() && !s.readVersion4To6() {
		return nil, errors.New("a signature cannot be read, and it may be a revocation")
	}
	if !s.isRevocation() {
		return s, nil
	}
	// A revocation that the library does not support still applies, if it is known whose it is.
	if _, err := p.Parse(); err != nil && (!isUnsupported(err) || s.issuer == 0) {
		return nil, fmt.Errorf("a revocation cannot be read: %w", err)
	}
	return s, nil
}

func (s *keySignature) readVersion3() bool {
	data := s.packet.Contents
	if len(data) < 19 || data[0] != 2 && data[0] != 3 || data[1] != 5 {
		return false
	}
	s.kind, s.created = packet.SignatureType(data[2]), time.Unix(int64(binary.BigEndian.Uint32(data[3:])), 0)
	s.issuer = binary.BigEndian.Uint64(data[7:])
	s.hashID, s.trailer, s.hashStart = data[16], data[2:7], data[17:19]
	return true
}

func (s *keySignature) readVersion4To6() bool {
	data := cryptobyte.String(s.packet.Contents)
	var head, hashed, unhashed []byte
	if !data.ReadBytes(&head, 4) || head[0] < 4 || head[0] > 6 {
		return false
	}
	version := head[0]
	readArea := func(area *[]byte) bool {
		if version < 6 {
			return data.ReadUint16LengthPrefixed((*cryptobyte.String)(area))
		}
		var length uint32
		return data.ReadUint32(&length) && data.ReadBytes(area, int(length))
	}
	if !readArea(&hashed) {
		return false
	}
	signed := s.packet.Contents[:len(s.packet.Contents)-len(data)]
	if !readArea(&unhashed) || !data.ReadBytes(&s.hashStart, 2) {
		return false
	}
	if version == 6 && !data.ReadUint8LengthPrefixed((*cryptobyte.String)(&s.salt)) {
		return false
	}
	s.kind, s.hashID = packet.SignatureType(head[1]), head[3]
	s.trailer = binary.BigEndian.AppendUint32(slices.Concat(signed, []byte{version, 0xFF}), uint32(len(signed)))
	s.readSubpackets(unhashed, false)
	s.readSubpackets(hashed, true) // last, so that an issuer that is signed prevails
	return true
}

func (s *keySignature) readSubpackets(area []byte, isHashed bool) {
	// Damage here also makes the library refuse the signature, which is dealt with there.
	subpackets, _ := packet.OpaqueSubpackets(area)
	for _, sub := range subpackets {
		const criticalBit = 0x80
		switch kind, value := sub.SubType&^criticalBit, sub.Contents; {
		case kind == subpacketIssuerKeyID && len(value) == 8:
			s.issuer = binary.BigEndian.Uint64(value)
		case kind == subpacketIssuerFingerprint && len(value) > 20:
			s.issuer = keyIDOf(value[1:])
		case !isHashed: // anyone can add the others there
		case kind == subpacketCreationTime && len(value) == 4:
			s.created = time.Unix(int64(binary.BigEndian.Uint32(value)), 0)
		case kind == subpacketKeyLifetime && len(value) == 4:
			s.keyLifetime = binary.BigEndian.Uint32(value)
		case kind == subpacketRevocationKey && len(value) > 21:
			s.revokers = append(s.revokers, keyIDOf(value[2:]))
		}
	}
}

// keyIDOf returns the end of a version 4 fingerprint, or the start of a later one.
func keyIDOf(fingerprint []byte) uint64 {
	if len(fingerprint) == sha1.Size {
		return binary.BigEndian.Uint64(fingerprint[sha1.Size-8:])
	}
	return binary.BigEndian.Uint64(fingerprint)
}

func (s *keySignature) isRevocation() bool {
	return s.kind == packet.SigTypeKeyRevocation || s.kind == packet.SigTypeSubkeyRevocation || s.kind == packet.SigTypeCertificationRevocation
}

// parsed returns nil if the library cannot read the signature.
func (s *keySignature) parsed() *packet.Signature {
	parsed, _ := s.packet.Parse()
	sig, _ := parsed.(*packet.Signature)
	return sig
}

// hashFits reports whether the hash of a subject starts as the signature says.
// That shows what the signature is about, but not who made it.
func (s *keySignature) hashFits(about subject) bool {
	newHash, known := hashesByID[s.hashID]
	if !known {
		return false
	}
	h := newHash()
	h.Write(slices.Concat(s.salt, []byte(about), s.trailer))
	return bytes.HasPrefix(h.Sum(nil), s.hashStart)
}

// mayBeAbout is the best guess that can be made without checking the signature.
func (s *keySignature) mayBeAbout(about subject) bool {
	return s.standsUnder == about || s.hashFits(about)
}

// isGenuine reports whether signer made sig, and made it about this subject.
func isGenuine(sig *packet.Signature, signer *key, about subject) bool {
	h, err := sig.PrepareVerify()
	if err != nil {
		return false
	}
	h.Write([]byte(about))
	return signer.public.VerifySignature(h, sig) == nil
}
