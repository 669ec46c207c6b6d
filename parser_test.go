package xoxa_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	. "github.com/xoxa-xml/xoxa"
	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
	. "github.com/xoxa-xml/xoxa/internal/dev/xoxatest"
)

func TestEveryHandler(t *testing.T) {
	p := NewTestParser(t, WithNamespaces('|'))
	OK(t, p.SetReturnNSTriplet(true))
	OK(t, p.SetBase("base"))
	log := EventLog(p)
	OK(t, ParseWhole(p, `<?xml version="1.0" standalone="no"?><!DOCTYPE a PUBLIC "pub" "sys" [`+
		`<!ELEMENT a (b?,(c|d)+)*><!ATTLIST a k (x|y) #FIXED "x" r CDATA #REQUIRED><!ENTITY e "v">`+
		`<!ENTITY % x SYSTEM "x.ent"><!ENTITY u SYSTEM "u.png" NDATA png><!NOTATION png PUBLIC "PNG">]>`+
		`<a xmlns:p="u" p:q="1">&e;&gone;<![CDATA[<]]><!--c--><?t d?></a>`))
	Equal(t, log.String(), "xml[1.0  0] dependent[] doctype[a sys pub true] "+
		"element[a {6 2  [{4 1 b []} {5 3  [{4 0 c []} {4 0 d []}]}]}] "+
		"attlist[{a k (x|y) x true true}] attlist[{a r CDATA  false true}] entity[{e false false v base   }] "+
		"entity[{x true true  base x.ent  }] unparsed[{u false true  base u.png  png}] notation[png base  PNG] /doctype[] "+
		"bind[p u] start[a [{u|q|p 1} {k x}]] text[v] skip[gone false] cdata[] text[<] /cdata[] comment[c] pi[t d] end[a] unbind[p] ")
	Equal(t, p.Base(), "base")
	Equal(t, p.Status(), StatusFinished)
}

func TestStateInsideAHandler(t *testing.T) {
	p := NewTestParser(t)
	var got []string
	var kept [][]Attr
	p.SetStartElementHandler(func(name string, attrs []Attr) {
		kept = append(kept, attrs)
		got = append(got, fmt.Sprintln(name, p.Position(), p.Position().Offset, p.ByteCount(), p.SpecifiedAttributeCount(), p.IDAttributeIndex()))
	})
	Equal(t, p.IDAttributeIndex(), -1)
	OK(t, ParseWhole(p, "<!DOCTYPE a [<!ATTLIST b i ID #IMPLIED d CDATA 'x'>]><a k='0'>\né<b j='1' i='2'/></a>"))
	Equal(t, strings.Join(got, ""), "a 1:54 53 9 1 -1\nb 2:2 65 16 2 1\n")
	Equal(t, fmt.Sprint(kept), "[[{k 0}] [{j 1} {i 2} {d x}]]")
}

func TestErrorsCarryExpatsCodeAndPlace(t *testing.T) {
	p := NewTestParser(t)
	err := ParseWhole(p, "<a>\n é</b>")
	fault, _ := errors.AsType[*Error](err)
	Equal(t, *fault, Error{Position: Position{Line: 2, Column: 5, Offset: 9}, Code: CodeTagMismatch, Message: "mismatched tag"})
	Equal(t, errors.Is(err, CodeTagMismatch), true)
	Equal(t, errors.Is(err, CodeSyntax), false)
	Equal(t, ParseWhole(p, "</a>"), err)
	Equal(t, DigestError(p), err)

	for code, text := range map[Code]string{
		CodeNoMemory: "out of memory", CodeUnknownEncoding: "unknown encoding", CodeUnboundPrefix: "unbound prefix",
		CodeAborted: "parsing aborted", CodeAmplificationLimitBreach: "amplification", CodeNotStarted: "not started", 999: "999",
	} {
		Fails(t, code, nil, text)
	}
}

func TestDigestOnlyAtTheEnd(t *testing.T) {
	p := NewTestParser(t)
	Fails(t, DigestError(p), ErrIncomplete, "")
	OK(t, p.Parse([]byte("<a/>"), false))
	Fails(t, DigestError(p), ErrIncomplete, "")
	OK(t, p.Parse(nil, true))
	Fails(t, ParseWhole(p, "<b/>"), CodeFinished, "")
	OK(t, p.Close())
	HasDigestOf(t, p, Records("(a", ")a"))
}

func TestSuspendAtEveryEvent(t *testing.T) {
	const items = 3
	document := "<a>" + strings.Repeat("<b>"+strings.Repeat("x", 700_000)+"&amp;</b>", items) + "</a>"
	form := "(a\r\n" + strings.Repeat(Records("(b", "-"+strings.Repeat("x", 700_000)+"&", ")b"), items) + ")a\r\n"
	for _, fromReader := range []bool{false, true} {
		p := NewTestParser(t)
		p.SetStartElementHandler(func(string, []Attr) { OK(t, p.Suspend()) })
		p.SetCharacterDataHandler(func([]byte) { OK(t, p.Suspend()) })
		var err error
		if chunk := []byte(document); fromReader {
			_, err = p.ReadFrom(strings.NewReader(document))
		} else {
			err = p.Parse(chunk, true)
			clear(chunk) // which is the caller's again
		}
		Equal(t, p.Status(), StatusSuspended)
		Fails(t, ParseWhole(p, "<c/>"), CodeSuspended, "")
		Fails(t, DigestError(p), ErrIncomplete, "")
		for errors.Is(err, ErrSuspended) {
			err = p.Resume()
		}
		OK(t, err)
		HasDigestOf(t, p, form)
		Fails(t, p.Resume(), CodeNotSuspended, "")
	}
}

func TestStop(t *testing.T) {
	p := NewTestParser(t)
	Fails(t, p.Stop(), CodeNotStarted, "") // note 25
	Fails(t, p.Suspend(), nil, "only a handler")
	log := EventLog(p)
	p.SetStartElementHandler(func(string, []Attr) { OK(t, p.Stop()) })
	Fails(t, ParseWhole(p, "<a/><!--unseen-->"), CodeAborted, "")
	Equal(t, log.String(), "end[a] ") // note 22
	Fails(t, DigestError(p), CodeAborted, "")

	OK(t, p.Reset()) // note 24: after the last event, Expat finishes without an error
	p.SetEndElementHandler(func(string) { OK(t, p.Suspend()) })
	Fails(t, ParseWhole(p, "<a/>"), ErrSuspended, "")
	OK(t, p.Stop())
	Fails(t, DigestError(p), CodeAborted, "")
}

func TestResetKeepsOptionsAndDropsHandlers(t *testing.T) { // note 21
	p := NewTestParser(t, WithNamespaces('|'), WithAlgorithms(SHA1))
	OK(t, p.SetReturnNSTriplet(true))
	log := EventLog(p)
	large, _ := LargeDocument()
	OK(t, p.Parse([]byte(large[:len(large)/2]), false))
	Fails(t, p.SetReturnNSTriplet(false), CodeCantChangeFeatureOnceParsing, "") // note 14

	OK(t, p.Reset())
	log.Reset()
	var name string
	p.SetEndElementHandler(func(n string) { name = n })
	OK(t, ParseWhole(p, "<p:a xmlns:p='u'/>"))
	Equal(t, log.String()+name, "u|a|p")
	Equal(t, Must(p.Digest()), Must(Sum(strings.NewReader("<a xmlns='u'/>"), WithAlgorithms(SHA1))))
}

func TestSettings(t *testing.T) {
	p := NewTestParser(t)
	OK(t, p.SetEncoding("ISO-8859-1"))
	OK(t, p.SetHashSalt(7))
	OK(t, p.UseForeignDTD(true))
	OK(t, p.SetParamEntityParsing(ParamEntitiesUnlessStandalone))
	p.SetExternalEntityRefHandler(EntityFrom(t, map[string]string{"": "<!ATTLIST a k CDATA 'foreign'>"}))
	OK(t, ParseWhole(p, "<a>\xE9</a>"))
	HasDigestOf(t, p, Records("Ak CDATA foreign", "(a", "-é", ")a"))

	OK(t, p.Reset())
	Fails(t, p.SetBillionLaughsAttackProtection(0.5, 0), CodeInvalidArgument, "")
	OK(t, p.SetBillionLaughsAttackProtection(1.1, 0))
	Fails(t, ParseWhole(p, "<!DOCTYPE a [<!ENTITY e '0123456789'>]><a>&e;&e;&e;</a>"), ErrLimit, "amplification")

	OK(t, p.Reset())
	p.SetNotStandaloneHandler(func() bool { return false })
	Fails(t, ParseWhole(p, "<!DOCTYPE a SYSTEM 'x'><a/>"), CodeNotStandalone, "")

	_, hasTracker := ExpatFeatures()["XML_AT_MAX_AMP"] // note 31
	Equal(t, errors.Is(p.SetAllocTracker(200, 1<<30), errors.ErrUnsupported), !hasTracker)
	Equal(t, strings.HasPrefix(ExpatVersion(), "expat_2."), true)
	Equal(t, ExpatFeatures()["sizeof(XML_Char)"], 1) // note 32
}

func TestUnknownEncodingHandler(t *testing.T) {
	p := NewTestParser(t)
	p.SetExternalEntityRefHandler(EntityFrom(t, map[string]string{"e": "<?xml encoding='pairs'?>\x80\x02"}))
	p.SetUnknownEncodingHandler(func(name string) *Encoding {
		if name != "pairs" {
			return nil
		}
		e := &Encoding{Convert: func(sequence []byte) rune { return 'α' + rune(sequence[1]) }}
		for i := range e.Map {
			e.Map[i] = rune(i)
		}
		e.Map[0x80] = -2
		return e
	})
	OK(t, ParseWhole(p, "<?xml version='1.0' encoding='pairs'?><!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>\x80\x01&e;</a>"))
	HasDigestOf(t, p, Records("(a", "-βγ", ")a"))
	OK(t, p.Reset())
	Fails(t, ParseWhole(p, "<?xml version='1.0' encoding='other'?><a/>"), CodeUnknownEncoding, "")
}

func recovered(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestPanicReachesTheCaller(t *testing.T) { // note 27
	p := NewTestParser(t)
	log := EventLog(p)
	p.SetStartElementHandler(func(string, []Attr) { panic("boom") })
	Equal(t, recovered(func() { _ = ParseWhole(p, "<a/>") }), "boom")
	Equal(t, log.String(), "")
	Fails(t, DigestError(p), CodeAborted, "")

	OK(t, p.Reset())
	p.SetExternalEntityRefHandler(EntityFrom(t, map[string]string{"e": "text"}))
	p.SetCharacterDataHandler(func([]byte) { panic("in a child") })
	Equal(t, recovered(func() { _ = ParseWhole(p, "<!DOCTYPE a [<!ENTITY e SYSTEM 'e'>]><a>&e;</a>") }), "in a child")

	OK(t, p.Reset())
	OK(t, ParseWhole(p, "<a/>"))
	HasDigestOf(t, p, Records("(a", ")a"))
}

func TestGoexitInAHandler(t *testing.T) {
	p := NewTestParser(t)
	p.SetEndElementHandler(func(string) { runtime.Goexit() })
	var parsing sync.WaitGroup
	parsing.Go(func() { _ = ParseWhole(p, "<a/>") })
	parsing.Wait()
	Fails(t, ParseWhole(p, ""), CodeAborted, "")
	Fails(t, DigestError(p), CodeAborted, "")
}

func TestCallsFromInsideAHandler(t *testing.T) { // note 26
	p := NewTestParser(t)
	p.SetEndElementHandler(func(string) {
		_, readErr := p.ReadFrom(strings.NewReader("<x/>"))
		for _, err := range []error{ParseWhole(p, "<x/>"), readErr, p.Resume(), p.Reset(), p.Close()} {
			Fails(t, err, ErrInHandler, "")
		}
	})
	OK(t, ParseWhole(p, "<a/>"))
	HasDigestOf(t, p, Records("(a", ")a"))
}

func TestUseAfterClose(t *testing.T) {
	p := NewTestParser(t)
	OK(t, p.Parse([]byte("<a>"), false))
	child := Must(p.NewEntityParser(EntityRef{Context: "e"}))
	OK(t, p.Close())
	for _, p := range []*Parser{p, child} {
		_, childErr := p.NewEntityParser(EntityRef{})
		for _, err := range []error{ParseWhole(p, "<a/>"), childErr, p.Stop(), p.Suspend(), p.Resume(), p.Reset(), p.SetBase("b"), p.SetEncoding("")} {
			Fails(t, err, ErrClosed, "")
		}
		EventLog(p)
		p.DefaultCurrent()
		Equal(t, fmt.Sprint(p.Position(), p.ByteCount(), p.SpecifiedAttributeCount(), p.IDAttributeIndex(), p.Base(), p.Unread()), "0:0 0 0 -1[]")
		Fails(t, DigestError(p), ErrIncomplete, "")
		OK(t, p.Close())
	}
}

func TestParsersInParallel(t *testing.T) {
	document, form := LargeDocument()
	var parsing sync.WaitGroup
	for range 8 {
		p := NewTestParser(t)
		elements := 0
		p.SetEndElementHandler(func(string) { elements++ })
		parsing.Go(func() {
			err := ParseWhole(p, document)
			if digest, _ := p.Digest(); err != nil || elements != 30_001 || digest.String() != SHA256Hex(form) {
				t.Errorf("%d elements, digest %v, error %v", elements, digest, err)
			}
		})
	}
	parsing.Wait()
}
