package signature

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

// NewGPGSigner returns a signer that has the user's own gpg sign with a key,
// so that agents and smartcards work. gpg runs once for each signature.
func NewGPGSigner(keyID string) (Signer, error) {
	if keyID == "" {
		return nil, errors.New("gpg needs the ID, fingerprint or address of a key")
	}
	return gpgSigner{keyID}, nil
}

type gpgSigner struct{ keyID string }

func (s gpgSigner) Sign(form io.Reader) (Signature, error) {
	content, err := runGPG(form, "--local-user="+s.keyID, "--output=-", "--detach-sign")
	return Signature{OpenPGP, content}, err
}

// AddGPG adds all public keys of the user's GnuPG keyring. It takes no account
// of how far the user trusts them.
func (k *Keyring) AddGPG() error {
	keys, err := runGPG(strings.NewReader(""), "--output=-", "--export")
	if err != nil || len(keys) == 0 {
		return err
	}
	return k.Add(bytes.NewReader(keys))
}

func runGPG(input io.Reader, args ...string) ([]byte, error) {
	var output, messages bytes.Buffer
	gpg := exec.Command("gpg", append([]string{"--batch"}, args...)...)
	gpg.Stdout, gpg.Stderr, gpg.Env = &output, &messages, withTerminal(os.Environ())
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

// withTerminal tells gpg where to ask for a passphrase, which it cannot see from a pipe.
func withTerminal(environment []string) []string {
	terminal, err := os.Readlink("/proc/self/fd/2")
	if err != nil || os.Getenv("GPG_TTY") != "" || !strings.HasPrefix(terminal, "/dev/pts/") && !strings.HasPrefix(terminal, "/dev/tty") {
		return environment
	}
	return append(environment, "GPG_TTY="+terminal)
}

// An errorNotingReader tells afterwards how reading ended.
type errorNotingReader struct {
	io.Reader
	err   error
	ended bool
}

func (r *errorNotingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err == io.EOF {
		r.ended = true
	} else if err != nil {
		r.err = err
	}
	return n, err
}
