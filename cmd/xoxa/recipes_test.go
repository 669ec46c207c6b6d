package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	. "github.com/xoxa-xml/xoxa/internal/dev/testenv"
)

func TestSSHRecipeInTheDocs(t *testing.T) {
	_, section, _ := strings.Cut(ReadFile("../../docs/signing.md"), "### Sign with an SSH key")
	blocks := regexp.MustCompile("(?s)```\n(.*?)```").FindAllStringSubmatch(section, 2)
	home := t.TempDir()
	run := func(script string) error {
		command := exec.Command("bash", "-e", "-c", script)
		command.Dir = home
		command.Env = append(command.Environ(), "HOME="+home, "SSH_AUTH_SOCK=")
		output, err := command.CombinedOutput()
		t.Logf("%s", output)
		return err
	}
	sign, verify := blocks[0][1], blocks[1][1]
	OK(t, run("mkdir .ssh; ssh-keygen -q -t ed25519 -N '' -f .ssh/id_ed25519"))
	WriteFile(t, home+"/feed.xml", "<feed><price>5</price></feed>")
	OK(t, run(sign))
	for document, passes := range map[string]bool{
		"<feed>\n  <price>5</price>\n</feed>": true,
		"<feed><price>6</price></feed>":       false,
		"<feed><price>5</price></feed><junk":  false,
	} {
		WriteFile(t, home+"/feed.xml", document)
		Equal(t, run(verify) == nil, passes)
	}
	WriteFile(t, home+"/feed.xml", "<feed>")
	Fails(t, run(sign), nil, "exit status 2")
}
