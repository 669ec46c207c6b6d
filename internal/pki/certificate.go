package pki

import (
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

// ReadCertificates returns the certificates of a file, in DER, whatever their keys are.
func ReadCertificates(r io.Reader) (certificates [][]byte, err error) {
	blocks, err := readBlocks(r)
	if err != nil {
		return nil, err
	}
	for i, block := range blocks {
		if block.Type != "" && !isCertificate(block) {
			continue
		}
		fields, err := fieldsOf(block.Bytes)
		if err != nil {
			return nil, inBlock(blocks, i, err)
		}
		certificates = append(certificates, fields.whole.raw)
	}
	if certificates == nil {
		return nil, errNoCertificate
	}
	return certificates, nil
}

var errNoCertificate = errors.New("it holds no certificate")

// certificateFields are the parts of a certificate that Xoxa reads by itself.
type certificateFields struct{ whole, serial, validity, subject, keyInfo value }

func fieldsOf(der []byte) (certificateFields, error) {
	var signed []value
	if parts := sequence(der); len(parts) == 3 {
		signed = sequence(parts[0].raw)
	}
	if len(signed) > 0 && signed[0].tag == tagVersion {
		signed = signed[1:]
	}
	if len(signed) < 6 || signed[0].tag != tagInteger {
		return certificateFields{}, errors.New("it is not an X.509 certificate")
	}
	whole, _, _ := nextValue(der)
	return certificateFields{whole, signed[0], signed[3], signed[4], signed[5]}, nil
}

// ParseCertificate reads a certificate that is trusted for its key alone. So only
// the key must be sound, and not the serial number, names, dates or extensions.
func ParseCertificate(der []byte) (Key, error) {
	fields, err := fieldsOf(der)
	if err != nil {
		return Key{}, err
	}
	key := Key{Certificate: fields.whole.raw, Fingerprint: fingerprint(fields.whole.raw), Subject: nameOf(fields.subject.raw)}
	if dates := sequence(fields.validity.raw); len(dates) == 2 {
		key.NotBefore, key.NotAfter = timeOf(dates[0]), timeOf(dates[1])
	}
	if key.Public, err = parseKeyInfo(fields.keyInfo.raw); err != nil {
		return Key{}, err
	}
	return key, checkUsable(key.Public)
}

func timeOf(date value) (t time.Time) {
	if _, err := asn1.Unmarshal(date.raw, &t); err != nil {
		return time.Time{}
	}
	return t
}

// nameOf returns "" for a name that cannot be read.
func nameOf(der []byte) string {
	var parts pkix.RDNSequence
	if _, err := asn1.Unmarshal(der, &parts); err != nil {
		return ""
	}
	return fmt.Sprintf("%.500s", strings.ToValidUTF8(parts.String(), "\uFFFD"))
}
