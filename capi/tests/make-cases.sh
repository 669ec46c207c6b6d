#!/bin/sh
# Writes documents for the corners of docs/expat.md into the folder $1.
set -eu
cd "$1"
long=$(printf '%1500s' '' | tr ' ' 'x')é$(printf '%1020s' '' | tr ' ' 'y')
slice=$(printf '%1024s' '' | tr ' ' 'z')

# write NAME TEXT writes it in UTF-8, and in each encoding that Expat converts in slices.
write() {
  printf '%s' "$2" | sed 's/ENCODING/UTF-8/; s/CODE/u8/g' >"u8-$1"
  for pair in l1:ISO-8859-1 le:UTF-16LE be:UTF-16BE un:latin1; do
    printf '%s' "$2" | sed "s/ENCODING/${pair#*:}/; s/CODE/${pair%:*}/g" | iconv -f UTF-8 -t "${pair#*:}" >"${pair%:*}-$1"
  done
}
declaration='<?xml version="1.0" encoding="ENCODING"?>'

write slices.xml "$declaration<!--$long--><a k='$long'>$long<e k='$long'/>$slice<![CDATA[$long]$slice]$slice]]><?p $long?>$slice&amp;$slice</a>
<?last?>
"
write empty-tags.xml "$declaration<!DOCTYPE a [<!ENTITY e '<e/>x<f k=\"1\"/><g></g>'>]><a><e/><e xmlns='urn:e' /><b></b>&e;<e/></a> "
write brackets.xml "$declaration<!DOCTYPE a [<!ENTITY one 'x]'><!ENTITY two ']]'><!ENTITY long '$long'>
<!ENTITY file SYSTEM 'CODE-brackets.ent'>]><a>&one;&two;&long;&long;&file;</a>"
write brackets.ent "$declaration<b/>x]]"
write nested.xml "$declaration<!DOCTYPE a [<!ENTITY in 'one<b/>two&#10;three'><!ENTITY out 'four&in;<![CDATA[five]]>six'>
<!ENTITY plain 'seven&#10;eight'>]><a>&plain;&out;&lt;&#65;</a>"
write nested-next.xml "$declaration<!DOCTYPE a [<!ENTITY in 'one&#10;two'><!ENTITY out '&in;three'>]><a><![CDATA[x]]>&out;&in;&out;</a>"
write parameters.xml "$declaration<!DOCTYPE r [<!ENTITY % in '<!--c--><?p?> '><!ENTITY % out '&#37;in;<!ATTLIST r k CDATA \"v\">'>%out; ]><r>a</r>"
write references.xml "$declaration<!DOCTYPE a SYSTEM 'CODE-references.dtd' [<!ENTITY e '$long'><!ENTITY % p '<!ENTITY f \"<c k=&#39;&e;&#39;/>\">'>%p;]>
<a k='&e;&amp;'><b k='&e;'/><b xmlns='&e;' xmlns:p='u'/>&f;<b k='&g;'></b></a>"
write references.dtd "$declaration<!ENTITY g 'from the DTD'><!ATTLIST b d CDATA '&g;'><![IGNORE[%x; $long]]><?in dtd?>"
