package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"xoxa": main}) }

func TestScripts(t *testing.T) {
	GPGHome(t)
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("GNUPGHOME", os.Getenv("GNUPGHOME")); return nil },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is "exits STATUS PROGRAM ARGUMENT...", since 1 and 2 mean different things.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if failure, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		status = failure.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func TestSignalsLeaveOnlyTheOldFile(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		dir := t.TempDir()
		output := WriteFile(t, dir+"/out.xml", "old")
		command := exec.Command("xoxa", "sign", "-a", "sha256", "-o", output)
		command.Env = append(os.Environ(), "TMPDIR="+dir)
		stdin := Must(command.StdinPipe())
		OK(t, command.Start())
		Must(stdin.Write([]byte("<a>" + strings.Repeat("<b/>", 1<<20)))) // returns once most is read
		OK(t, command.Process.Signal(signal))
		Fails(t, command.Wait(), nil, signal.String())
		Equal(t, ReadFile(output), "old")
		Equal(t, len(Must(os.ReadDir(dir))), 1)
	}
}

// onTerminal runs a shell command on a new terminal, and returns what that shows.
// It types the answer once the prompt has appeared and the echo is off.
func onTerminal(t *testing.T, command, prompt, answer string) string {
	const script = `
import os, pty, sys, termios, time
child, terminal = pty.fork()
if child == 0:
    os.execvp("sh", ["sh", "-c", "TERM=xterm; export TERM; " + sys.argv[1]])
shown, prompt = b"", sys.argv[2].encode()
try:
    while data := os.read(terminal, 4096):
        shown += data
        if prompt and prompt in shown:
            while termios.tcgetattr(terminal)[3] & termios.ECHO:
                time.sleep(0.01)
            os.write(terminal, sys.argv[3].encode() + b"\n")
            prompt = None
except OSError:
    pass
sys.stdout.buffer.write(shown)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))`
	return Run(t, "", "python3", "-c", script, command, prompt, answer)
}

func TestProgressOnlyOnATerminal(t *testing.T) {
	const slow = "(echo '<a>'; for i in 1 2 3 4 5 6; do sleep 0.4; echo '<b/>'; done; echo '</a>') | xoxa digest"
	shown := onTerminal(t, slow, "", "")
	Equal(t, strings.Contains(shown, "MB read"), true)
	_, result, _ := strings.Cut(shown, "\r\x1b[K")
	Equal(t, result, strings.Replace(Run(t, "", "sh", "-c", slow+" 2>&1"), "\n", "\r\n", 1))
}

func TestNoProgressBesideAPipe(t *testing.T) {
	const slow = "(echo '<a>'; for i in 1 2 3; do sleep 0.4; echo '<b/>'; done; echo '</a>') | xoxa digest"
	Equal(t, strings.Contains(onTerminal(t, slow+" >/dev/null", "", ""), "MB read"), true)
	Equal(t, strings.Contains(onTerminal(t, slow+" | cat", "", ""), "MB read"), false)
}

func TestHelpFitsItsWidth(t *testing.T) {
	for _, command := range rootCommand(newConsole()).Commands() {
		_, flags, _ := strings.Cut(Run(t, "", "xoxa", "help", command.Name()), "\nFlags:\n")
		for line := range strings.Lines(flags) {
			if len(line) > defaultHelpWidth+len("\n") {
				t.Errorf("too long in the help of %s: %s", command.Name(), line)
			}
		}
		others, limits, _ := strings.Cut(flags, "\nLimits")
		Equal(t, strings.Contains(others, "--max-"), false)
		Equal(t, strings.Contains(limits, "--max-depth"), true)
	}
}

func TestPassphrasePrompt(t *testing.T) {
	GPGHome(t)
	Run(t, "", "gpg", "--passphrase", "sesame", "--quick-generate-key", "locked@example.org", "ed25519", "sign")
	key := WriteFile(t, t.TempDir()+"/key", Run(t, "", "gpg", "--passphrase", "sesame", "--export-secret-keys"))
	shown := onTerminal(t, "echo '<a/>' | xoxa sign --key "+key+" | xoxa verify --gpg", "Passphrase for locked@example.org: ", "sesame")
	Equal(t, strings.Contains(shown, "OK: signed") && !strings.Contains(shown, "sesame"), true)
}
