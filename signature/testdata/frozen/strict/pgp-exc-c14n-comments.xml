<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp+exc-c14n-comments' content='-----BEGIN PGP SIGNATURE-----

wokEABYIADEWIQRdOw9fZrcshY9ZQZP5WNHk+S02FgUCaygiJhMcZnJvemVuQGV4
YW1wbGUub3JnAAoJEPlY0eT5LTYWrNgA/i0Rk8zR0JGXw6PrcmVPNPsJnOn+bVzQ
4uedRdE8bUooAQD8dYEdE7ciQzlTaMOQGHWHKZc/XLRuDHsX1VgCAbMFBA==
=Vjei
-----END PGP SIGNATURE-----'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
