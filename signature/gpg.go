package signature

import (
	"bytes"
	"cmp"
	"crypto"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// NewGPGSigner returns a signer that has the user's own gpg sign with a key,
// so that agents and smartcards work. gpg may ask for a passphrase on the
// terminal. Of gpg.conf, only the options for reaching the key apply.
//
// The signer checks each signature as [Verify] would, and fails if that one
// would not count.
func NewGPGSigner(keyID string) (Signer, error) {
	if keyID == "" {
		return nil, errors.New("gpg needs the ID, fingerprint or address of a key")
	}
	return gpgSigner{keyID}, nil
}

type gpgSigner struct{ keyID string }

func (s gpgSigner) Sign(form io.Reader) (Signature, error) {
	config, err := readGPGConfig()
	if err != nil {
		return Signature{}, err
	}
	keys, err := config.export(config.keyrings, s.keyID)
	if err != nil {
		return Signature{}, err
	}
	keyring := new(Keyring)
	keyring.addFile(keys)
	algorithm, err := hashForAny(keyring)
	if err != nil {
		return Signature{}, err
	}
	hashed := algorithm.New()
	command := []string{"--local-user=" + s.keyID, "--digest-algo=" + string(openPGPHashes[algorithm]), "--output=-", "--detach-sign"}
	content, err := config.run(io.TeeReader(form, hashed), slices.Concat(config.keyrings, command))
	if err != nil {
		return Signature{}, err
	}
	packets, err := readSignatures(content)
	for _, c := range openPGPChecks(packets, err, &options{keyring: keyring}) {
		if c.judge != nil {
			c.judge(&c.result, hashed)
		}
		if c.result.Status != StatusGood {
			return Signature{}, wouldNotCount(c.result.Detail)
		}
	}
	return Signature{OpenPGP, content}, nil
}

// hashForAny returns a hash that is long enough for whichever key gpg chooses.
// If no key could count, it fails before anyone is asked for a passphrase. An
// empty keyring is left for gpg to complain of.
func hashForAny(keyring *Keyring) (crypto.Hash, error) {
	var longest crypto.Hash
	var refusal error
	for _, c := range keyring.certificates {
		for _, k := range c.keys() {
			if status, why := keyring.standingOf(k).objection(time.Now()); status != StatusGood {
				refusal = moreTelling(refusal, why)
			} else if h := hashFor(k.public); longest == 0 || h.Size() > longest.Size() {
				longest = h
			}
		}
	}
	if longest == 0 && refusal != nil {
		return 0, refusal
	}
	return cmp.Or(longest, crypto.SHA256), nil
}

// AddGPG adds all public keys of the user's default GnuPG keyring. It takes no
// account of how far the user trusts them. A keyring that gpg.conf names adds
// no keys, but its revocations and self-signatures apply.
func (k *Keyring) AddGPG() error {
	if _, err := os.Stat(gpgHome()); errors.Is(err, fs.ErrNotExist) {
		if _, err := exec.LookPath("gpg"); err == nil {
			return nil // gpg has never run, so there are no keys
		}
	}
	config, err := readGPGConfig()
	if err != nil {
		return err
	}
	keys, err := config.export(nil)
	if err != nil {
		return err
	}
	// The keys of other keyrings do not count. But gpg may have stored a
	// revocation or a newer self-signature there, for a key that does.
	if config.keyrings != nil {
		all, err := config.export(config.keyrings)
		if err != nil {
			return err
		}
		keys.signatures = all.signatures
	}
	k.addFile(keys)
	return nil
}

// export returns the named keys, or all if none is named, from the default keyring and the given ones.
func (c gpgConfig) export(keyrings []string, names ...string) (*keyFile, error) {
	// Without this option, gpg may leave out who is allowed to revoke a key.
	command := []string{"--export-options=export-sensitive-revkeys", "--output=-", "--export", "--"}
	keys, err := c.run(strings.NewReader(""), slices.Concat(keyrings, command, names))
	if err != nil {
		return nil, err
	}
	if len(keys) == 0 {
		return new(keyFile), nil
	}
	return readKeyFile(bytes.NewReader(keys))
}

// run returns what gpg writes to its standard output.
func (c gpgConfig) run(input io.Reader, args []string) ([]byte, error) {
	var output, messages bytes.Buffer
	gpg := exec.Command("gpg", c.arguments()...)
	gpg.Stdout, gpg.Stderr, gpg.Env = &output, &messages, withTerminal(os.Environ())
	if passphrase, isSet := c.kept["passphrase"]; isSet {
		pipe, err := pipeOf(passphrase + "\n")
		if err != nil {
			return nil, err
		}
		defer func() { _ = pipe.Close() }() // it was only read
		gpg.Args, gpg.ExtraFiles = append(gpg.Args, "--passphrase-fd=3"), []*os.File{pipe}
	}
	gpg.Args = append(gpg.Args, args...)
	stdin, err := gpg.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := gpg.Start(); err != nil {
		return nil, fmt.Errorf("running gpg: %w", err)
	}
	source := &errorNotingReader{Reader: input}
	_, copyErr := io.Copy(stdin, source)
	if source.err != nil {
		_ = gpg.Process.Kill() // or it would sign the part that it has
	}
	_ = stdin.Close() // Wait reports whatever went wrong
	switch err := gpg.Wait(); {
	case source.err != nil:
		return nil, source.err
	case err != nil:
		return nil, fmt.Errorf("gpg failed (%w): %s", err, strings.TrimSpace(messages.String()))
	}
	return output.Bytes(), copyErr
}

// pipeOf returns a pipe from which a child process can read the text.
func pipeOf(text string) (*os.File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	go func() {
		// If the text does not arrive, gpg fails and says why.
		_, _ = io.WriteString(w, text)
		_ = w.Close()
	}()
	return r, nil
}

// withTerminal tells gpg's agent where to ask for a passphrase. gpg cannot find
// that out by itself, because its standard streams are pipes.
func withTerminal(environment []string) []string {
	if os.Getenv("GPG_TTY") != "" {
		return environment
	}
	for _, descriptor := range []string{"2", "0", "1"} {
		name, _ := os.Readlink("/proc/self/fd/" + descriptor)
		if strings.HasPrefix(name, "/dev/pts/") || strings.HasPrefix(name, "/dev/tty") {
			return append(environment, "GPG_TTY="+name)
		}
	}
	return environment
}
