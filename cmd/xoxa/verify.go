package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/signature"
)

type verifyFlags struct {
	*reading
	form                                     *formFlag
	keyrings, detached                       []string
	output                                   string
	gpg, partial, allowUnread, onePass, json bool
}

func verifyCommand(c *console) *cobra.Command {
	var f verifyFlags
	command := &cobra.Command{
		Use:   "verify [FILE...]",
		Short: "Check the signatures of documents",
		Long: `Check the signatures of documents, and say who signed what. With keys, only
OpenPGP signatures by those keys count. Without, a digest can show that a
document is intact, but not who made it.`,
		Example: `  xoxa verify --keyring publisher.asc feed.xml
  xoxa verify --gpg --signature feed.xml.asc feed.xml
  xoxa verify --keyring publisher.asc -o signed-only.xml feed.xml`,
		RunE: func(_ *cobra.Command, args []string) error {
			files := orStdin(args)
			if len(files) > 1 && (f.output != "" || f.detached != nil) {
				return errors.New("--output and --signature are for one document at a time")
			}
			if options, ok := f.verifyOptions(c); ok {
				c.showProgress(files, 1)
				inOrder(f.jobs, len(files), func(i int) func() { return f.verify(c, files[i], options) })
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.StringArrayVar(&f.keyrings, "keyring", nil, "accept the OpenPGP public keys in `FILE`; may be repeated")
	flags.BoolVar(&f.gpg, "gpg", false, "accept every public key in your GnuPG keyring")
	flags.StringArrayVar(&f.detached, "signature", nil, "require the detached signature in `FILE` to be good; may be repeated")
	f.form = addFormFlag(command, "count only the signatures in `FORM`, and take a detached one to be in it")
	flags.BoolVar(&f.partial, "partial", false, "accept a document in which only some elements are signed")
	flags.BoolVar(&f.allowUnread, "allow-unread", false, "accept a document with entities that were not read")
	flags.BoolVar(&f.onePass, "one-pass", false, "never read twice or keep a temporary copy; a late signature may then be an error")
	flags.BoolVar(&f.json, "json", false, "print a line of JSON for each document")
	flags.StringVarP(&f.output, "output", "o", "", "if the document passes, write only what is signed to `OUT`, as XML")
	f.reading = addReadingFlags(command)
	return command
}

// verifyOptions reads the keys and the detached signatures, or reports why it cannot.
func (f *verifyFlags) verifyOptions(c *console) (options []signature.Option, ok bool) {
	keyring := new(signature.Keyring)
	for _, file := range f.keyrings {
		keys, err := c.readSmallFile(file)
		if err == nil {
			err = keyring.Add(bytes.NewReader(keys))
		}
		if c.fail(file, err); err != nil {
			return nil, false
		}
	}
	for _, file := range f.detached {
		detached, err := c.readSmallFile(file)
		if c.fail(file, err); err != nil {
			return nil, false
		}
		options = append(options, signature.WithDetached(detached))
	}
	var err error
	if f.gpg {
		err = keyring.AddGPG()
	}
	c.fail("", err)
	return slices.Concat(
		optionIf(f.gpg || f.keyrings != nil, signature.WithKeyring(keyring)),
		options,
		optionIf(f.form.isGiven(), signature.WithForm(f.form.Form)),
		optionIf(f.partial, signature.WithPartial()),
		optionIf(f.allowUnread, signature.WithUnreadAllowed()),
		optionIf(f.onePass, signature.WithOnePass()),
	), err == nil
}

// verify returns the function that reports on one document.
func (f *verifyFlags) verify(c *console, file string, options []signature.Option) func() {
	report := &signature.Report{Reason: signature.ReasonUnreadable, Signatures: []signature.Result{}}
	var unread []xoxa.Unread
	noteUnread := xoxa.WithUnreadHandler(func(u xoxa.Unread) { unread = append(unread, u) })
	options = append(slices.Clip(options), signature.WithParserOptions(append(f.options(file), noteUnread)...))
	in, err := c.open(file)
	if err == nil {
		defer in.close()
		if f.output == "" {
			report, err = signature.Verify(in, options...)
		} else {
			err = c.output(f.output, func(w io.Writer) (err error) {
				report, err = signature.Verify(in, append(options, signature.WithSignedXML(w))...)
				return err
			})
			if err == nil && f.output == stdinName {
				err = c.flushResults()
			}
		}
	}
	if err != nil && report.Passed { // the output failed after Verify had handed it over
		report.Passed, report.Authenticated, report.Parts, report.Reason = false, false, nil, signature.ReasonNotWritten
	}
	text := plainReport(file, report, err)
	if f.json {
		text = jsonReport(file, report, err)
	}
	return func() {
		if f.output == stdinName { // which the XML has taken
			c.say(exitOK, "%s", strings.TrimSuffix(text, "\n"))
		} else {
			c.printf("%s", text)
		}
		if err != nil {
			f.warnUnread(c, file, unread...)
			if first := report.Signatures; !f.form.isGiven() && len(first) > 0 && first[0].Line == 0 && first[0].Status == signature.StatusBad {
				err = fmt.Errorf("%w; if it was made with --form, give that here too", err)
			}
			c.fail(file, withFlagFor(report.Reason, err))
		}
	}
}

// flushResults tells now whether standard output has taken all that was written to it.
func (c *console) flushResults() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if err := c.out.Flush(); err != nil {
		return outputError{err}
	}
	return nil
}

func withFlagFor(reason signature.Reason, err error) error {
	switch reason {
	case signature.ReasonPartial:
		return fmt.Errorf("%w; --partial accepts that", err)
	case signature.ReasonUnread:
		return fmt.Errorf("%w%s", err, allowUnreadHint)
	}
	return err
}

func jsonReport(file string, report *signature.Report, err error) string {
	line := struct {
		File string `json:"file"`
		*signature.Report
		Error string `json:"error,omitempty"`
	}{File: file, Report: report}
	if err != nil {
		line.Error = describe(file, err)
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(line) // nothing in it can fail to encode
	return text.String()
}

func plainReport(file string, report *signature.Report, err error) string {
	var text strings.Builder
	file = printable(file)
	for _, s := range report.Signatures {
		if s.Line > 0 {
			fmt.Fprintf(&text, "%s:%d: %s\n", file, s.Line, describeResult(s))
		} else {
			fmt.Fprintf(&text, "%s: detached: %s\n", file, describeResult(s))
		}
	}
	for _, reference := range report.Unread {
		fmt.Fprintf(&text, "%s: note: the entity %s was not read, and is not covered\n", file, reference)
	}
	for _, note := range report.Notes {
		fmt.Fprintf(&text, "%s: note: %s\n", file, note)
	}
	verdict := "OK: intact, not authenticated"
	if report.Authenticated {
		verdict = "OK: signed by a given key"
	}
	if report.Parts != nil {
		verdict += ", but only in the parts that are listed as good"
	}
	if err != nil {
		verdict = "FAILED"
	}
	fmt.Fprintf(&text, "%s: %s\n", file, verdict)
	return text.String()
}

func describeResult(s signature.Result) string {
	text := strings.ReplaceAll(string(s.Status), "-", " ")
	if s.Status == signature.StatusGood && !s.Counts {
		text = "ignored, as anyone can make one"
	}
	switch {
	case s.Algorithm == signature.OpenPGP:
		text += ": OpenPGP signature"
	case s.Status == signature.StatusGood || s.Status == signature.StatusBad:
		text += ": " + s.Algorithm + " digest"
	default:
		text += ": signature"
	}
	if s.Covers == "/" {
		text += " of the whole document"
	} else if s.Covers != "" {
		text += " of " + s.Covers
	}
	if s.Form != "" && s.Form != xoxa.FormNormal {
		text += " in " + string(s.Form)
	}
	if s.Signer != "" {
		text += fmt.Sprintf(" by %q", s.Signer)
	}
	if s.Fingerprint != "" {
		text += ", key " + s.Fingerprint
	}
	if !s.Time.IsZero() {
		text += ", dated " + s.Time.Format(time.DateTime) + " UTC"
	}
	if s.Detail != "" {
		text += " (" + s.Detail + ")"
	}
	return text
}
