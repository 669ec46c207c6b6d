package dsig

import (
	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A pass reads a document once. It reads every signature, and computes the digests
// of a plan. A verdict rests on one pass alone: an earlier one only tells it what to compute.
type pass struct {
	listener
	keys    *Keys
	digests *digests

	signatures []*sighting
	readers    []*reader // of the open signatures, outermost first
	references int

	ancestry form.Ancestry
	depth    int
	elements int64 // how many have started

	// These are for the report's notes.
	run                     textRun
	hasCommentInText        bool
	hasOuterInstruction     bool // before or after the root
	hasSignatureInstruction bool
	hasSchemaType           bool
}

// A textRun is what has come since the last tag.
type textRun struct {
	hasText, hasComment bool      // blank text does not count
	follows             *sighting // if that tag has ended one
}

func newPass(keys *Keys, plan []recipe) *pass {
	p := &pass{keys: keys}
	p.digests = newDigests(&p.listener, plan)
	return p
}

// Reset is part of form.Writer, as are the methods that take events. SignedInfo may be signed with its comments.
func (p *pass) Reset() tape.Detail {
	p.digests.beginDocument()
	return tape.Verbatim | tape.LocateStarts
}

func (p *pass) locate() *location {
	return &location{span{p.elements, p.elements}, p.parse.Path.Path()}
}

func (p *pass) Start(tag *names.Tag) *fault.Error {
	p.depth++
	p.elements++
	number := 0
	if isSignature(tag.Name) {
		number = p.beginSignature()
	}
	p.run = textRun{}
	for _, r := range p.readers {
		if len(r.open) == 1 && r.ancestry == nil {
			r.ancestry = p.ancestry.Clone()
			p.spend(p.ancestry.Size())
		}
		r.start(tag, p.locate)
		p.fail(r.checkLimits())
	}
	p.digests.findTargets(tag, p.depth, &p.ancestry, p.locate)
	if err := p.digests.start(tag, p.depth, number); err != nil {
		return err
	}
	p.hasSchemaType = p.hasSchemaType || hasSchemaType(tag)
	p.ancestry.Enter(tag)
	return form.CheckAttributes(tag)
}

func (p *pass) beginSignature() (number int) {
	s := &sighting{number: len(p.signatures) + 1, at: p.parse.Place(), location: *p.locate(), depth: p.depth, isAmongText: p.run.hasText}
	p.signatures, p.readers = append(p.signatures, s), append(p.readers, &reader{signature: s})
	switch {
	case len(p.signatures) > maxSignatures:
		p.fail(overLimit(s.at, "there are more signatures than the limit of %d", maxSignatures))
	case len(p.readers) > maxNestedSignatures:
		p.fail(overLimit(s.at, "more signatures are inside each other than the limit of %d", maxNestedSignatures))
	}
	return s.number
}

func (p *pass) End(name names.Name, _ []names.Binding) {
	p.run = textRun{}
	for _, r := range p.readers {
		if isOver := r.end(p.elements); isOver { // which only the last can be
			p.endSignature(r)
			p.readers = p.readers[:len(p.readers)-1]
		}
	}
	p.digests.end(name, p.depth, p.elements)
	p.ancestry.Leave()
	p.depth--
}

func (p *pass) endSignature(r *reader) {
	s := r.signature
	s.last, p.run.follows = p.elements, s
	p.fail(r.authenticate(p.keys, &p.listener))
	if s.references == nil {
		s.path = nil // The report does not name it, and a stranger must not be able to fill the memory with deep paths.
	} else {
		p.keepPath(s.depth, s.at)
	}
	if p.references += len(s.references); p.references > maxReferences {
		p.fail(overLimit(s.at, "there are more references than the limit of %d", maxReferences))
	}
}

func (p *pass) Text(text []byte) {
	p.leaf(textNode, nil, text)
	p.digests.text(text)
	if !p.run.hasText && !isBlank(text) {
		p.run.hasText, p.hasCommentInText = true, p.hasCommentInText || p.run.hasComment
		if p.run.follows != nil {
			p.run.follows.isAmongText = true
		}
	}
}

// Comment goes to no digest, since no reference in the profile selects comments.
func (p *pass) Comment(text []byte) {
	p.leaf(commentNode, nil, text)
	p.run.hasComment, p.hasCommentInText = true, p.hasCommentInText || p.run.hasText
}

func (p *pass) Instruction(target, data []byte) {
	p.leaf(instructionNode, target, data)
	p.digests.instruction(target, data)
	p.hasOuterInstruction = p.hasOuterInstruction || p.depth == 0
	p.hasSignatureInstruction = p.hasSignatureInstruction || string(target) == form.SignatureTarget
}

func (p *pass) leaf(kind nodeKind, target, data []byte) {
	for _, r := range p.readers {
		r.leaf(kind, target, data)
		p.fail(r.checkLimits())
	}
}

// finish must follow a parse that has succeeded.
func (p *pass) finish() error {
	p.digests.endDocument(p.elements)
	return p.parse.PublicError(p.Err)
}

// plan lists the digests that the signatures by trusted keys need.
func (p *pass) plan() (plan []recipe) {
	for _, s := range p.signatures {
		for _, r := range s.references {
			plan = append(plan, s.recipeFor(r))
		}
	}
	return plan
}

// firstUnplanned returns the first signature that needs a digest which this pass has not computed, or nil.
func (p *pass) firstUnplanned() *sighting {
	for _, s := range p.signatures {
		for _, r := range s.references {
			if p.digests.byRecipe[s.recipeFor(r)] == nil {
				return s
			}
		}
	}
	return nil
}
