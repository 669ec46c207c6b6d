package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

// runOrSkip prepares a file with a tool that the file system may not support.
func runOrSkip(t *testing.T, program string, args ...string) {
	if output, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		t.Skipf("%s: %v: %s", program, err, output)
	}
}

func TestReplacingKeepsACLAndAttributes(t *testing.T) {
	dir := t.TempDir()
	withACL, without := WriteFile(t, dir+"/with.xml", "<a/>"), WriteFile(t, dir+"/without.xml", "<a/>")
	OK(t, os.Chmod(withACL, 0o600))
	OK(t, os.Chmod(without, 0o640))
	runOrSkip(t, "setfacl", "-m", "u:4321:rw", withACL)
	runOrSkip(t, "setfattr", "-n", "user.origin", "-v", "archive", withACL)
	runOrSkip(t, "setfacl", "-d", "-m", "u:4322:rw", dir) // New files inherit this, but a replaced one must not.
	for _, file := range []string{withACL, without} {
		access := func() string { return Run(t, "", "getfacl", file) + Run(t, "", "getfattr", "-d", file) }
		before := access()
		Run(t, "", "xoxa", "sign", "-a", "sha256", "-i", file)
		Equal(t, strings.Contains(ReadFile(file), "<?signature"), true)
		Equal(t, access(), before)
	}
}

func TestReplacingUnderAnotherGroupWidensNothing(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can run the command as another user")
	}
	const user, foreignGroup = 4321, 4322
	dir := t.TempDir()
	OK(t, os.Chmod(filepath.Dir(dir), 0o755))
	OK(t, os.Chown(dir, user, user))
	program := dir + "/xoxa" // The user could not reach the test's own copy.
	Run(t, "", "install", "-m", "755", Must(exec.LookPath("xoxa")), program)
	file := dir + "/doc.xml"
	prepare := func(mode os.FileMode) *exec.Cmd {
		OK(t, os.Chown(WriteFile(t, file, "<a/>"), user, foreignGroup))
		OK(t, os.Chmod(file, mode))
		sign := exec.Command(program, "sign", "-a", "sha256", "-i", file)
		sign.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: user, Gid: user}}
		return sign
	}
	for before, after := range map[os.FileMode]os.FileMode{0o640: 0o600, 0o664: 0o644, 0o604: 0o600} {
		OK(t, prepare(before).Run())
		Equal(t, Must(os.Stat(file)).Mode(), after)
	}

	sign := prepare(0o640)
	runOrSkip(t, "setfacl", "-m", "u:4323:r", file)
	output, err := sign.CombinedOutput()
	Fails(t, err, nil, "exit status 2")
	Equal(t, strings.Contains(string(output), "the old one's group"), true)
	Equal(t, ReadFile(file), "<a/>")
}

func TestReplacingSyncsTheFolder(t *testing.T) {
	runOrSkip(t, "strace", "-o", os.DevNull, "true")
	dir := Must(filepath.EvalSymlinks(t.TempDir()))
	trace := t.TempDir() + "/trace"
	Run(t, "", "strace", "-f", "-y", "-o", trace, "-e", "trace=fsync,/^rename", "xoxa", "sign", "-a", "sha256", "-i", WriteFile(t, dir+"/doc.xml", "<a/>"))
	_, afterRename, _ := strings.Cut(ReadFile(trace), "rename")
	_, synced, _ := strings.Cut(afterRename, "fsync(")
	Equal(t, strings.Contains(synced, "<"+dir+">"), true)
}
