package signature

import (
	"bytes"
	"errors"
	"slices"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

// The tags of OpenPGP packets, from RFC 9580, section 5.
const (
	tagSignature     = 2
	tagSecretKey     = 5
	tagPublicKey     = 6
	tagSecretSubkey  = 7
	tagMarker        = 10
	tagTrust         = 12
	tagUserID        = 13
	tagPublicSubkey  = 14
	tagUserAttribute = 17
	tagPadding       = 21
	// A reader may skip packets with this tag or a higher one.
	firstOptionalTag = 40
)

// beginsPacket reports whether a packet with one of these tags can have this first byte.
func beginsPacket(first byte, tags ...byte) bool {
	tag := first & 0x3F
	if isOldFormat := first&0x40 == 0; isOldFormat {
		tag >>= 2
	}
	return first&0x80 != 0 && slices.Contains(tags, tag)
}

// cutPacket returns the packet at the start of data, and what follows it.
func cutPacket(data []byte) (p *packet.OpaquePacket, rest []byte, err error) {
	if len(data) < 2 || data[0]&0x80 == 0 {
		return nil, nil, errors.New("these bytes are not an OpenPGP packet")
	}
	// Only messages may leave their length open. A key or signature that did so
	// would swallow the packets after it.
	isNewFormat := data[0]&0x40 != 0
	if isNewFormat && data[1] >= 224 && data[1] < 255 || !isNewFormat && data[0]&3 == 3 {
		return nil, nil, errors.New("a packet does not state its length")
	}
	r := bytes.NewReader(data)
	if p, err = packet.NewOpaqueReader(r).Next(); err != nil {
		return nil, nil, errors.New("a packet is cut short")
	}
	return p, data[len(data)-r.Len():], nil
}

// splitPackets requires data to be whole packets and nothing else.
func splitPackets(data []byte) (packets []*packet.OpaquePacket, err error) {
	for len(data) > 0 {
		var p *packet.OpaquePacket
		if p, data, err = cutPacket(data); err != nil {
			return nil, err
		}
		packets = append(packets, p)
	}
	return packets, nil
}

// isFiller reports whether a packet is of a kind that carries no meaning.
func isFiller(p *packet.OpaquePacket) bool {
	return p.Tag == tagMarker && string(p.Contents) == "PGP" || p.Tag == tagPadding
}
