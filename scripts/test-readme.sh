#!/bin/sh
# Runs the README's code and the decode example, and checks the pairs of documents on the security page.
# Usage, from the project's root: test-readme.sh BUILD-FOLDER
# shellcheck disable=SC2016 # the backquotes are Markdown's
set -eu
project=$PWD build=$(cd "$1" && pwd)
PATH=$build:$PATH
work=$(mktemp -d)
export GNUPGHOME="$work/gnupg"
trap 'gpgconf --kill all; rm -rf "$work"' EXIT
cp examples/documents/feed.xml "$work"
cd "$work"
digest=$(xoxa digest <feed.xml | cut -c 1-64)

# block LANGUAGE prints the README's code in that language.
block() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$project/README.md" | sed '/^```/d'; }

{
  echo 'package main; import ("fmt"; "log"; "os"; "github.com/xoxa-xml/xoxa"); func main() {'
  block go
  echo '}'
} >main.go
(cd "$project" && go run "$work/main.go") <feed.xml >go.out
grep -q "^$digest" go.out
grep -qx entry go.out
echo "ok    Go"

{
  echo '#include <stdio.h>
#include <xoxa.h>
static void on_start(void *data, const char *name, const char **attributes) { puts(name); }
int main(void) {'
  block c
  echo '}'
} >main.c
# shellcheck disable=SC2046 # the flags are a list
cc -Wall -Werror main.c -I"$project" $(pkg-config --cflags expat) -L"$build" -lxoxa -Wl,-rpath,"$build" -o main
./main <feed.xml >c.out
grep -qx "$digest" c.out
grep -qx entry c.out
echo "ok    C"

mkdir -m 700 "$GNUPGHOME"
gpg --batch --passphrase '' --quick-generate-key me@example.org ed25519 sign never 2>/dev/null
block sh >shell.sh
sh -e shell.sh >shell.out
test "$(grep -c "^$digest" shell.out)" = 2
grep -q 'OK: signed' shell.out
echo "ok    shell"

gpg --export --armor >public.asc
(cd "$project" && go build -o "$work/decode" ./examples/go/decode)
./decode public.asc <rewritten.xml >decode.out
test "$(cat decode.out)" = "[$(xmllint --xpath '//*[local-name()="entry"]/*[local-name()="title"]/text()' feed.xml | paste -s -d ' ')]"
sed s/2.40/2.90/ signed.xml | ./decode public.asc 2>&1 | grep -q 'does not verify'
echo "ok    the decode example"

# covers FORM ANSWER A B moves a signature of A to B, and requires it to fail just if the answer is yes.
covers() {
  pi=$(printf '%s' "$3" | xoxa sign -a sha256 --form "$1" | sed 's/?>.*/?>/')
  printf '%s%s' "$pi" "$3" | xoxa verify >/dev/null
  answer=no
  printf '%s%s' "$pi" "$4" | xoxa verify --allow-unread >/dev/null 2>&1 || answer=yes
  [ $answer = "$2" ] || { echo "$1 says $answer for $3 and $4" >&2 && exit 1; }
}
sed -n 's/.* | \(yes\|no\) | \(yes\|no\) | \(yes\|no\) | `\(.*\)` and `\(.*\)` |$/\1 \2 \3\n\4\n\5/p' "$project/docs/security.md" >pairs
test "$(wc -l <pairs)" = $((3 * $(grep -c '` and `<.* |$' "$project/docs/security.md")))
test -s pairs
while read -r normal exclusive inclusive && IFS= read -r a && IFS= read -r b; do
  covers normal "$normal" "$a" "$b"
  covers exc-c14n "$exclusive" "$a" "$b"
  covers c14n "$inclusive" "$a" "$b"
  case $b in *'<!--'*) exclusive=yes inclusive=yes ;; esac
  covers exc-c14n-comments "$exclusive" "$a" "$b"
  covers c14n-comments "$inclusive" "$a" "$b"
done <pairs
echo "ok    the security page"
echo "docs: 5 passed, 0 failed"
