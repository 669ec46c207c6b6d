#!/bin/sh
# A build system gives "-include xoxa_compat.h" to every file of a project. What
# builds with Expat must still build. Usage: compat-flag.sh FOLDER FLAGS EXPAT-LIBS XOXA-LIBS
# shellcheck disable=SC2086 # the flags are lists
set -eu
work=$1 flags=$2 with_expat=$3 with_xoxa=$4

# with_xoxa FILE FLAGS LINE... writes the lines into the file, and builds it.
with_xoxa() {
  file=$work/$1 extra=$2 && shift 2
  printf '%s\n' "$@" >"$file"
  case $file in *.cc) compiler=${CXX:-c++} ;; *) compiler=${CC:-cc} ;; esac
  $compiler $flags $extra -include xoxa_compat.h "$file" $with_xoxa -o "$work/out"
}
with_both() {
  with_xoxa "$@"
  $compiler $flags $extra "$file" $with_expat -o "$work/out"
}
strict='-Wall -Wextra -Werror'

with_both assembly.S -c .text
for language in c cc; do
  with_both attribute-info.$language "-c $strict" '#define XML_ATTR_INFO 1' '#include <expat.h>' \
    'const XML_AttrInfo *info(XML_Parser p) { return XML_GetAttributeInfo(p); }'
  with_both hidden-function.$language "-c $strict" '#define XML_DTD 1' '#include <expat.h>' \
    'int limit(XML_Parser p) { return XML_SetBillionLaughsAttackProtectionActivationThreshold(p, 1); }' \
    'XML_Bool (*pointer)(XML_Parser, float) = XML_SetBillionLaughsAttackProtectionMaximumAmplification;'
  with_both forward.$language "-c $strict" 'typedef struct XML_ParserStruct *XML_Parser;' '#include <expat.h>' \
    'XML_Parser create(void) { return XML_ParserCreate(0); }'
done
with_both own-names.cc "-c $strict" 'class XML_Parser { public: int n; };' 'struct XML_Status {};' 'enum { XML_STATUS_OK };'

program='int main(void) { XML_ParserFree(XML_ParserCreate(0)); return 0; }'
with_both old.c "-std=c89 -pedantic-errors $strict" '#include <expat.h>' "$program"
with_both old.cc "-std=c++98 -pedantic-errors $strict" '#include <expat.h>' "$program"
with_both redundant.c "-DXML_DTD -Wredundant-decls $strict" '#include <expat.h>' "$program"

for function in XML_ParserCreate XML_SetBillionLaughsAttackProtectionActivationThreshold; do
  with_both probe.c '' "char $function(void);" "int main(void) { return $function(); }"
  with_both probe.c '' "char $function ();" "int main(void) { return $function (); }"
  with_both probe.cc '' "namespace conftest { extern \"C\" int $function(); }" "int main() { return conftest::$function(); }"
done

# A function without a twin must not reach the real Expat.
with_xoxa no-twin.c -c 'void XML_GetCurrentLineNumber64(void);' 'void call(void) { XML_GetCurrentLineNumber64(); }'
nm -u "$work/out" | grep -q Xoxa_GetCurrentLineNumber64

# Xoxa's own calls need no other header, and have the types that xoxa.h gives them.
for language in c cc; do
  with_xoxa own-calls.$language "$strict" '#include <expat.h>' 'int main(void) {' \
    '  XML_Parser p = XML_ParserCreate(0);' \
    '  enum XML_Status status = Xoxa_SetDigestAlgorithm(p, "md5");' \
    '  Xoxa_EnableAllEncodings(p);' \
    '  XML_SetReparseDeferralEnabled(p, 0);' \
    '  XML_ParserFree(p);' \
    '  return status != XML_STATUS_OK || Xoxa_EnableAllEncodings(0) != XML_STATUS_ERROR;' '}'
  "$work/out"
done
# In C++ each of them that returns a status needs its line in xoxa_compat.h.
sed -n '1,/#endif .. XOXA_H /s/^enum XML_Status \(Xoxa_[A-Za-z]*\)(.*/\1/p' xoxa.h >"$work/calls"
test "$(wc -l <"$work/calls")" -ge 12
while read -r call; do grep -q "^#define $call(\.\.\.) " capi/xoxa_compat.h; done <"$work/calls"
