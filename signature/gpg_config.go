package signature

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// gpg runs without its configuration files, since many options there change
// what it signs or exports, and not all can be undone on the command line.
// These options only say how to reach the keys and ask for a passphrase, so
// they are copied from the user's gpg.conf.
var keptGPGOptions = []string{
	"agent-program", "no-autostart", "request-origin", "limit-card-insert-tries",
	"use-keyboxd", "keyboxd-program", "lock-once", "lock-multiple", "lock-never",
	"pinentry-mode", "passphrase", "passphrase-file",
	"display", "xauthority", "ttyname", "ttytype", "lc-ctype", "lc-messages",
}

// A gpgConfig holds what Xoxa takes from gpg.conf.
type gpgConfig struct {
	kept     map[string]string // As in gpg, the last line for an option wins.
	keyrings []string          // the arguments that make gpg read the other keyrings too
}

func gpgHome() string {
	return expandTilde(cmp.Or(os.Getenv("GNUPGHOME"), "~/.gnupg"))
}

func expandTilde(path string) string {
	if rest, inUserHome := strings.CutPrefix(path, "~/"); inUserHome {
		return filepath.Join(os.Getenv("HOME"), rest)
	}
	return path
}

func readGPGConfig() (gpgConfig, error) {
	text, err := os.ReadFile(gpgConfigPath())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return gpgConfig{}, fmt.Errorf("reading gpg's options: %w", err)
	}
	config := gpgConfig{kept: map[string]string{}}
	for line := range strings.Lines(string(text)) {
		name, value := strings.TrimSpace(line), ""
		if end := strings.IndexAny(name, " \t"); end >= 0 {
			name, value = name[:end], strings.TrimSpace(name[end:])
		}
		if quoted, isQuoted := strings.CutPrefix(value, `"`); isQuoted {
			value = strings.TrimSuffix(quoted, `"`)
		}
		if slices.Contains(keptGPGOptions, name) {
			config.kept[name] = value
		} else if (name == "keyring" || name == "primary-keyring") && keyringExists(value) {
			config.keyrings = append(config.keyrings, "--keyring="+value)
		}
	}
	return config, nil
}

// keyringExists looks where gpg does. Given a missing keyring, gpg would create it, or fail.
func keyringExists(name string) bool {
	path := strings.TrimPrefix(strings.TrimPrefix(name, "gnupg-ring:"), "gnupg-kbx:")
	if !strings.Contains(path, "/") {
		path = filepath.Join(gpgHome(), path)
	}
	_, err := os.Stat(expandTilde(path))
	return name != "" && !errors.Is(err, fs.ErrNotExist)
}

// gpgConfigPath returns the file that gpg would read. Version 2.2.40 tries
// gpg.conf-2.2.40, gpg.conf-2.2 and gpg.conf-2 before gpg.conf.
func gpgConfigPath() string {
	path := filepath.Join(gpgHome(), "gpg.conf")
	if versioned, _ := fs.Glob(os.DirFS(gpgHome()), "gpg.conf-[0-9]*"); len(versioned) == 0 {
		return path
	}
	// If gpg cannot be run, the real call will say so.
	answer, _ := exec.Command("gpg", "--no-options", "--with-colons", "--list-config", "version").Output()
	version := strings.Split(strings.TrimPrefix(strings.TrimSpace(string(answer)), "cfg:version:"), ".")
	for ; len(version) > 0; version = version[:len(version)-1] {
		versioned := path + "-" + strings.Join(version, ".")
		if _, err := os.Stat(versioned); err == nil {
			return versioned
		}
	}
	return path
}

// arguments leaves out the passphrase, since other users can see a command line.
func (c gpgConfig) arguments() []string {
	args := []string{"--no-options"}
	if !c.asksOnTerminal() {
		args = append(args, "--batch")
	}
	for _, name := range keptGPGOptions {
		switch value, isSet := c.kept[name]; {
		case !isSet || name == "passphrase":
		case value == "":
			args = append(args, "--"+name)
		default:
			args = append(args, "--"+name+"="+value)
		}
	}
	return args
}

// asksOnTerminal reports whether gpg itself would ask for a passphrase, and not
// its agent. It refuses to do that in batch mode.
func (c gpgConfig) asksOnTerminal() bool {
	_, hasPassphrase := c.kept["passphrase"]
	if !strings.EqualFold(c.kept["pinentry-mode"], "loopback") || hasPassphrase || c.kept["passphrase-file"] != "" {
		return false
	}
	terminal, err := os.OpenFile("/dev/tty", os.O_RDWR, 0)
	if err != nil {
		return false
	}
	_ = terminal.Close() // nothing was written
	return true
}
