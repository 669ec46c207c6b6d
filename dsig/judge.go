package dsig

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/signature"
)

// A part is what one reference of a good signature covers.
type part struct {
	*digest
	signature *sighting
}

// covers reports whether an element is among the part's signed bytes.
func (p part) covers(element span) bool {
	return p.target.location.contains(element) && (!p.hasHole() || !p.signature.contains(element))
}

// hasHole reports whether the enveloped-signature transform has removed something from the part.
func (p part) hasHole() bool { return p.without != 0 && p.target.location.contains(p.signature.span) }

func (p part) isRoot() bool { return p.target.depth == 1 }

// conclude makes the report of a pass that has all the digests it needs.
func (p *pass) conclude(o *options) (*signature.Report, error) {
	report := &signature.Report{Signatures: []signature.Result{}}
	var parts []part
	var forPolicy []policy.Signature
	add := func(r signature.Result, isRoot bool) {
		report.Signatures = append(report.Signatures, r)
		forPolicy = append(forPolicy, policy.Signature{Status: string(r.Status), Covers: r.Covers, Detail: r.Detail, Line: r.Line, Counts: r.Counts, IsWhole: isRoot})
	}
	pathBytes := 0
	for _, s := range p.signatures {
		result := p.judge(s, o.allowWeak)
		if s.references == nil {
			add(result, false)
		}
		for _, r := range s.references {
			d := p.digests.byRecipe[s.recipeFor(r)]
			result.Covers, result.XPath = p.pathsOf(d)
			if pathBytes += len(result.Covers) + len(result.XPath); pathBytes > maxPathBytes {
				return unreadable(), overLimit(s.at, "the paths of the signed elements are longer than the limit of %d bytes in all", maxPathBytes)
			}
			add(result, part{d, s}.isRoot())
			if result.Counts {
				parts = append(parts, part{d, s})
			}
		}
	}
	report.Notes = p.notes(parts)

	decision := policy.Policy{NeedsKey: true, AllowPartial: o.partial}.Decide(forPolicy, nil)
	if decision.Err != nil {
		report.Reason = signature.Reason(decision.Reason)
		return report, decision.Err
	}
	if o.signedXML != nil {
		if err := writeParts(o.signedXML, parts); err != nil {
			report.Reason = signature.ReasonNotWritten
			return report, err
		}
	}
	report.Passed, report.Authenticated, report.Parts = true, true, decision.Parts
	return report, nil
}

func unreadable() *signature.Report {
	return &signature.Report{Reason: signature.ReasonUnreadable, Signatures: []signature.Result{}}
}

// judge gives a signature's result, but for what it covers. It is good only if all of its references are.
func (p *pass) judge(s *sighting, allowWeak bool) signature.Result {
	result := signature.Result{Algorithm: Algorithm, Line: s.at.Line, Status: s.status, Detail: s.detail}
	if s.status != signature.StatusGood {
		return result
	}
	result.Signer, result.Fingerprint = s.key.Subject, s.key.Fingerprint
	for _, r := range s.references {
		if status, detail := p.judgeReference(s, r); status != signature.StatusGood {
			result.Status, result.Detail = status, detail
			return result
		}
	}
	if len(s.weaknesses) > 0 {
		weak := "it relies on " + strings.Join(s.weaknesses, " and ") + ", which is weak"
		result.Detail = strings.Join(slices.DeleteFunc([]string{weak, s.detail}, isBlank), "; ")
		if !allowWeak {
			result.Status = signature.StatusWeak
			return result
		}
	}
	result.Counts = true
	return result
}

func (p *pass) judgeReference(s *sighting, r reference) (status signature.Status, detail string) {
	d := p.digests.byRecipe[s.recipeFor(r)]
	switch t := d.target; {
	case t.location == nil:
		return signature.StatusNoTarget, fmt.Sprintf("no element has the ID %.100q", r.id)
	case t.again != nil:
		return signature.StatusBad, fmt.Sprintf("the ID %.100q occurs twice, on lines %d and %d", r.id, t.at.Line, t.again.Line)
	case r.enveloped && s.contains(t.location.span):
		return signature.StatusMalformed, "a reference covers nothing, since its enveloped-signature transform removes all that it points to"
	case !bytes.Equal(d.sum, r.digest) && r.id == "":
		return signature.StatusBad, "the document has changed since it was signed"
	case !bytes.Equal(d.sum, r.digest):
		return signature.StatusBad, fmt.Sprintf("the element with the ID %.100q has changed since it was signed", r.id)
	}
	return signature.StatusGood, ""
}

// pathsOf names what a digest covers. The root is the whole document unless there are PIs beside it.
func (p *pass) pathsOf(d *digest) (covers, xpath string) {
	switch t := d.target; {
	case t.location == nil:
		return "", ""
	case d.id == "", t.depth == 1 && !p.hasOuterInstruction:
		return "/", "/"
	default:
		return t.location.path.String(), t.location.path.XPath()
	}
}
