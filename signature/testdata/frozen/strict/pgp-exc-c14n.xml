<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp+exc-c14n' content='-----BEGIN PGP SIGNATURE-----

wokEABYIADEWIQRdOw9fZrcshY9ZQZP5WNHk+S02FgUCaygiJhMcZnJvemVuQGV4
YW1wbGUub3JnAAoJEPlY0eT5LTYWD5QBANtXOB63I/cJtd370Nwr0rWuB9JZcRfJ
8MkVRZ+Z486eAP93rfLVkR51WaNxrGcOBb7+ld95vj7EdIfpi/NEB/9sCw==
=gu+s
-----END PGP SIGNATURE-----'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
