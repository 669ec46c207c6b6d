package main

import (
	"os"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// The input comes slowly enough for a progress bar, which must not appear.
const signSlowly = "unset GPG_TTY; (echo '<a>'; for i in 1 2 3; do sleep 0.4; echo '<b/>'; done; echo '</a>') | " +
	"xoxa sign --gpg locked@example.org"

// lockedGPGKey returns the home of a key whose passphrase the agent does not know.
func lockedGPGKey(t *testing.T) string {
	GPGHome(t)
	Run(t, "", "gpg", "--passphrase", "sesame", "--quick-generate-key", "locked@example.org", "ed25519", "sign")
	Run(t, "", "gpgconf", "--reload", "gpg-agent")
	return os.Getenv("GNUPGHOME")
}

func TestGPGAsksOnTheTerminal(t *testing.T) {
	WriteFile(t, lockedGPGKey(t)+"/gpg.conf", "pinentry-mode loopback\n")
	shown := onTerminal(t, "export LC_ALL=C; "+signSlowly, "passphrase:", "sesame")
	Equal(t, strings.Contains(shown, "<?signature algorithm='pgp'"), true)
	Equal(t, strings.Contains(shown, "sesame") || strings.Contains(shown, "MB read"), false)
}

func TestPinentryAsksOnTheTerminal(t *testing.T) {
	Run(t, "", "pinentry-curses", "--version")
	home := lockedGPGKey(t)
	WriteFile(t, home+"/gpg.conf", "")
	WriteFile(t, home+"/gpg-agent.conf", "pinentry-program "+Run(t, "", "sh", "-c", "command -v pinentry-curses"))
	Run(t, "", "gpgconf", "--reload", "gpg-agent")
	shown := onTerminal(t, "export LC_ALL=C; "+signSlowly, "Passphrase:", "sesame\r")
	Equal(t, strings.Contains(shown, "<?signature algorithm='pgp'"), true)
	Equal(t, strings.Contains(shown, "sesame") || strings.Contains(shown, "MB read"), false)
}
