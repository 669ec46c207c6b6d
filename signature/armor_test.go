package signature

import (
	"encoding/base64"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestArmorHeadersAreNotData(t *testing.T) {
	GPGHome(t)
	key := generate(t, "a", "ed25519", "sign")
	keys := keyringOf(exported(t, key))
	// Markers pad this signature to whole groups of base64, so that other data could follow it.
	other := gpg(t, "other bytes", "--detach-sign")
	for len(other)%3 != 0 {
		other += "\xCA\x03PGP"
	}
	other = base64.StdEncoding.EncodeToString([]byte(other))

	for _, comment := range []string{"Made in Taiwan", "iwa", "wait  with it", "x=abcd", "https://example.org/wiki", other} {
		armor := gpg(t, feedForm(), "--armor", "--emit-version", "--comment", comment, "--detach-sign")
		layouts := []string{"\n", "\r\n", "\n\t  ", " "}
		if comment != other { // without any white space, nothing tells a whole signature in a header from data
			layouts = append(layouts, "")
		}
		for _, lineEnd := range layouts {
			changed := strings.ReplaceAll(armor, "\n", lineEnd)
			Equal(t, len(passes(t, embedded(changed), keys).Signatures), 1)
			Equal(t, len(passes(t, feed, keys, WithDetached([]byte(changed+changed))).Signatures), 2)
		}
	}
	const end = "-----END PGP SIGNATURE-----"
	passes(t, embedded(gpg(t, feedForm(), "--armor", "--comment", end, "--detach-sign")), keys)

	good := base64.StdEncoding.EncodeToString([]byte(gpg(t, feedForm(), "--detach-sign")))
	isRefused(t, embedded("-----BEGIN PGP SIGNATURE-----\nComment: "+good+"\n\n"+end), ReasonRejected, "malformed", keys)
}

func TestMarkerPacketsAreSkipped(t *testing.T) {
	GPGHome(t)
	keys := keyringOf(exported(t, generate(t, "a", "ed25519", "sign")))
	good := gpg(t, feedForm(), "--detach-sign")
	for _, marker := range []string{"\xCA\x03PGP", "\xA8\x03PGP"} {
		for _, marked := range []string{marker + good, good + marker} {
			gpg(t, feedForm(), "--verify", WriteFile(t, t.TempDir()+"/signature", marked), "-")
			Equal(t, len(passes(t, feed, keys, WithDetached([]byte(marked))).Signatures), 1)
			armor := Must(armorSignature([]byte(marked)))
			passes(t, embedded(armor), keys)
			passes(t, embedded(strings.ReplaceAll(strings.Replace(armor, "\n", "Comment: x", 1), "\n", "")), keys)
		}
		isRefused(t, feed, ReasonRejected, "malformed", keys, WithDetached([]byte(marker)))
	}
}
