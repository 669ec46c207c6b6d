package catalog

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strings"
)

func newQuery(publicID, systemID string) query {
	publicID = normalPublicID(publicID)
	if unwrapped, ok := unwrapURN(publicID); ok {
		publicID = unwrapped
	}
	if unwrapped, ok := unwrapURN(systemID); ok {
		// If the two disagree, the standard lets the public identifier win.
		return query{publicID: cmp.Or(publicID, unwrapped)}
	}
	return query{publicID, normalSystemID(systemID)}
}

// normalPublicID trims white space, and turns each run of it into one space.
func normalPublicID(id string) string {
	return strings.Join(strings.FieldsFunc(id, func(r rune) bool { return strings.ContainsRune(" \t\r\n", r) }), " ")
}

// normalSystemID percent-encodes the bytes that a URI may not hold.
func normalSystemID(id string) string {
	var normal strings.Builder
	for _, b := range []byte(id) {
		if b <= ' ' || b >= 0x7F || strings.IndexByte("\"<>\\^`{|}", b) >= 0 {
			fmt.Fprintf(&normal, "%%%02X", b)
		} else {
			normal.WriteByte(b)
		}
	}
	return normal.String()
}

var urnEscapes = strings.NewReplacer(
	"+", " ", ":", "//", ";", "::",
	"%2B", "+", "%3A", ":", "%2F", "/", "%3B", ";", "%27", "'", "%3F", "?", "%23", "#", "%25", "%",
)

// unwrapURN returns the public identifier that a URN of RFC 3151 stands for.
func unwrapURN(id string) (string, bool) {
	const prefix = "urn:publicid:"
	if len(id) < len(prefix) || !strings.EqualFold(id[:len(prefix)], prefix) {
		return "", false
	}
	return normalPublicID(urnEscapes.Replace(id[len(prefix):])), true
}

var percentSign = regexp.MustCompile(`%([0-9A-Fa-f]{2})?`)

// Join resolves a URI reference against base. It is lenient, as people write file
// names there: a space, or a percent sign that begins no escape, stands for itself.
func Join(base *url.URL, reference string) (*url.URL, error) {
	escaped := percentSign.ReplaceAllStringFunc(normalSystemID(reference), func(found string) string {
		if found == "%" {
			return "%25"
		}
		return found
	})
	joined, err := base.Parse(escaped)
	if err != nil {
		return nil, fmt.Errorf("%q is not a valid URI", reference)
	}
	return joined, nil
}

// FileURL returns the URL of a path.
func FileURL(name string) *url.URL { return &url.URL{Scheme: "file", Path: path.Join("/", name)} }

// IsLocal reports whether a URL names a file on this machine.
func IsLocal(u *url.URL) bool {
	return u.Scheme == "file" && u.Opaque == "" && (u.Host == "" || strings.EqualFold(u.Host, "localhost"))
}

// NameInFS returns a path in the form that an fs.FS takes.
func NameInFS(name string) string { return cmp.Or(path.Join("/", name)[1:], ".") }
