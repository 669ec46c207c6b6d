package signature

import (
	"bytes"
	"encoding/base64"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

// maxArmorStarts bounds the search for where the armor's headers end.
const maxArmorStarts = 256

const signatureBegin = `(-----BEGIN PGP SIGNATURE-----)`

var (
	// headerLines matches headers, perhaps indented or wrapped, up to the blank line that ends them.
	headerLines = regexp.MustCompile(signatureBegin + `[ \t\r]*\n[^\n]*:[^\n]*\n(?:[ \t\r]*[^\s-][^\n]*\n)*[ \t\r]*\n`)
	// flattenedHeaders matches them after each line feed has become a space, so that two spaces end them.
	flattenedHeaders = regexp.MustCompile(signatureBegin + ` [^\s:]+: (?:[^\s-]\S* )* `)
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

// dearmor reads one or more blocks of armor, even if another tool has changed
// their white space. It ignores the checksum, as RFC 9580 asks.
func dearmor(text string) ([]*packet.OpaquePacket, error) {
	if !strings.Contains(text, ":") { // so there are no headers
		return decodeArmorBlocks(text)
	}
	text = headerLines.ReplaceAllString(text, "$1")
	if signatures, err := decodeArmorBlocks(flattenedHeaders.ReplaceAllString(text, "$1")); err == nil {
		return signatures, nil
	}
	return decodeArmorBlocks(text) // the two spaces may have stood inside a header
}

func decodeArmorBlocks(text string) (signatures []*packet.OpaquePacket, err error) {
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

// decodeArmorBlock takes a block without any white space. If headers are still
// in it, nothing marks their end. The base64 then begins at the first place from
// which all the rest decodes to whole signature packets.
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
		// In base64, a signature packet begins with i or w, and a marker packet with q or y.
		start := strings.IndexAny(block[1:], "iwqy")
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

// splitSignatures requires data to be one or more whole signature packets. It skips markers and padding.
func splitSignatures(data []byte) ([]*packet.OpaquePacket, error) {
	packets, err := splitPackets(data)
	packets = slices.DeleteFunc(packets, isFiller)
	if err != nil || len(packets) == 0 {
		return nil, errNotOpenPGP
	}
	for _, p := range packets {
		if p.Tag != tagSignature || len(p.Contents) < 4 || p.Contents[0] < 2 || p.Contents[0] > 6 {
			return nil, errNotOpenPGP
		}
	}
	return packets, nil
}

// rearmor returns a signer's result as armor without headers. A header could
// hold a quote or ?>, which would break the PI.
func rearmor(content []byte) (string, error) {
	packets, err := readSignatures(content)
	if err != nil {
		return "", err
	}
	var binary bytes.Buffer
	for _, p := range packets {
		if err := p.Serialize(&binary); err != nil {
			return "", err
		}
	}
	return armorSignature(binary.Bytes())
}
