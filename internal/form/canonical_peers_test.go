//go:build cgo

package form_test

import (
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
	"github.com/xoxa-xml/xoxa/internal/elementpath"
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
	"github.com/xoxa-xml/xoxa/internal/watch"
)

var xmllintFlags = map[Form]string{FormC14NComments: "--c14n", FormExcC14NComments: "--exc-c14n"}

func TestRandomDocumentsEqualXmllint(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		document := RandomNamespaced(r)
		for f, flag := range xmllintFlags {
			Equal(t, NormalForm(t, document, WithForm(f)), Run(t, document, "xmllint", flag, "-"))
		}
	}
}

func TestRealFilesEqualXmllint(t *testing.T) {
	for _, file := range RealFiles {
		t.Run(file.Name, func(t *testing.T) {
			document := string(file.Read(t))
			for f, flag := range xmllintFlags {
				Equal(t, Must(Sum(strings.NewReader(document), WithForm(f))).String(), SHA256Hex(Run(t, document, "xmllint", flag, "-")))
			}
		})
	}
}

func algorithmOf(method form.Method) string {
	algorithm := "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	if method.Version11 {
		algorithm = "http://www.w3.org/2006/12/xml-c14n11"
	} else if method.Exclusive {
		algorithm = "http://www.w3.org/2001/10/xml-exc-c14n#"
	}
	if method.Comments {
		return strings.TrimSuffix(algorithm, "#") + "#WithComments"
	}
	return algorithm
}

func prefixList(method form.Method) string {
	var prefixes []string
	for prefix := range method.InclusivePrefixes {
		prefixes = append(prefixes, cmp.Or(prefix, "#default"))
	}
	return strings.Join(prefixes, " ")
}

// A jdkCase is a request to testdata/Canonicalize.java, with our own result.
type jdkCase struct {
	method     form.Method
	element    int
	file, ours string
}

// refusal stands for the form of a document that has none.
const refusal = "!"

// requireJDKToAgree skips the test if there is no JDK.
func requireJDKToAgree(t *testing.T, cases []jdkCase) {
	if _, err := exec.LookPath("javac"); err != nil {
		t.Skip("there is no JDK")
	}
	var requests strings.Builder
	for _, c := range cases {
		fmt.Fprintf(&requests, "%s\t%s\t%d\t%s\n", algorithmOf(c.method), prefixList(c.method), c.element, c.file)
	}
	const export = "--add-exports=java.xml.crypto/com.sun.org.apache.xml.internal.security"
	answers := strings.Fields(Run(t, requests.String(), "java", export+"=ALL-UNNAMED", export+".c14n=ALL-UNNAMED", "testdata/Canonicalize.java"))
	Equal(t, len(answers), len(cases))
	for i, c := range cases {
		theirs := answers[i]
		if theirs != refusal {
			theirs = string(Must(base64.StdEncoding.DecodeString(theirs)))
		}
		if c.ours != theirs {
			t.Errorf("%s, element %d, %+v:\nours  %.300q\nJDK's %.300q", c.file, c.element, c.method, c.ours, theirs)
		}
	}
}

func TestConformanceSuiteEqualsXmllintOrElseTheJDK(t *testing.T) {
	Run(t, "", "xmllint", "--version")
	var disputed []jdkCase
	agreed := 0
	for _, c := range ConformanceCases(t) {
		for f, flag := range xmllintFlags {
			var ours strings.Builder
			err := Normalize(&ours, strings.NewReader(c.Document), append(c.WithEntities(), WithForm(f))...)
			if c.Digest == "" {
				Fails(t, err, nil, "")
				continue
			}
			if err != nil {
				ours.Reset()
				ours.WriteString(refusal)
			}
			if c.File == "xmltest/valid/sa/068.xml" { // both turn this entity's CR into LF, against the suite's own output
				Equal(t, ours.String(), "<doc>&#xD;</doc>")
				continue
			}
			path := filepath.Join(c.Folder, c.File)
			theirs, err := exec.Command("xmllint", "--nonet", flag, path).Output()
			if err != nil {
				theirs = []byte(refusal)
			}
			if method, _ := form.Name(f).Method(); ours.String() != string(theirs) {
				disputed = append(disputed, jdkCase{method, -1, path, ours.String()})
			} else {
				agreed++
			}
		}
	}
	t.Logf("xmllint agrees on %d forms, and differs on %d", agreed, len(disputed))
	Equal(t, len(disputed) < agreed/20, true)
	requireJDKToAgree(t, disputed)
}

// A subsetFeeder listens to a parse, and gives a writer the events of one element.
type subsetFeeder struct {
	*form.Canonical
	ancestry      form.Ancestry
	before, depth int // how many elements are still to start before it, and how many of its own are open
}

func (f *subsetFeeder) Start(tag *names.Tag) *fault.Error {
	defer f.ancestry.Enter(tag)
	if f.before--; f.before == -1 {
		f.Inherit(&f.ancestry)
	} else if f.depth == 0 {
		return nil
	}
	f.depth++
	return f.Canonical.Start(tag)
}

func (f *subsetFeeder) End(element names.Name, declared []names.Binding) {
	if f.ancestry.Leave(); f.depth > 0 {
		f.depth--
		f.Canonical.End(element, declared)
	}
}

// ShortCut hides the writer's own, which would take the tags away from the feeder.
func (*subsetFeeder) ShortCut(t []byte, _ *names.Scope, _ *elementpath.Tracker) []byte { return t }

func (f *subsetFeeder) Text(text []byte) {
	if f.depth > 0 {
		f.Canonical.Text(text)
	}
}

func (f *subsetFeeder) Comment(text []byte) {
	if f.depth > 0 {
		f.Canonical.Comment(text)
	}
}

func (f *subsetFeeder) Instruction(target, data []byte) {
	if f.depth > 0 {
		f.Canonical.Instruction(target, data)
	}
}

// A listening watcher only has a writer listen.
type listening struct {
	watch.FormOnly
	strings.Builder
	listener form.Writer
}

func (*listening) Form(form.Name) form.Name { return "" }

func (l *listening) Begin(parse watch.Parse) tape.Detail {
	detail := l.listener.Reset()
	l.listener.Out().Writers = append(l.listener.Out().Writers, l)
	parse.Listen(l.listener)
	return detail
}

func subset(document string, method form.Method, element int) string {
	w := &listening{listener: &subsetFeeder{Canonical: form.NewCanonical(method), before: element}}
	Must(Sums(strings.NewReader(document), WithAlgorithms(), watch.Attach[Option](w)))
	return w.String()
}

func randomMethods(r *rand.Rand) []form.Method {
	prefixes := map[string]bool{"p": true, []string{"", "z"}[r.IntN(2)]: true}
	methods := []form.Method{{}, {Version11: true}, {Exclusive: true}, {Exclusive: true, InclusivePrefixes: prefixes}}
	for i := range methods {
		methods[i].Comments = r.IntN(2) == 0
	}
	return methods
}

// The JDK 17 departs from the standards in two ways, which this test avoids. It drops
// what follows an empty root, and inherits the outermost xml: attribute and not the nearest.
func TestRandomDocumentsAndSubsetsEqualTheJDK(t *testing.T) {
	r, folder := rand.New(rand.NewPCG(7, 8)), t.TempDir()
	var cases []jdkCase
	for i := range 300 {
		document, f := strings.ReplaceAll(RandomNamespaced(r), "xml:", "x-"), canonicalForms[i%4]
		elements := strings.Count(document, "n='")
		if elements == 1 {
			continue
		}
		file := WriteFile(t, filepath.Join(folder, fmt.Sprint(i)), document)
		method, _ := form.Name(f).Method()
		cases = append(cases, jdkCase{method, -1, file, NormalForm(t, document, WithForm(f))})
		for _, method := range randomMethods(r) {
			element := r.IntN(elements)
			cases = append(cases, jdkCase{method, element, file, subset(document, method, element)})
		}
	}
	requireJDKToAgree(t, cases)
}

func TestRandomSubsetsEqualXmlsec(t *testing.T) {
	const w3 = "http://www.w3.org/"
	r, key := rand.New(rand.NewPCG(11, 12)), WriteFile(t, filepath.Join(t.TempDir(), "key"), "any key at all")
	digestValues := regexp.MustCompile(`<DigestValue>([^<]*)`)
	for range 40 {
		content := RandomNamespaced(r)
		if strings.Contains(content, "DOCTYPE") {
			continue
		}
		var references string
		var want []string
		for range 5 {
			for _, method := range randomMethods(r) {
				element, list := r.IntN(strings.Count(content, "n='")), ""
				if method.InclusivePrefixes != nil {
					list = fmt.Sprintf("<InclusiveNamespaces xmlns='%s2001/10/xml-exc-c14n#' PrefixList='%s'/>", w3, prefixList(method))
				}
				references += fmt.Sprintf(`<Reference URI="#xpointer(//*[@n='%d'])"><Transforms><Transform Algorithm='%s'>%s</Transform></Transforms>
					<DigestMethod Algorithm='%s2001/04/xmlenc#sha256'/><DigestValue/></Reference>`, element, algorithmOf(method), list, w3)
				want = append(want, subset(content, method, element))
			}
		}
		template := fmt.Sprintf(`<all>%s<Signature xmlns='%s2000/09/xmldsig#'><SignedInfo><CanonicalizationMethod Algorithm='%s'/>
			<SignatureMethod Algorithm='%[2]s2001/04/xmldsig-more#hmac-sha256'/>%[4]s</SignedInfo><SignatureValue/></Signature></all>`,
			content, w3, algorithmOf(form.Method{}), references)
		got := digestValues.FindAllStringSubmatch(Run(t, template, "xmlsec1", "--sign", "--hmackey", key, "-"), -1)
		Equal(t, len(got), len(want))
		for i := range want {
			if hex.EncodeToString(Must(base64.StdEncoding.DecodeString(got[i][1]))) != SHA256Hex(want[i]) {
				t.Errorf("xmlsec1 differs on reference %d, where we have %.300q", i, want[i])
			}
		}
	}
}

func TestElementDigestsAreThoseOfSubsets(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for i := range 100 {
		document, f := RandomNamespaced(r), canonicalForms[i%4]
		method, _ := form.Name(f).Method()
		want := map[string]bool{}
		for element := range strings.Count(document, "n='") {
			want[SHA256Hex(subset(document, method, element))] = true
		}
		for element, err := range SumElements(strings.NewReader(document), "//*", WithForm(f)) {
			OK(t, err)
			Equal(t, want[element.Digest.String()] && element.Digest.Form() == f, true)
			delete(want, element.Digest.String())
		}
		Equal(t, len(want), 0)
	}
}
