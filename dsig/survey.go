package dsig

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"regexp"
	"slices"

	"github.com/xoxa-xml/xoxa/internal/fault"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/names"
	"github.com/xoxa-xml/xoxa/internal/splice"
	"github.com/xoxa-xml/xoxa/internal/tape"
)

// A survey is the first pass of signing. It digests the document, and finds where the signature is to go.
type survey struct {
	listener
	replace bool

	hash   hash.Hash
	writer *form.Canonical
	depth  int

	rootName           string // as it is written
	rootStart, rootEnd tape.Position
	rootIDs            []string
	id                 string // the one to refer to, or "" for the whole document
	prefix             string // for the new signature's names

	kept        int // how many earlier Signature elements stay
	inSignature int // the depth of the outermost open one, or 0
	removals    []splice.Edit
}

// Reset is part of form.Writer, as are the methods that take events.
func (s *survey) Reset() tape.Detail {
	s.beginDigest()
	if s.replace {
		s.parse.KeepOneParser() // for the places of end tags
	}
	return tape.LocateStarts | tape.LocateAll
}

func (s *survey) beginDigest() {
	s.hash = sha256.New()
	s.writer = canonicalization{standard: exclusive}.newWriter(io.MultiWriter(s.hash, spender{&s.listener}), nil)
}

func (s *survey) isRemoving() bool { return s.replace && s.inSignature > 0 }

func (s *survey) Start(tag *names.Tag) *fault.Error {
	if s.depth++; s.depth == 1 {
		s.startRoot(tag)
	}
	if isSignature(tag.Name) {
		s.startSignature()
	}
	if s.isRemoving() {
		return nil
	}
	if s.inSignature > 0 && string(tag.Local) == "Reference" && tag.Space.Name() == dsigSpace {
		if uri, has := attributeOf(tag, "URI"); has && s.pointsToRoot(uri) {
			s.refuseToBreak()
		}
	}
	return s.writer.Start(tag)
}

func (s *survey) pointsToRoot(uri string) bool {
	return uri == "" || uri == "#xpointer(/)" ||
		slices.ContainsFunc(s.rootIDs, func(id string) bool { return uri == "#"+id || uri == "#xpointer(id('"+id+"'))" })
}

// portableID matches an ID that every tool takes in a URI as it is.
var portableID = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.-]*$`)

func (s *survey) startRoot(tag *names.Tag) {
	at := s.parse.Place()
	if isSignature(tag.Name) {
		s.fail(errorAt(at, "the root is a Signature, which cannot take another as its child"))
	}
	s.rootName, s.rootStart, s.rootIDs = string(tag.Local), at.Position, idsOf(tag)
	if len(tag.Prefix) > 0 {
		s.rootName = string(tag.Prefix) + ":" + s.rootName
	}
	if i := slices.IndexFunc(s.rootIDs, portableID.MatchString); i >= 0 {
		s.id = s.rootIDs[i]
		s.beginDigest() // without the PIs before the root
	}
	// A DTD knows names as they are written, so it gives no attributes to those with a prefix that it does not mention.
	s.prefix = "ds"
	for i := 1; slices.ContainsFunc(writtenNames, s.hasDeclaredAttributes); i++ {
		s.prefix = fmt.Sprint("ds", i)
	}
}

func (s *survey) hasDeclaredAttributes(local string) bool {
	return s.parse.HasDeclaredAttributes(s.prefix + ":" + local)
}

func (s *survey) startSignature() {
	if !s.replace {
		s.kept++
	}
	if s.inSignature > 0 {
		return
	}
	if s.inSignature = s.depth; s.replace {
		s.remove()
	}
}

// remove notes that the current tag or PI is to go.
func (s *survey) remove() {
	at := s.parse.Place()
	switch {
	case at.Entity != "":
		s.fail(splice.InEntity(at.Position, at.Entity))
	case len(s.removals) == maxRemovals:
		s.fail(overLimit(at, "there are more signatures to remove than the limit of %d", maxRemovals))
	}
	s.removals = append(s.removals, splice.Edit{At: at.Position})
}

func (s *survey) refuseToBreak() {
	err := errorAt(s.parse.Place(), "%v", ErrAlreadySigned)
	err.Err = ErrAlreadySigned
	s.fail(err)
}

func (s *survey) End(name names.Name, _ []names.Binding) {
	if !s.isRemoving() {
		s.writer.End(name, nil)
	}
	if s.depth == s.inSignature {
		if s.inSignature = 0; s.replace {
			end, removal := s.parse.Place(), &s.removals[len(s.removals)-1].At
			removal.Length = end.Offset + end.Length - removal.Offset
		}
	}
	if s.depth--; s.depth == 0 {
		s.rootEnd = s.parse.Place().Position
	}
}

func (s *survey) Text(text []byte) {
	if !s.isRemoving() {
		s.writer.Text(text)
	}
}

func (*survey) Comment([]byte) {}

func (s *survey) Instruction(target, data []byte) {
	isSignature := string(target) == form.SignatureTarget
	switch {
	case s.isRemoving():
	case isSignature && s.replace:
		s.remove()
	case isSignature && s.depth == 0: // it covers the root
		s.refuseToBreak()
	case s.depth > 0 || s.id == "":
		s.writer.Instruction(target, data)
	}
}

// digest must follow a parse that has succeeded.
func (s *survey) digest() []byte {
	s.writer.Flush()
	return s.hash.Sum(nil)
}

// rootIsEmptyTag reports a root such as <a/>, for which Expat gives the end no bytes of its own.
func (s *survey) rootIsEmptyTag() bool { return s.rootEnd.Length == 0 }
