//go:build linux

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/xoxa-xml/xoxa/internal/dev/sample"
)

// maxPeerSize keeps the peers, which hold the whole tree, within a few gigabytes.
const maxPeerSize = 200e6

// A lab is a temporary folder with the programs, keys and documents.
type lab struct{ dir, xoxa string }

type input struct {
	name, path string
	size       int64
}

func newLab() *lab {
	lib := must(filepath.Abs(*build))
	l := &lab{dir: must(os.MkdirTemp("", "xoxa-bench")), xoxa: lib + "/xoxa"}
	for _, source := range []string{"internal/dev/bench/c/empty.c", "examples/c/identity.c"} {
		program := l.path(strings.TrimSuffix(filepath.Base(source), ".c"))
		shell(`cc -O2 "$1" $(pkg-config --cflags --libs expat) -o "$2-expat"`, source, program)
		shell(`cc -O2 -I. -include capi/xoxa_compat.h "$1" $(pkg-config --cflags expat) -L"$3" -lxoxa -Wl,-rpath,"$3" -o "$2-xoxa"`, source, program, lib)
	}
	shell(`cd "$1" && export GNUPGHOME="$1" && gpg --batch --passphrase '' --quick-generate-key bench@example.org rsa3072 sign &&
		gpg --batch --export-secret-keys >secret.pgp && gpg --batch --export >public.pgp && gpgconf --kill all`, l.dir)
	if installed("xmlsec1") {
		shell(`cd "$1" && openssl genrsa -out secret.pem 3072 && openssl rsa -in secret.pem -pubout -out public.pem`, l.dir)
	}
	return l
}

func (l *lab) close() { check(os.RemoveAll(l.dir)) }

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

func shell(script string, args ...string) {
	job{args: append([]string{"sh", "-c", script, "sh"}, args...), cores: 2}.run()
}

func installed(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

func (l *lab) create(name string, write func(io.Writer) error) *input {
	file := must(os.CreateTemp(l.dir, "*.xml"))
	check(write(file))
	size := must(file.Stat()).Size()
	check(file.Close())
	return &input{name, file.Name(), size}
}

func (l *lab) auction(megabytes int) *input {
	return l.create("auction", func(w io.Writer) error { return sample.Auction(w, int64(megabytes)*1e6, 1) })
}

func (l *lab) namespaces() *input {
	return l.create("namespaces", func(w io.Writer) error { return sample.Namespaces(w, 35e6, 1) })
}

func (l *lab) metadata(megabytes int) *input {
	return l.create("metadata", func(w io.Writer) error { return sample.Metadata(w, int64(megabytes)*1e6, 1) })
}

// firstRelease builds the command as it was released, from git's history.
func (l *lab) firstRelease() string {
	shell(`mkdir "$1" && git archive bb6a617 | tar -C "$1" -xf - && cd "$1" && go build -o xoxa ./cmd/xoxa`, l.path("first"))
	return l.path("first/xoxa")
}

func (l *lab) copyOf(path string) *input {
	file := must(os.Open(path))
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		content = must(gzip.NewReader(file))
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return l.create(name, func(w io.Writer) error { _, err := io.Copy(w, content); return err })
}

func largestForPeers(series []*input) *input {
	largest := series[0]
	for _, in := range series {
		if in.size > largest.size && in.size <= maxPeerSize {
			largest = in
		}
	}
	return largest
}

func (l *lab) command(cores int, args ...string) job {
	return job{args: append([]string{l.xoxa}, args...), cores: cores}
}

func (l *lab) raw(in *input) job {
	return job{args: []string{l.path("empty-expat"), in.path}, cores: 2}
}

func (l *lab) digest(cores int) func(*input) job {
	return func(in *input) job { return l.command(cores, "digest", in.path) }
}

func (l *lab) digestFromPipe(in *input) job {
	return job{args: []string{"sh", "-c", `cat "$1" | "$0" digest`, l.xoxa, in.path}, cores: 2}
}

func (l *lab) identity(library string, cores int) func(*input) job {
	return func(in *input) job {
		return job{args: []string{l.path("identity-" + library)}, stdin: in.path, cores: cores}
	}
}

func inGo(work string, cores int) func(*input) job {
	return func(in *input) job {
		return job{args: []string{must(os.Executable()), "-worker", work, in.path}, cores: cores, selfTimed: true}
	}
}

func (l *lab) sign(in *input) job {
	return l.command(2, "sign", "--allow-unread", "--key", l.path("secret.pgp"), "-o", in.path+".signed", in.path)
}

func (l *lab) verify(in *input) job {
	if _, err := os.Stat(in.path + ".signed"); err != nil {
		l.sign(in).run()
	}
	return l.command(2, "verify", "--allow-unread", "--keyring", l.path("public.pgp"), in.path+".signed")
}

func canonicalize(in *input) job {
	return job{args: []string{"sh", "-c", `xmllint --nonet --c14n "$0" | sha256sum`, in.path}, cores: 2}
}

// dsigTemplate asks for an enveloped signature of the whole document.
const dsigTemplate = `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>
<CanonicalizationMethod Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/>
<SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/><Reference URI=""><Transforms>
<Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/></Transforms>
<DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference></SignedInfo><SignatureValue/></Signature>`

func (l *lab) xmlsec(in *input) job {
	signed := in.path + ".dsig"
	if _, err := os.Stat(signed); err != nil {
		document := must(os.ReadFile(in.path))
		end := bytes.LastIndex(document, []byte("</"))
		check(os.WriteFile(signed, fmt.Appendf(nil, "%s%s%s", document[:end], dsigTemplate, document[end:]), 0o644))
		shell(`xmlsec1 sign --privkey-pem "$1" --output "$2" "$2"`, l.path("secret.pem"), signed)
	}
	return job{args: []string{"xmlsec1", "verify", "--pubkey-pem", l.path("public.pem"), signed}, cores: 2}
}
