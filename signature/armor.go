package signature

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"strings"

	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

const (
	signaturePacketTag = 2
	// maxArmorStarts bounds the search for where the armor's headers end.
	maxArmorStarts = 64
)

var errNotOpenPGP = errors.New("the content is not an OpenPGP signature")

func armorSignature(packets []byte) (string, error) {
	var text strings.Builder
	w, err := armor.Encode(&text, "PGP SIGNATURE", nil)
	if err != nil {
		return "", err
	}
	_, err = w.Write(packets)
	err = errors.Join(err, w.Close())
	return text.String(), err
}

// readSignatures returns the packets of a signature that is armored or binary.
func readSignatures(data []byte) ([]*packet.OpaquePacket, error) {
	if len(data) > 0 && data[0]&0x80 != 0 && !bytes.HasPrefix(data, []byte("\uFEFF")) {
		return splitSignatures(data)
	}
	return dearmor(strings.TrimPrefix(string(data), "\uFEFF"))
}

// dearmor reads one or more blocks of armor, whatever became of their white
// space. It ignores the checksum, as RFC 9580 asks.
func dearmor(text string) (signatures []*packet.OpaquePacket, err error) {
	text = strings.Join(strings.Fields(text), "")
	for text != "" || len(signatures) == 0 {
		block, opened := strings.CutPrefix(text, "-----BEGINPGPSIGNATURE-----")
		block, rest, closed := strings.Cut(block, "-----ENDPGPSIGNATURE-----")
		if !opened || !closed {
			return nil, errNotOpenPGP
		}
		more, err := decodeArmorBlock(block)
		if err != nil {
			return nil, err
		}
		signatures, text = append(signatures, more...), rest
	}
	return signatures, nil
}

// decodeArmorBlock takes headers, base64 and checksum run together. The base64
// begins where the rest decodes to signature packets, whose first letter is i or w.
func decodeArmorBlock(block string) ([]*packet.OpaquePacket, error) {
	if checksum := len(block) - len("=abcd"); checksum >= 0 && strings.LastIndexByte(block, '=') == checksum {
		block = block[:checksum]
	}
	block = strings.TrimRight(block, "=")
	lastHeader := strings.LastIndexByte(block, ':')
	if lastHeader < 0 {
		return decodeSignatures(block)
	}
	block = block[lastHeader:]
	for range maxArmorStarts {
		start := strings.IndexAny(block[1:], "iw")
		if start < 0 {
			break
		}
		block = block[1+start:]
		if signatures, err := decodeSignatures(block); err == nil {
			return signatures, nil
		}
	}
	return nil, errNotOpenPGP
}

func decodeSignatures(text string) ([]*packet.OpaquePacket, error) {
	data, err := base64.RawStdEncoding.DecodeString(text)
	if err != nil {
		return nil, errNotOpenPGP
	}
	return splitSignatures(data)
}

// splitSignatures requires data to be whole signature packets and nothing else.
func splitSignatures(data []byte) (signatures []*packet.OpaquePacket, err error) {
	for r := packet.NewOpaqueReader(bytes.NewReader(data)); ; {
		p, err := r.Next()
		if err == io.EOF && len(signatures) > 0 {
			return signatures, nil
		}
		if err != nil || p.Tag != signaturePacketTag || len(p.Contents) < 4 || p.Contents[0] < 2 || p.Contents[0] > 6 {
			return nil, errNotOpenPGP
		}
		signatures = append(signatures, p)
	}
}
