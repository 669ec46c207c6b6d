package hint

import "bytes"

// otherFormats are what people give to an XML tool by mistake, by their first bytes.
var otherFormats = []struct{ magic, hint string }{
	{"PK\x03\x04", zipHint},
	{"PK\x05\x06", zipHint},
	{"bplist", "the input is a binary property list; convert it first, as with: plutil -convert xml1 -o - FILE"},
	{"\x1F\x8B", "the input is compressed with gzip; unpack it first"},
	{"BZh", "the input is compressed with bzip2; unpack it first"},
	{"\xFD7zXZ\x00", "the input is compressed with xz; unpack it first"},
	{"\x28\xB5\x2F\xFD", "the input is compressed with zstd; unpack it first"},
	{"\x04\x22\x4D\x18", "the input is compressed with lz4; unpack it first"},
	{"LZIP", "the input is compressed with lzip; unpack it first"},
	{"\x1F\x9D", "the input is compressed with compress; unpack it first"},
	{"7z\xBC\xAF\x27\x1C", "the input is a 7-Zip archive; unpack it first"},
	{"%PDF-", "the input is a PDF file, and not XML"},
}

const zipHint = "the input is a ZIP archive, as Office, OpenDocument and EPUB files are; " +
	"list its members with unzip -l FILE, and pipe one in with: unzip -p FILE MEMBER"

var (
	startOfJSON   = lazyRegexp(`^\x{FEFF}?\s*(\{\s*["}]|\[\s*([\]\[{"0-9-]|true|false|null))`)
	declaresXML11 = lazyRegexp(`^\x{FEFF}?<\?xml\s+version\s*=\s*["']1\.1["']`)
)

// otherFormat returns the hint for input that is not XML at all, or "".
func otherFormat(head []byte) string {
	for _, format := range otherFormats {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return format.hint
		}
	}
	if startOfJSON().Match(head) {
		return "the input is JSON, and not XML"
	}
	return ""
}
