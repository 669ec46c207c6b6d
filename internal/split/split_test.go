package split_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	. "github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/dev/sample"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/split"
	"github.com/xoxa-xml/xoxa/signature"
)

func TestMain(m *testing.M) {
	SeedRapid()
	os.Exit(m.Run())
}

func describe(err error) string {
	if fault, ok := errors.AsType[*Error](err); ok {
		return fmt.Sprintf("%v at byte %d", err, fault.Offset)
	}
	return fmt.Sprint(err)
}

// outcome is all that a user can learn of a document.
func outcome(document string, options ...Option) string {
	var all strings.Builder
	note := func(result string, err error) {
		if err != nil { // how much was written before an error is not promised
			result = describe(err)
		}
		fmt.Fprintln(&all, result)
	}
	var form, esis, signed strings.Builder
	unread := WithUnreadHandler(func(u Unread) { fmt.Fprintln(&all, u, u.Position, u.Offset) })
	err := Normalize(&form, strings.NewReader(document), append(options, unread)...)
	note(form.String(), err)
	err = WriteESIS(&esis, strings.NewReader(document), options...)
	note(esis.String(), err)

	parser := signature.WithParserOptions(options...)
	report, err := signature.Verify(strings.NewReader(document), parser, signature.WithPartial())
	note(string(Must(json.Marshal(report)))+describe(err), nil)
	err = signature.Sign(&signed, strings.NewReader(document), Must(signature.NewDigestSigner(MD5)),
		parser, signature.WithElements("/*/*"), signature.WithReplace(), signature.WithUnreadAllowed())
	note(signed.String(), err)
	return all.String()
}

// isJunkCutShort reports the one error that depends on how Expat's input is cut, with
// one parser too: junk after the root is reported before its end has come (note 33).
func isJunkCutShort(got, want string) bool {
	return strings.Contains(got, CodeJunkAfterDocElement.Error()) && strings.Contains(want, CodeInvalidToken.Error())
}

func equalsOneParser(t T, document string, blockSizes []int, options ...Option) {
	t.Helper()
	var want string
	split.WithOneParser(func() { want = outcome(document, options...) })
	for _, size := range blockSizes {
		split.WithBlocksOf(size, func() {
			if got := outcome(document, options...); got != want && !isJunkCutShort(got, want) {
				t.Fatalf("%q in blocks of %d gives\n%s\nand with one parser\n%s", document, size, got, want)
			}
		})
	}
}

var (
	prologs = []string{
		"", "\uFEFF", "<?xml version='1.1'?>\r\n", "<?xml version='1.0' encoding='latin1'?>", "<!DOCTYPE r SYSTEM 'absent'>",
		"<!DOCTYPE r [<!ATTLIST a k CDATA ' d\n&lt;' t NMTOKENS #IMPLIED><!-- <a> --><!ATTLIST a k CDATA 'later' e (x|y) #FIXED 'x'>]>",
		"<!DOCTYPE r [<!ATTLIST p:b xmlns:p CDATA 'default'><!ATTLIST xoxa.segment q:k CDATA ''><!ELEMENT a (a|b)*><?p?>]>",
		"<!DOCTYPE r SYSTEM 'absent' [<!ATTLIST a k CDATA '&u;'>]>", "<!DOCTYPE r [%p;<!ATTLIST a k CDATA 'ignored'>]>",
		"<!DOCTYPE r [<!ENTITY u '<a>x</a>'>]>",
	}
	elementNames = []string{"a", "a", "a", "b", "é", "p:b", "q:b", "xoxa.segment", strings.Repeat("long", 12)}
	attributes   = []string{
		" k='1'", " t=' x\r\n y '", " p:k='&#10;>'", " q:j=\"'\"", " xml:lang='en'", " xmlns='u'", " xmlns=''", " xmlns:p='v'", " xmlns:q='w'", "\n",
	}
	contents = []string{
		"text", " ", "\n", "\r\n", "\r", "é€😀", "]", "]]", "&amp;", "&#13;", ">", strings.Repeat("words ", 20),
		"<!-- <a> </b> -->", "<!---->", "<![CDATA[<a></b>]]]>", "<![CDATA[]]>", "<![CDATA[-->\r]]>", "<?p <a> ?>",
		"<?signature algorithm='md5' content='00000000000000000000000000000000' target='following::*[1]'?>", "<?signature\n?>",
		"<!--" + strings.Repeat("<x>", 30) + "-->",
	}
	faults = []string{
		"&u;", "&u;", "<a k='&u;'/>", "<", "&", "]]>", "\xFF", "\x00", "\xE2\x82", "&#1;", "</a>", "</r>", "</r><r>", "<a>", "</xoxa.segment>", "<z:a/>",
		"<a k='' k=''/>", "<a k='<'/>", "<?xml version='1.0'?>", "<!DOCTYPE a>", "<![CDATA[", "<!--", "\uFEFF", "<a xmlns:q='v' xmlns:p='v' p:k='' q:k=''/>",
		"<p:b xmlns='a&#10;b'>\n<a/></p:b>", "<a xmlns:q='x y'>\n<a q:CDATA=''/></a>", "<a xmlns:z='x y'/>",
	}
)

// randomDocument is mostly well-formed, and full of what could mislead a cut.
func randomDocument(r *rand.Rand) string {
	pick := func(choices []string) string { return choices[r.IntN(len(choices))] }
	var document strings.Builder
	document.WriteString(pick(prologs) + "<r xmlns:p='p' xmlns:q='q'>")
	var open []string
	faultAt := r.IntN(160)
	for i := 0; i < 80 || len(open) > 0; i++ {
		if i == faultAt {
			document.WriteString(pick(faults))
		}
		switch choice := r.IntN(10); {
		case choice < 3 && i < 80:
			name := pick(elementNames)
			document.WriteString("<" + name)
			for _, a := range r.Perm(len(attributes))[:r.IntN(2)*r.IntN(3)] {
				document.WriteString(attributes[a])
			}
			if r.IntN(3) == 0 {
				document.WriteString("/")
			} else {
				open = append(open, name)
			}
			document.WriteString(">")
		case choice < 5 && len(open) > 0:
			document.WriteString("</" + open[len(open)-1] + pick([]string{">", ">", " \r\n>"}))
			open = open[:len(open)-1]
		default:
			document.WriteString(pick(contents))
		}
	}
	return document.String() + pick([]string{"</r>", "</r>", "</r>\n<!-- <a> --><?p?>\n", "</r>\r\n\r\n<?p?>text <?p?>", "</r><a/><a/>", ""})
}

func TestRandomDocumentsEqualOneParser(t *testing.T) {
	r, total := rand.New(rand.NewPCG(1, 2)), 0
	skipped := split.Skipped(t, func() {
		for range 600 {
			document := randomDocument(r)
			limits := []Limits{{}, {}, {}, {Depth: 3 + r.IntN(8)}, {MarkupSize: 60 + r.IntN(60)}}[r.IntN(5)]
			equalsOneParser(t, document, []int{3 + r.IntN(20), 20 + r.IntN(60), 80 + r.IntN(400)}, WithLimits(limits), WithJobs(r.IntN(3)))
			total += 3 * 4 * len(document)
		}
	})
	if skipped < int64(total)/20 {
		t.Errorf("segments took only %d of %d bytes, so the test shows little", skipped, total)
	}
}

func TestRandomTreesEqualOneParser(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Declared entities would keep the document with one parser.
		document := Denormalized(t, NormalForm(t, Spell(t, DrawElement(t, 4))))
		equalsOneParser(t, document, []int{rapid.IntRange(2, 200).Draw(t, "block size")})
	})
}

func FuzzSegments(f *testing.F) {
	SeedWithDocuments(func(document string) { f.Add(document, uint8(9)) })
	r := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		f.Add(randomDocument(r), uint8(r.Uint32()))
	}
	f.Fuzz(func(t *testing.T, document string, blockSize uint8) {
		if !strings.HasPrefix(document, "<") { // telling JSON or an archive takes a longer first piece
			return
		}
		equalsOneParser(t, document, []int{2 + int(blockSize)})
	})
}

func TestConformanceSuiteInSegments(t *testing.T) {
	for _, c := range ConformanceCases(t) {
		for _, options := range [][]Option{nil, c.WithEntities()} {
			equalsOneParser(t, c.Document, []int{7 + len(c.Document)/50, 40 + len(c.Document)/5}, options...)
		}
	}
}

func generated(generate func(io.Writer, int64, uint64) error) string {
	var document strings.Builder
	Must(0, generate(&document, 3e6, 1))
	return document.String()
}

func TestLargeDocumentsGoMostlyToSegments(t *testing.T) {
	feed := "<feed>" + strings.Repeat("<item><![CDATA["+strings.Repeat("<p>Some <b>HTML</b></p>\r\n", 100)+"]]></item>", 1000) + "</feed>"
	for _, document := range []string{generated(sample.Auction), generated(sample.Metadata), generated(sample.Namespaces), feed} {
		p := NewTestParser(t, WithESIS(io.Discard)) // one parser, and no short cut
		OK(t, ParseWhole(p, document))
		for jobs := range 3 {
			skipped := split.Skipped(t, func() { Equal(t, Must(Sum(strings.NewReader(document), WithJobs(jobs))), Must(p.Digest())) })
			if skipped < int64(len(document))*9/10 {
				t.Errorf("segments took only %d bytes of %.60q", skipped, document)
			}
		}

		broken := document[:len(document)*2/3] + "\x00"
		var want string
		split.WithOneParser(func() { want = describe(SumError(broken)) })
		Equal(t, describe(SumError(broken)), want)
	}
}

func TestManyDocumentsAtOnce(t *testing.T) {
	document, form := LargeDocument()
	goroutines := runtime.NumGoroutine()
	var reading sync.WaitGroup
	for range 8 {
		reading.Go(func() {
			if digest, err := Sum(strings.NewReader(document)); err != nil || digest.String() != SHA256Hex(form) {
				t.Errorf("got %v, %v", digest, err)
			}
		})
	}
	reading.Wait()
	Eventually(t, "the end of all workers", func() bool { return runtime.NumGoroutine() <= goroutines })
}

// A witness notes which goroutines call it.
type witness struct {
	io.Reader
	written    int
	goroutines map[string]bool
}

func (w *witness) note() {
	stack := make([]byte, 32)
	id, _, _ := bytes.Cut(stack[:runtime.Stack(stack, false)], []byte("["))
	w.goroutines[string(id)] = true
}

func (w *witness) Read(p []byte) (int, error) {
	w.note()
	return w.Reader.Read(p)
}

func (w *witness) Write(p []byte) (int, error) {
	w.note()
	w.written += len(p)
	return len(p), nil
}

func TestReadersAndWritersStayOnTheCallersGoroutine(t *testing.T) {
	w := &witness{Reader: strings.NewReader(generated(sample.Auction)), goroutines: map[string]bool{}}
	w.note()
	OK(t, Normalize(w, w))
	Equal(t, len(w.goroutines), 1)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestAPipeThatPausesHoldsNothingBack(t *testing.T) {
	const item, record, gathered = "<b>text</b>", "(b\r\n-text\r\n)b\r\n", 32 << 10
	for _, items := range []int{10_000, 100_000, 500_000} {
		head := "<a>" + strings.Repeat(item, items)
		w := &witness{goroutines: map[string]bool{}}
		pause := readerFunc(func([]byte) (int, error) {
			Equal(t, w.written > items*len(record)-gathered, true)
			return 0, ErrInjected
		})
		Fails(t, Normalize(w, io.MultiReader(strings.NewReader(head), pause)), ErrInjected, "")

		// An error in what has arrived ends the parse, without waiting for more.
		never := readerFunc(func([]byte) (int, error) { panic("read") })
		_, err := Sum(io.MultiReader(strings.NewReader(head+"</c>"), never))
		Fails(t, err, CodeTagMismatch, "")
	}
}

func TestAWritersFailureEndsTheParse(t *testing.T) {
	endless := Concat("<a>", Repeat("<b>text</b>", 1<<40), "")
	Fails(t, Normalize(&FailingWriter{Room: 2e6}, endless), ErrInjected, "")
}
