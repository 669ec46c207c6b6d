package signature

import (
	"cmp"
	"errors"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
)

// byCoverage lists the forms, beginning with the one that covers most.
var byCoverage = []xoxa.Form{xoxa.FormC14NComments, xoxa.FormC14N, xoxa.FormExcC14NComments, xoxa.FormExcC14N, xoxa.FormNormal}

// isStrict reports whether f is one of the canonical forms.
func isStrict(f xoxa.Form) bool {
	_, ok := form.Name(f).Method()
	return ok
}

// formName returns the form to sign, or the one to expect.
func (o *options) formName() form.Name { return form.Name(cmp.Or(o.form, xoxa.FormNormal)) }

// checkParsersForm refuses an option that would seem to choose the signature's form, and does not.
func (o *options) checkParsersForm(parsers form.Name) error {
	if parsers != form.Normal && parsers != o.formName() {
		return errors.New("xoxa.WithForm does not choose a signature's form; use signature.WithForm")
	}
	return nil
}

// strongest returns the signature that the signed XML and the notes follow. It is
// one that counts if any does, and of those one of the whole document in the form that covers most.
func (r *Report) strongest() (Result, bool) {
	var best Result
	bestRank := -1
	for _, s := range r.Signatures {
		i := slices.Index(byCoverage, s.Form)
		if i < 0 || s.Status == StatusOtherForm {
			continue
		}
		rank := len(byCoverage) - i
		if s.Covers == wholeTarget {
			rank += 10
		}
		if s.Counts {
			rank += 100
		}
		if rank > bestRank {
			best, bestRank = s, rank
		}
	}
	return best, bestRank >= 0
}

// coveredForm names the bytes that a signature is over. A detached one is over the standard's, with any signature PIs.
func (s Result) coveredForm() form.Name {
	if s.forPolicy().IsDetached() {
		return form.Name(s.Form)
	}
	return form.Name(s.Form).Signed()
}
