package signature

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/ProtonMail/go-crypto/openpgp/packet"
)

// This file finds the packets in a key file, which may mix binary packets,
// armor and text. The library's armor reader is not used, because it passes
// over a block that it cannot read, and over whatever follows a checksum.

const (
	armorBegin = "-----BEGIN PGP "
	armorEnd   = "-----END PGP "
	armorRule  = "-----"
)

var (
	// strayArmorEnd matches the last line of armor, even if an editor has replaced its hyphens.
	strayArmorEnd = regexp.MustCompile(`END PGP [A-Z]{2}`)
	// base64Line matches a line of armor's body, which is rarely shorter than 60 characters.
	base64Line = regexp.MustCompile(`^[A-Za-z0-9+/]{60,}=*\s*$`)
)

// keyPackets returns all packets in data. It skips only white space and plain text.
func keyPackets(data []byte) (packets []*packet.OpaquePacket, err error) {
	for rest := data; ; {
		if rest = bytes.TrimLeft(rest, xmlSpace+"\uFEFF"); len(rest) == 0 {
			return packets, nil
		}
		offset := len(data) - len(rest)
		var found []*packet.OpaquePacket
		if found, rest, err = cutKeyData(rest); err != nil {
			return nil, fmt.Errorf("at byte %d, %w", offset, err)
		}
		packets = append(packets, found...)
	}
}

// cutKeyData reads a block of armor, a line of text, or one binary packet.
func cutKeyData(data []byte) (packets []*packet.OpaquePacket, rest []byte, err error) {
	if bytes.HasPrefix(data, []byte(armorBegin)) {
		binary, rest, err := cutArmor(data)
		if err != nil {
			return nil, nil, err
		}
		packets, err = splitPackets(binary)
		return packets, rest, err
	}
	line, isText := leadingText(data)
	if !isText {
		p, rest, err := cutPacket(data)
		return []*packet.OpaquePacket{p}, rest, err
	}
	text, _, hasArmor := bytes.Cut(line, []byte(armorBegin))
	switch {
	case hasArmor && string(text) == ":":
		// gpg writes a revocation certificate with each new key, and disarms it in this way.
		return nil, nil, errors.New("the revocation certificate still has the colon before -----BEGIN that keeps it from use")
	case strayArmorEnd.Match(text):
		return nil, nil, errors.New("armor ends that did not begin")
	case isBareArmor(text):
		return nil, nil, errors.New("a key or signature in base64 lacks its -----BEGIN line, so the armor did not begin")
	}
	return nil, data[len(text):], nil
}

// isBareArmor reports whether a line is the start of a key or signature in base64.
func isBareArmor(line []byte) bool {
	if !base64Line.Match(line) {
		return false
	}
	// The packet's version follows a header of two to six bytes.
	start, _ := base64.StdEncoding.AppendDecode(nil, line[:12]) // The pattern allows only base64.
	hasVersion := slices.ContainsFunc(start[2:7], func(b byte) bool { return b >= 2 && b <= 6 })
	return hasVersion && beginsPacket(start[0], tagSignature, tagPublicKey)
}

// leadingText returns the first line of data, if that is text. A key or a
// signature never passes for text, since its version number is a control
// character, and a line feed in its length is not valid UTF-8 in that place.
func leadingText(data []byte) (line []byte, isText bool) {
	end := 0
	for end < len(data) && isTextByte(data[end]) {
		end++
	}
	line = data[:end]
	isWholeLine := end == len(data) || data[end] == '\n'
	// A line that cannot be a part of a key may be in any 8-bit encoding.
	mayBePacket := beginsPacket(data[0], tagSignature, tagSecretKey, tagPublicKey, tagSecretSubkey, tagMarker,
		tagTrust, tagUserID, tagPublicSubkey, tagUserAttribute, tagPadding)
	return line, isWholeLine && (!mayBePacket || utf8.Valid(line))
}

// isTextByte allows the control characters that text files have: white space,
// the Ctrl-Z that ends a DOS file, and the escape that starts a colour.
func isTextByte(b byte) bool {
	return b >= ' ' || b == '\t' || b == '\v' || b == '\f' || b == '\r' || b == 0x1A || b == 0x1B
}

// cutArmor decodes the block of armor at the start of data, and returns what
// follows it. It ignores the checksum, as RFC 9580 asks.
func cutArmor(data []byte) (binary, rest []byte, err error) {
	first, rest, _ := bytes.Cut(data, []byte("\n"))
	if !bytes.HasSuffix(bytes.TrimSpace(first), []byte(armorRule)) || bytes.Contains(first, []byte(armorEnd)) {
		return nil, nil, errors.New("the armor has lost its line breaks")
	}
	var encoded []byte
	for inHeaders := true; len(rest) > 0; {
		line, next, _ := bytes.Cut(rest, []byte("\n"))
		switch line = bytes.TrimSpace(line); {
		case bytes.HasPrefix(line, []byte(armorEnd)):
			// The next file may have been joined to this line.
			_, label, _ := bytes.Cut(rest, []byte(armorEnd))
			label, rest, closed := bytes.Cut(label, []byte(armorRule))
			if !closed || bytes.ContainsAny(label, "\n\x00") {
				return nil, nil, errors.New("the armor's last line is cut short")
			}
			if binary, err = base64.StdEncoding.AppendDecode(nil, encoded); err != nil {
				return nil, nil, errors.New("the armor holds something that is not base64")
			}
			return binary, rest, nil
		case inHeaders && bytes.Contains(line, []byte(":")):
		case len(line) == len("=abcd") && line[0] == '=':
		default:
			inHeaders = false
			encoded = append(encoded, line...)
		}
		rest = next
	}
	return nil, nil, errors.New("the armor has no end")
}
