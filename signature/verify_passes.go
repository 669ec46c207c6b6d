package signature

import (
	"bytes"
	"errors"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/spool"
)

// A signature's form and hash are known only once its PI has been read, which
// may be too late to compute them. The code here chooses what a pass computes,
// and verifies the document once more if that was not enough.

var (
	errChangedBetweenPasses = errors.New("the document changed while it was being verified")
	errLateForm             = errors.New("a signature late in the document needs a second pass, unless its form is named beforehand")
)

// Form returns the form that most likely counts. Only in the normal form can elements be signed.
func (w *verifyWatcher) Form(parsers form.Name) form.Name {
	w.parsersForm = parsers
	if len(w.options.detached) > 0 {
		return w.options.formName()
	}
	return w.options.formName().Signed()
}

func (w *verifyWatcher) newTrack(name form.Name) *track {
	o := w.options
	t := &track{name: name, room: spool.MemorySize, guesses: !o.findStale}
	t.keepsAll = o.signedXML != nil || w.reread == nil && w.firstPass == nil && !o.onePass
	if o.findStale && w.reread != nil {
		t.room = 0 // most documents have no earlier signature, so signing spends no memory on one
	}
	w.tracks = append(w.tracks, t)
	return t
}

// trackOf returns the track of a form, and starts it if it is new.
func (w *verifyWatcher) trackOf(name form.Name) *track {
	if i := slices.IndexFunc(w.tracks, func(t *track) bool { return t.name == name }); i >= 0 {
		return w.tracks[i]
	}
	t := w.newTrack(name)
	t.failure = w.parse.AddForm(name, t)
	t.isMissed = t.failure == nil
	return t
}

// beginTracks starts the forms that are known to be needed before the document is read.
func (w *verifyWatcher) beginTracks() {
	w.newTrack(w.Form(w.parsersForm))
	if w.reread == nil {
		w.trackOf(w.options.formName().Signed())
	}
	for _, earlier := range w.firstPass {
		t := w.trackOf(earlier.name)
		t.wanted = slices.Clone(earlier.wanted)
	}
}

// leaveUnusedForm is called at the root's start. If only strict signatures have
// come by then, it stops the normal form. A later use of that takes a second pass.
func (w *verifyWatcher) leaveUnusedForm() {
	own := w.tracks[0]
	isStrict := len(w.tracks) > 1 || w.options.signsStrictly
	if isStrict && w.reread != nil && len(own.wanted)+len(w.awaiting) == 0 {
		w.parse.LeaveForm()
		own.isMissed = true
	}
}

// lack returns why this pass cannot judge the signatures on a track, or nil.
func (w *verifyWatcher) lack(t *track) error {
	isUsed := len(t.wanted) > 0 || t == w.tracks[0] && w.hasElementChecks
	switch {
	case t.isMissed && isUsed:
		return errLateForm
	case t.isMissed || t.fault() != nil:
		return nil
	}
	return t.catchUp()
}

// secondPass verifies the document anew, with every form and hash that this pass
// has seen a need for. Its results replace those of this pass.
func (w *verifyWatcher) secondPass() error {
	// The caller may have had output from this pass. A hash of each form shows whether both read the same document.
	for _, t := range w.tracks {
		if !t.isMissed && t.spoolErr == nil && len(t.running) == 0 {
			t.wanted = append(t.wanted, hashing{algorithm: xoxa.SHA256})
			if err := t.catchUp(); err != nil {
				return err
			}
		}
	}
	second := &verifyWatcher{options: w.options, firstPass: w.tracks}
	if err := w.reread(second); err != nil {
		return err
	}
	w.report = second.report
	return second.err
}

// readsAsFirstPass reports whether the forms that both passes have are the same.
func (w *verifyWatcher) readsAsFirstPass() bool {
	for _, earlier := range w.firstPass {
		if earlier.isMissed || earlier.fault() != nil || len(earlier.running) == 0 {
			continue
		}
		first := earlier.running[0]
		if second := w.trackOf(earlier.name).hashBy(first.hashing); second == nil || !bytes.Equal(first.Sum(nil), second.Sum(nil)) {
			return false
		}
	}
	return true
}
