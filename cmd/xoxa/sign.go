package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/xoxa-xml/xoxa"
	"github.com/xoxa-xml/xoxa/dsig"
	"github.com/xoxa-xml/xoxa/internal/pki"
	"github.com/xoxa-xml/xoxa/signature"
)

type signFlags struct {
	*reading
	form                                             *formFlag
	key, certificate, passphraseFile, gpg, algorithm string
	element, at, output                              string
	detach, replace, inPlace, allowUnread            bool
}

// A signer signs one document after another, reading each that many times.
type signer struct {
	passes int64
	sign   func(w io.Writer, r io.Reader, file string, earlier *earlierSignatures) error
}

func signCommand(c *console) *cobra.Command {
	var f signFlags
	command := &cobra.Command{
		Use:   "sign (--key FILE | --gpg KEYID | -a ALG) [FILE...]",
		Short: "Add a signature to a document",
		Long: `Add a signature PI to a document, and leave every other byte as it is. Signing
again adds a co-signature. The result goes to standard output, or with -o or -i
replaces a file all at once. With -i, there may be many FILEs.

With a --key in PEM or DER, add an XML-DSig signature instead of a PI.`,
		Example: `  xoxa sign --gpg me@example.org -i feed.xml
  xoxa sign --gpg me@example.org --form c14n -i contract.xml
  xoxa sign --key secret.asc --element /feed/entry -o signed.xml feed.xml
  xoxa sign --key secret.asc --detach feed.xml > feed.xml.asc
  xoxa sign --key key.pem --cert cert.pem -i metadata.xml
  xoxa sign -a sha256 -i *.xml         # a digest: intact, not authenticated`,
		RunE: func(command *cobra.Command, args []string) error {
			files := orStdin(args)
			if err := f.check(command, files); err != nil {
				return err
			}
			if signer, err := f.signer(c, command); err != nil {
				c.fail(f.key, err)
			} else {
				f.signAll(c, command, files, signer)
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVar(&f.key, "key", "", "sign with the key in `FILE`: OpenPGP, or for XML-DSig, PEM or DER")
	flags.StringVar(&f.certificate, "cert", "", "XML-DSig: include the key's certificate, and any others in `FILE`")
	flags.StringVar(&f.passphraseFile, "passphrase-file", "", "unlock that key with the first line of `FILE`, instead of asking")
	flags.StringVar(&f.gpg, "gpg", "", "have gpg sign with the key `KEYID`")
	flags.StringVarP(&f.algorithm, "algorithm", "a", "", "add a plain digest by `ALG`: "+algorithmNames())
	f.form = addFormFlag(command, "sign `FORM`; all but the normal one are strict, and do not survive indenting")
	flags.StringVar(&f.element, "element", "", "sign each element on `PATH`, such as /feed/entry or /feed/entry[3]")
	flags.StringVar(&f.at, "at", "start", "put the signature at the `start` or the end")
	flags.BoolVar(&f.detach, "detach", false, "write only a detached OpenPGP signature")
	flags.BoolVar(&f.replace, "replace", false, "remove all earlier signatures")
	flags.BoolVar(&f.allowUnread, "allow-unread", false, "sign even if entities were not read")
	flags.StringVarP(&f.output, "output", "o", "", "write to `OUT`")
	flags.BoolVarP(&f.inPlace, "in-place", "i", false, "replace each FILE")
	f.reading = addReadingFlags(command)
	completeWith(command, "algorithm", xoxa.Algorithms()...)
	completeWith(command, "at", "start", "end")
	return command
}

// check refuses flags that do not go together.
func (f *signFlags) check(command *cobra.Command, files []string) error {
	given := command.Flags().Changed
	for _, pair := range [][2]string{
		{"key", "gpg"}, {"key", "algorithm"}, {"gpg", "algorithm"}, {"output", "in-place"}, {"element", "at"},
		{"passphrase-file", "gpg"}, {"passphrase-file", "algorithm"}, {"cert", "gpg"}, {"cert", "algorithm"},
		{"detach", "algorithm"}, {"detach", "element"}, {"detach", "at"}, {"detach", "replace"}, {"detach", "in-place"},
	} {
		if given(pair[0]) && given(pair[1]) {
			return fmt.Errorf("--%s and --%s do not go together", pair[0], pair[1])
		}
	}
	switch {
	case !given("key") && !given("gpg") && !given("algorithm"):
		return errors.New("say how to sign, with --key FILE, --gpg KEYID or -a ALG")
	case given("element") && f.form.orNormal() != xoxa.FormNormal:
		return fmt.Errorf("--form %s signs the whole document, so it does not go together with --element", f.form)
	case f.at != "start" && f.at != "end":
		return errors.New("--at takes start or end")
	case f.inPlace && slices.Contains(files, stdinName):
		return errors.New("--in-place needs a FILE")
	case len(files) > 1 && !f.inPlace:
		return errors.New("several FILEs can be signed only with --in-place")
	}
	return nil
}

func (f *signFlags) signer(c *console, command *cobra.Command) (signer, error) {
	var by signature.Signer
	var err error
	switch given := command.Flags().Changed; {
	case given("gpg"):
		by, err = signature.NewGPGSigner(f.gpg)
	case given("algorithm"):
		by, err = signature.NewDigestSigner(xoxa.Algorithm(f.algorithm))
	default:
		var key []byte
		if key, err = c.readSmallFile(f.key); err != nil {
			return signer{}, err
		}
		if given("cert") || pki.IsKeyFile(key) {
			return f.dsigSigner(c, command, key)
		}
		by, err = signature.NewKeySigner(bytes.NewReader(key), func(userID string) ([]byte, error) { return f.passphrase(c, userID) })
	}
	return f.instructionSigner(c, command, by), err
}

// instructionSigner adds signature PIs, or makes detached signatures.
func (f *signFlags) instructionSigner(c *console, command *cobra.Command, by signature.Signer) signer {
	sign, passes := signature.Sign, int64(2)
	if f.detach {
		sign, passes = signature.SignDetached, 1
	}
	return signer{passes, func(w io.Writer, r io.Reader, file string, earlier *earlierSignatures) error {
		return sign(w, r, by, slices.Concat(
			[]signature.Option{signature.WithParserOptions(f.warningOptions(c, file)...), signature.WithStaleHandler(earlier.stale.add)},
			optionIf(!f.detach, signature.WithBrokenDSigHandler(earlier.addBrokenDSig)),
			optionIf(command.Flags().Changed("element"), signature.WithElements(f.element)),
			optionIf(f.form.isGiven(), signature.WithForm(f.form.Form)),
			optionIf(f.at == "end", signature.WithPIAtEnd()),
			optionIf(f.replace, signature.WithReplace()),
			optionIf(f.allowUnread, signature.WithUnreadAllowed()),
		)...)
	}}
}

// passphrase takes the name by which to ask for it.
func (f *signFlags) passphrase(c *console, keyName string) ([]byte, error) {
	if f.passphraseFile == "" {
		return askPassphrase(keyName)
	}
	text, err := c.readSmallFile(f.passphraseFile)
	line, _, _ := bytes.Cut(bytes.TrimPrefix(text, []byte("\uFEFF")), []byte("\n"))
	return bytes.TrimSuffix(line, []byte("\r")), err
}

func askPassphrase(keyName string) ([]byte, error) {
	terminal, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		return nil, errors.New("the key is locked, and there is no terminal to ask on; use --passphrase-file")
	}
	fd := int(terminal.Fd())
	state, err := term.GetState(fd)
	if err != nil {
		return nil, err
	}
	onInterrupt(func() { _ = term.Restore(int(terminal.Fd()), state) }) // or the echo stays off
	_, _ = fmt.Fprintf(terminal, "Passphrase for %s: ", printable(keyName))
	defer func() { _, _ = fmt.Fprintln(terminal) }()
	return term.ReadPassword(fd)
}

// signAll goes on after a file that fails.
func (f *signFlags) signAll(c *console, command *cobra.Command, files []string, by signer) {
	if !command.Flags().Changed("gpg") { // gpg may take the terminal at any time, to ask for a passphrase
		c.showProgress(files, by.passes)
	}
	done := map[string]bool{} // A file that is named twice, or also through a link, gets one signature.
	for _, file := range files {
		if path := realPath(file); !done[path] {
			done[path] = true
			c.fail(file, f.sign(c, file, by))
		}
	}
}

func (f *signFlags) sign(c *console, file string, by signer) error {
	var earlier earlierSignatures
	if f.inPlace {
		f.output = file
	}
	err := c.convert(file, f.output, func(w io.Writer, in *input) error {
		in.refuseCompressed = !f.detach
		return by.sign(w, in, file, &earlier)
	})
	if err == nil {
		earlier.stale.warn(c, file, f.detach)
		earlier.warnOfBrokenDSig(c, file)
	}
	return err
}

// earlierSignatures are those of a document that signing warns of.
type earlierSignatures struct {
	stale      staleSignatures
	brokenDSig []int64 // their lines
}

func (e *earlierSignatures) addBrokenDSig(line int64) { e.brokenDSig = append(e.brokenDSig, line) }

func (e *earlierSignatures) warnOfBrokenDSig(c *console, file string) {
	if len(e.brokenDSig) == 0 {
		return
	}
	which := "this XML-DSig signature"
	if more := len(e.brokenDSig) - 1; more > 0 {
		which += fmt.Sprintf(" and at least %d more", more)
	}
	c.say(exitOK, "%s:%d: warning: signing breaks %s, which covers PIs too; --detach leaves the document as it is", printable(file), e.brokenDSig[0], which)
}

// staleSignatures counts the earlier signatures that fail a document, so that many of them make one warning.
type staleSignatures struct {
	first signature.Result
	count int
}

func (s *staleSignatures) add(result signature.Result) {
	if s.count++; s.count == 1 {
		s.first = result
	}
}

func (s *staleSignatures) warn(c *console, file string, detached bool) {
	if s.count == 0 {
		return
	}
	which, remedy := "this earlier signature", "--replace removes all earlier signatures"
	if s.count > 1 {
		which = fmt.Sprintf("this earlier signature and %d more", s.count-1)
	}
	if detached { // which does not go together with --replace
		remedy = "remove the PI, or sign the document itself with --replace"
	}
	c.say(exitOK, "%s:%d: warning: the document will not verify, because of %s (%s); %s", printable(file), s.first.Line, which, s.first.Detail, remedy)
}

func optionIf[Option signature.Option | dsig.Option](wanted bool, option Option) []Option {
	if !wanted {
		return nil
	}
	return []Option{option}
}
