package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/internal/input/entity"
	"github.com/xoxa-xml/xoxa/signature"
)

// warnUnread names each entity that was not read, and what would help.
func (r *reading) warnUnread(c *console, file string, unread ...xoxa.Unread) {
	for _, u := range unread {
		c.say(exitOK, "%s: warning: the entity %s was not read, so its content is left out; %s", place(file, u.Position), u, r.whyUnread(u))
	}
}

// whyUnread suggests a flag only where that could load the entity.
func (r *reading) whyUnread(u xoxa.Unread) string {
	why, systemID := fmt.Sprintf("it stands for %q", u.SystemID), u.SystemID
	if u.MissingDTD != "" {
		why, systemID = fmt.Sprintf("its declaration may depend on %q", u.MissingDTD), u.MissingDTD
	}
	hasCatalog := len(r.catalogs) > 0
	switch {
	case systemID == "":
		return "no declaration of it was found"
	case entity.IsURL(systemID) && hasCatalog:
		return why + ", of which the catalog names no local copy, and a URL is never fetched"
	case entity.IsURL(systemID):
		return why + ", and a URL is never fetched, but --catalog FILE can name a local copy (the system's is usually /etc/xml/catalog)"
	case r.entities != "":
		return why + ", which was not loaded"
	case hasCatalog:
		return why + ", of which the catalog names no local copy; --entities DIR loads it"
	}
	return why + ", which --entities DIR loads, or --catalog FILE if it is listed there"
}

// withFlags words an error about a file, and names the flag for a remedy that
// the library can put only in general words.
func withFlags(file string, err error) string {
	fault, _ := errors.AsType[*xoxa.Error](err)
	incomplete, _ := errors.AsType[*entity.IncompleteDTDError](err)
	switch text := err.Error(); {
	case incomplete != nil && !entity.IsURL(incomplete.SystemID): // With --entities, a path is never left unread.
		return text + "; --entities DIR loads it"
	case strings.HasSuffix(text, "override the encoding"):
		return text + " with --encoding"
	case strings.HasSuffix(text, "remove the override"):
		return strings.TrimSuffix(text, "the override") + "--encoding"
	case strings.HasSuffix(text, "FILE MEMBER"), strings.HasSuffix(text, "-o - FILE"):
		if file != stdinName {
			return strings.ReplaceAll(text, " FILE", " "+forShell(file))
		}
	case errors.Is(err, xoxa.ErrLimit) && fault != nil && fault.Hint == "":
		return text + "; the --max-* flags change the limits"
	case errors.Is(err, xoxa.ErrUnread) && fault != nil && fault.Hint == "":
		return text + "; --entities DIR or --catalog FILE can load it"
	case strings.HasSuffix(text, "unless its form is named beforehand"):
		return text + " with --form"
	case errors.Is(err, dsig.ErrAlreadySigned):
		return text + "; --replace removes all earlier signatures"
	case errors.Is(err, signature.ErrUnread):
		return text + allowUnreadHint
	}
	return err.Error()
}

const allowUnreadHint = "; --allow-unread accepts that"

// forShell quotes a file's name for a command that the user may paste.
func forShell(file string) string {
	if printable(file) != file {
		return "FILE"
	}
	if strings.ContainsAny(file, " !\"#$&'()*;<>?[\\]^`{|}~") {
		return "'" + strings.ReplaceAll(file, "'", `'\''`) + "'"
	}
	return file
}
