package unpack

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func read(source io.Reader) (string, error) {
	r := NewReader(source)
	defer r.Close()
	content, err := io.ReadAll(r)
	return string(content), err
}

func records(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "<r id='%d'>%x</r>\n", i, i*i)
	}
	return text.String()
}

// forEachTool gives test a function that compresses with a real program.
func forEachTool(t *testing.T, test func(t *testing.T, pack func(string) string)) {
	for _, tool := range []string{"gzip", "bzip2 -1", "xz -1", "xz -0 -T2 --block-size=300 --check=sha256", "zstd", "pzstd -q"} {
		t.Run(tool, func(t *testing.T) {
			words := strings.Fields(tool)
			test(t, func(text string) string { return Run(t, text, words[0], append(words[1:], "-c")...) })
		})
	}
}

func TestJoinedStreams(t *testing.T) {
	first, second := records(5000), records(3)
	forEachTool(t, func(t *testing.T, pack func(string) string) {
		packed := pack(first) + pack("") + pack(second)
		for _, source := range []io.Reader{Pipe(packed), iotest.OneByteReader(Pipe(packed)), iotest.DataErrReader(Pipe(packed))} {
			Equal(t, Must(read(source)), first+second)
		}
	})
}

func TestEveryCutIsAnError(t *testing.T) {
	const longestMagic = 6
	forEachTool(t, func(t *testing.T, pack func(string) string) {
		stream := pack(records(20))
		packed := stream + stream
		for size := longestMagic; size < len(packed); size++ {
			// A file is whole after a stream, and to zstd also after the skippable frame that pzstd puts first.
			const skippableSize = 12
			if rest := size % len(stream); rest == 0 || stream[0] == 'P' && rest == skippableSize {
				continue
			}
			if _, err := read(Pipe(packed[:size])); err == nil || !strings.Contains(err.Error(), "damaged or cut short") {
				t.Fatalf("cut at %d of %d: got error %v", size, len(packed), err)
			}
		}
	})
}

func TestDamageNeverChangesTheContent(t *testing.T) {
	text := records(20)
	forEachTool(t, func(t *testing.T, pack func(string) string) {
		packed := pack(text)
		for i := 6; i < len(packed); i++ {
			damaged := []byte(packed)
			damaged[i] ^= 0x10
			if content, err := read(Pipe(string(damaged))); err == nil && content != text {
				t.Fatalf("damage at byte %d went unnoticed", i)
			}
		}
		for _, junk := range []string{"x", "<b/>", "<more>text that follows the stream</more>", "\x00\x00\x00\x00x"} {
			_, err := read(Pipe(packed + junk))
			Fails(t, err, nil, "damaged")
		}
	})
}

func TestAFailedReadIsNotCalledDamage(t *testing.T) {
	forEachTool(t, func(t *testing.T, pack func(string) string) {
		packed := pack(records(20))
		for _, size := range []int{0, 1, len(packed) / 2, len(packed)} {
			_, err := read(FailingReader(packed[:size]))
			Equal(t, err, ErrInjected)
		}
	})
}

func TestPadding(t *testing.T) {
	for _, size := range []int{1, 512, 100_000} {
		Equal(t, Must(read(Pipe(Run(t, "<a/>", "gzip")+strings.Repeat("\x00", size)))), "<a/>")
	}
	Equal(t, Must(read(Pipe(Run(t, "<a>", "xz")+"\x00\x00\x00\x00"+Run(t, "</a>", "xz")))), "<a></a>")
}

func TestTheWindowIsBounded(t *testing.T) {
	Equal(t, Must(read(Pipe(Run(t, "<a/>", "xz", "--lzma2=preset=0,dict=128MiB")))), "<a/>")
	Equal(t, Must(read(Pipe(Run(t, "<a/>", "zstd", "--long=27")))), "<a/>")
	_, err := read(Pipe(Run(t, "<a/>", "xz", "--lzma2=preset=0,dict=192MiB")))
	Fails(t, err, errWindow, "xz -dc")
	_, err = read(Pipe(Run(t, "<a/>", "zstd", "--long=28")))
	Fails(t, err, errWindow, "zstd -dc")
}

func TestOtherFilesPassUnchanged(t *testing.T) {
	for _, text := range []string{"", "<", "BZ", "\xFD7zXY", "(a\r\n)a\r\n", records(1000)} {
		Equal(t, Must(read(iotest.OneByteReader(Pipe(text)))), text)
	}
}

func TestCloseEndsTheGoroutine(t *testing.T) {
	member := Run(t, records(1000), "gzip")
	r := NewReader(Repeat(member, 1<<30))
	Must(r.Read(make([]byte, 1)))
	Equal(t, r.Format(), "gzip")
	r.Close()
	r.Wait()
}
