package dsig

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/verdict"
)

// A part is what one reference of a good signature covers.
type part struct {
	*digest
	signature *signature
}

// covers reports whether an element is among the part's signed bytes.
func (p part) covers(element span) bool {
	return p.target.location.contains(element) && (!p.hasHole() || !p.signature.contains(element))
}

// hasHole reports whether the enveloped-signature transform has removed something from the part.
func (p part) hasHole() bool { return p.without != 0 && p.target.location.contains(p.signature.span) }

func (p part) isRoot() bool { return p.target.depth == 1 }

// conclude makes the report of a pass that has all the digests it needs.
func (p *pass) conclude(o *options) (*verdict.Report, error) {
	report := &verdict.Report{Signatures: []verdict.Result{}}
	var parts []part
	pathBytes := 0
	for _, s := range p.signatures {
		result := p.judge(s, o.allowWeak)
		if s.references == nil {
			report.Signatures = append(report.Signatures, result)
		}
		for _, r := range s.references {
			d := p.digests.byRecipe[s.recipeFor(r)]
			result.Covers, result.XPath = p.pathsOf(d)
			if pathBytes += len(result.Covers) + len(result.XPath); pathBytes > maxPathBytes {
				return policy.Unreadable(), overLimit(s.at, "the paths of the signed elements are longer than the limit of %d bytes in all", maxPathBytes)
			}
			report.Signatures = append(report.Signatures, result)
			if result.Counts {
				parts = append(parts, part{d, s})
			}
		}
	}
	report.Notes = p.notes(parts)

	rules := policy.Policy{NeedsKey: true, AllowPartial: o.partial, RootIsWhole: true}
	if err := rules.Decide(report); err != nil || o.signedXML == nil {
		return report, err
	}
	err := writeParts(o.signedXML, parts)
	if err != nil {
		policy.WithdrawPass(report)
	}
	return report, err
}

// judge gives a signature's result, but for what it covers. It is good only if all of its references are.
func (p *pass) judge(s *signature, allowWeak bool) verdict.Result {
	result := verdict.Result{Algorithm: Algorithm, Line: s.at.Line, Status: s.status, Detail: s.detail}
	if s.status != verdict.StatusGood {
		return result
	}
	result.Signer, result.Fingerprint = s.key.Subject, s.key.Fingerprint
	for _, r := range s.references {
		if status, detail := p.judgeReference(s, r); status != verdict.StatusGood {
			result.Status, result.Detail = status, detail
			return result
		}
	}
	if len(s.weaknesses) > 0 {
		weak := "it relies on " + strings.Join(s.weaknesses, " and ") + ", which is weak"
		result.Detail = strings.Join(slices.DeleteFunc([]string{weak, s.detail}, isBlank), "; ")
		if !allowWeak {
			result.Status = verdict.StatusWeak
			return result
		}
	}
	result.Counts = true
	return result
}

func (p *pass) judgeReference(s *signature, r reference) (status verdict.Status, detail string) {
	d := p.digests.byRecipe[s.recipeFor(r)]
	switch t := d.target; {
	case t.location == nil:
		return verdict.StatusNoTarget, fmt.Sprintf("no element has the ID %.100q", r.id)
	case t.again != nil:
		return verdict.StatusBad, fmt.Sprintf("the ID %.100q occurs twice, on lines %d and %d", r.id, t.at.Line, t.again.Line)
	case r.enveloped && s.contains(t.location.span):
		return verdict.StatusMalformed, "a reference covers nothing, since its enveloped-signature transform removes all that it points to"
	case !bytes.Equal(d.sum, r.digest) && r.id == "":
		return verdict.StatusBad, "the document has changed since it was signed"
	case !bytes.Equal(d.sum, r.digest):
		return verdict.StatusBad, fmt.Sprintf("the element with the ID %.100q has changed since it was signed", r.id)
	}
	return verdict.StatusGood, ""
}

// pathsOf names what a digest covers. The root is the whole document unless there are PIs beside it.
func (p *pass) pathsOf(d *digest) (covers, xpath string) {
	switch t := d.target; {
	case t.location == nil:
		return "", ""
	case d.id == "", t.depth == 1 && !p.hasOuterInstruction:
		return policy.Whole, policy.Whole
	default:
		return t.location.path.String(), t.location.path.XPath()
	}
}
