package charset

import (
	"bytes"
	"io"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// replaceAndAppend does what signing does: it puts <?new?> in place of <?old?>, and <?end?> at the end.
func replaceAndAppend(t *testing.T, label, document string) string {
	c, _ := Lookup(label)
	offset := int64(bytes.Index(decodeAll(document, label), []byte("<?old?>")))
	var out bytes.Buffer
	cursor := c.NewCursor(strings.NewReader(document))
	OK(t, cursor.CopyTo(&out, offset))
	Equal(t, Must(cursor.NextByte(&out)), '<')
	OK(t, cursor.CopyTo(io.Discard, offset+int64(len("<?old?>"))))
	out.Write(Must(c.Encode("<?new?>")))
	OK(t, cursor.CopyRest(&out))
	out.Write(Must(c.Encode("<?end?>")))
	return out.String()
}

func TestSplicingInEveryShiftState(t *testing.T) {
	const label = "ISO-2022-JP"
	markupStates := []string{"", "\x1B(B", "\x1B(J", "\x1B$B0!\x1B(J"}
	for _, before := range markupStates {
		for _, inside := range []string{"", "\x1B(B", "\x1B(J"} {
			for _, last := range jisEscapes {
				document := `<a>\` + before + "<?ol" + inside + `d?>\~</a>` + string(last.sequence) + "\n"
				want := strings.Replace(string(decodeAll(document, label)), "old", "new", 1) + "<?end?>"
				spliced := replaceAndAppend(t, label, document)
				Equal(t, string(decodeAll(spliced, label)), want)
				Equal(t, Run(t, spliced, "iconv", "-f", "ISO-2022-JP-2", "-t", "UTF-8"), want)
				if inside == "" && last.state <= jisRoman { // No escape sequence is needed, so none is added.
					Equal(t, spliced, strings.Replace(document, "old", "new", 1)+"<?end?>")
				}
			}
		}
	}
	Equal(t, replaceAndAppend(t, "HZ-GB-2312", "<a>~{0!~}<?old?></a>~{"), "<a>~{0!~}<?new?></a>~{~}<?end?>")

	c, _ := Lookup(label)
	_, err := c.Encode(`<?p \?>`)
	Fails(t, err, nil, "cannot be inserted")
}
