package signature

import (
	"bytes"
	"errors"
	"hash"
	"io"
	"slices"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/form"
	"github.com/xoxa-xml/xoxa/internal/spool"
)

// A track follows one form of the document, for the signatures of all of that form.
type track struct {
	name form.Name
	// isMissed says that this pass lacks the form: its first signature came too late.
	isMissed bool
	failure  func() error // why the document has no such form; nil for the watcher's own form
	wanted   []hashing    // by the signatures so far
	running  []runningHash

	// The spool keeps the start of the form in memory, so the hashes need not be
	// chosen until that memory is full. Most signature PIs have been seen by then.
	spool      spool.Spool
	spoolErr   error // why the spool lacks the form, which matters only if it is needed
	size, room int64
	keepsAll   bool // the spool goes on beyond room
	guesses    bool // SHA-256 is started if no signature has come, since a later one most likely uses that
}

type runningHash struct {
	hashing
	hash.Hash
}

var errLateHash = errors.New("a signature late in the document needs a second pass")

func (t *track) Write(p []byte) (int, error) {
	if t.size <= t.room && t.size+int64(len(p)) > t.room {
		if t.guesses && len(t.wanted) == 0 {
			t.wanted = append(t.wanted, hashing{algorithm: xoxa.SHA256})
		}
		if err := t.catchUp(); err != nil {
			return 0, err
		}
		if !t.keepsAll {
			t.dropSpool(errLateHash)
		}
	}
	t.size += int64(len(p))
	for _, h := range t.running {
		_, _ = h.Write(p) // a hash never fails
	}
	if t.spoolErr == nil {
		if _, err := t.spool.Write(p); err != nil {
			t.dropSpool(err)
		}
	}
	return len(p), nil
}

// Write hashes the next piece of a form. OpenPGP's text mode hashes each line end as CR LF.
func (h runningHash) Write(p []byte) (int, error) {
	if h.asText {
		h.Hash.Write(bytes.ReplaceAll(p, []byte("\n"), []byte("\r\n")))
		return len(p), nil
	}
	return h.Hash.Write(p)
}

func (t *track) dropSpool(reason error) {
	t.spool.Reset()
	t.spoolErr = reason
}

// hashBy returns the hash of the form so far, or nil if that one is not running.
func (t *track) hashBy(wanted hashing) hash.Hash {
	if i := slices.IndexFunc(t.running, func(h runningHash) bool { return h.hashing == wanted }); i >= 0 {
		return t.running[i].Hash
	}
	return nil
}

// catchUp starts the wanted hashes that are not running, and feeds them the form so far.
func (t *track) catchUp() error {
	var behind []io.Writer
	for _, wanted := range t.wanted {
		if t.hashBy(wanted) != nil {
			continue
		}
		if t.spoolErr != nil {
			return t.spoolErr
		}
		h := runningHash{wanted, wanted.start()}
		t.running, behind = append(t.running, h), append(behind, h)
	}
	if behind == nil {
		return nil
	}
	_, err := io.Copy(io.MultiWriter(behind...), t.spool.Section(0, t.spool.Size()))
	return err
}

// fault returns why the document has no such form, or nil.
func (t *track) fault() error {
	if t.failure == nil {
		return nil
	}
	return t.failure()
}
