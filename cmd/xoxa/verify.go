package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/internal/pki"
	"github.com/xoxa-xml/xoxa/internal/policy"
	"github.com/xoxa-xml/xoxa/signature"
)

type verifyFlags struct {
	*reading
	form                                                *formFlag
	keyrings, detached, certificates, authorities       []string
	output                                              string
	gpg, partial, allowUnread, allowWeak, onePass, json bool
}

// A verifier checks one document. signedXML is nil unless that is wanted.
type verifier func(r io.Reader, parser []xoxa.Option, signedXML io.Writer) (*signature.Report, error)

func verifyCommand(c *console) *cobra.Command {
	var f verifyFlags
	command := &cobra.Command{
		Use:   "verify [FILE...]",
		Short: "Check the signatures of documents",
		Long: `Check the signatures of documents, and say who signed what. With keys, only
OpenPGP signatures by those keys count. Without, a digest can show that a
document is intact, but not who made it.

With --cert or --ca, check XML-DSig signatures instead, as in SAML metadata.`,
		Example: `  xoxa verify --keyring publisher.asc feed.xml
  xoxa verify --gpg --signature feed.xml.asc feed.xml
  xoxa verify --keyring publisher.asc -o signed-only.xml feed.xml
  xoxa verify --cert federation.pem -o checked.xml metadata.xml`,
		RunE: func(command *cobra.Command, args []string) error {
			files := orStdin(args)
			if len(files) > 1 && (f.output != "" || f.detached != nil) {
				return errors.New("--output and --signature are for one document at a time")
			}
			if err := f.checkDSig(command); err != nil {
				return err
			}
			newVerifier := f.instructionVerifier
			if f.isForDSig() {
				newVerifier = f.dsigVerifier
			}
			if verify := newVerifier(c); verify != nil {
				c.showProgress(files, 1)
				inOrder(len(files), func(i int) func() { return f.verify(c, files[i], verify) })
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.StringArrayVar(&f.keyrings, "keyring", nil, "accept the OpenPGP public keys in `FILE`; may be repeated")
	flags.BoolVar(&f.gpg, "gpg", false, "accept every public key in your GnuPG keyring")
	flags.StringArrayVar(&f.detached, "signature", nil, "require the detached signature in `FILE` to be good; may be repeated")
	flags.StringArrayVar(&f.certificates, "cert", nil, "XML-DSig: accept the certificates or public keys in `FILE`; may be repeated")
	flags.StringArrayVar(&f.authorities, "ca", nil, "XML-DSig: accept all to whom a certificate in `FILE` has issued one; may be repeated")
	flags.BoolVar(&f.allowWeak, "allow-weak", false, "XML-DSig: accept SHA-1, and RSA of fewer than 2048 bits")
	f.form = addFormFlag(command, "count only the signatures in `FORM`, and take a detached one to be in it")
	flags.BoolVar(&f.partial, "partial", false, "accept a document in which only some elements are signed")
	flags.BoolVar(&f.allowUnread, "allow-unread", false, "accept a document with entities that were not read")
	flags.BoolVar(&f.onePass, "one-pass", false, "never read twice or keep a temporary copy; a late signature may then be an error")
	flags.BoolVar(&f.json, "json", false, "print a line of JSON for each document")
	flags.StringVarP(&f.output, "output", "o", "", "if the document passes, write only what is signed to `OUT`, as XML")
	f.reading = addReadingFlags(command)
	return command
}

// readKeyFiles gives each file to add. It returns false once it has reported a fault.
func (c *console) readKeyFiles(files []string, add func(content []byte) error) bool {
	for _, file := range files {
		content, err := c.readSmallFile(file)
		if err == nil {
			err = add(content)
		}
		if c.fail(file, err); err != nil {
			return false
		}
	}
	return true
}

// instructionVerifier reads the keys and the detached signatures. It returns nil once it has reported why it cannot.
func (f *verifyFlags) instructionVerifier(c *console) verifier {
	keyring := new(signature.Keyring)
	if !c.readKeyFiles(f.keyrings, func(content []byte) error { return addToKeyring(keyring, content) }) {
		return nil
	}
	var detached []signature.Option
	for _, file := range f.detached {
		content, err := c.readSmallFile(file)
		if c.fail(file, err); err != nil {
			return nil
		}
		detached = append(detached, signature.WithDetached(content))
	}
	if f.gpg {
		if err := keyring.AddGPG(); err != nil {
			c.fail("", err)
			return nil
		}
	}
	return func(r io.Reader, parser []xoxa.Option, signedXML io.Writer) (*signature.Report, error) {
		return signature.Verify(r, slices.Concat(
			[]signature.Option{signature.WithParserOptions(parser...)},
			optionIf(f.gpg || f.keyrings != nil, signature.WithKeyring(keyring)),
			detached,
			optionIf(f.form.isGiven(), signature.WithForm(f.form.Form)),
			optionIf(f.partial, signature.WithPartial()),
			optionIf(f.allowUnread, signature.WithUnreadAllowed()),
			optionIf(f.onePass, signature.WithOnePass()),
			optionIf(signedXML != nil, signature.WithSignedXML(signedXML)),
		)...)
	}
}

func addToKeyring(keyring *signature.Keyring, content []byte) error {
	err := keyring.Add(bytes.NewReader(content))
	if err != nil && pki.IsKeyFile(content) {
		return fmt.Errorf("%w; a certificate for XML-DSig goes to --cert", err)
	}
	return err
}

// verify returns the function that reports on one document.
func (f *verifyFlags) verify(c *console, file string, verify verifier) func() {
	report := &signature.Report{Reason: signature.ReasonUnreadable, Signatures: []signature.Result{}}
	var unread []xoxa.Unread
	noteUnread := xoxa.WithUnreadHandler(func(u xoxa.Unread) { unread = append(unread, u) })
	parser := append(f.options(file), noteUnread)
	in, err := c.open(file)
	if err == nil {
		defer in.close()
		if f.output == "" {
			report, err = verify(in, parser, nil)
		} else {
			err = c.output(f.output, func(w io.Writer) (err error) {
				report, err = verify(in, parser, w)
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
			c.fail(file, f.withFlagFor(report, err))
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

// withFlagFor names the flag that could make a document pass.
func (f *verifyFlags) withFlagFor(report *signature.Report, err error) error {
	noneCounts := report.Reason == signature.ReasonNoneCounts
	isWeak := func(s signature.Result) bool { return s.Status == signature.StatusWeak }
	switch {
	case report.Reason == signature.ReasonPartial:
		return fmt.Errorf("%w; --partial accepts that", err)
	case report.Reason == signature.ReasonUnread:
		return fmt.Errorf("%w%s", err, allowUnreadHint)
	case noneCounts && f.isForDSig() && isWeak(report.Signatures[0]):
		return fmt.Errorf("%w; --allow-weak accepts that", err)
	case report.Reason == signature.ReasonNoSignature && slices.Contains(report.Notes, policy.NoteOnDSig):
		return fmt.Errorf("%w PI; --cert FILE or --ca FILE checks its XML-DSig signature", err)
	}
	return err
}
