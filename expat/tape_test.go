package expat_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xoxa-xml/xoxa/expat"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// The tape says what the handlers were told, wherever a tape or a chunk ends.
func FuzzTape(f *testing.F) {
	SeedWithDocuments(func(document string) { f.Add(document, uint16(4050), uint8(7)) })
	f.Add(SeedDocuments[2], uint16(32700), uint8(200))
	f.Fuzz(func(t *testing.T, document string, padding uint16, chunkSize uint8) {
		var recorded, handled strings.Builder
		p := expat.New("", nil, func(rest []byte) expat.Drained {
			Equal(t, cap(rest)-len(rest), tape.Slack)
			for r := new(tape.Record); len(rest) > 0; {
				switch rest = r.Read(rest); r.Kind {
				case tape.Text:
					recorded.Write(r.Fields[0])
				case tape.PlainStart, tape.QualifiedStart, tape.End, tape.Instruction, tape.Comment:
					fmt.Fprintf(&recorded, "%q", r.Fields)
				}
			}
			return expat.TapeRead
		})
		defer p.Free()
		p.Record(tape.Verbatim, math.MaxInt)
		note := func(fields ...string) { fmt.Fprintf(&handled, "%q", fields) }
		p.SetHandlers(func(h *expat.Handlers) {
			h.Text = func(text []byte) { handled.Write(text) }
			h.EndElement = func(string) { note() }
			h.Instruction = func(target, data string) { note(target, data) }
			h.Comment = func(text string) { note(text) }
			h.StartElement = func(name string, attrs []expat.Attr) {
				fields := []string{name}
				for _, a := range attrs {
					fields = append(fields, a.Name, a.Value)
				}
				note(fields...)
			}
		})
		ok := true // the events before a fault count too
		parse := func(chunk []byte, final bool) {
			ok = ok && p.ParseBuffer(copy(p.Buffer(len(chunk)), chunk), final) == expat.OK
		}
		if !strings.HasPrefix(document, "<?xml") {
			parse([]byte("<!--"+strings.Repeat("x", int(padding))+"-->"), false)
		}
		for chunk := range slices.Chunk([]byte(document), 1+int(chunkSize)) {
			parse(chunk, false)
		}
		parse(nil, true)
		p.Flush()
		Equal(t, recorded.String(), handled.String())
	})
}
