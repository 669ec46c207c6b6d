<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wokEABYIADEWIQRdOw9fZrcshY9ZQZP5WNHk+S02FgUCaygiJhMcZnJvemVuQGV4
YW1wbGUub3JnAAoJEPlY0eT5LTYWfVsA/1IULeGBBEn5t1uhSW1pxSNsXSAw+0TZ
jMfs+YbHOGSKAQCDz7cnPzv6LWT/B99pTRUeXHLQE5egUJr8A4YUvtisDg==
=6rye
-----END PGP SIGNATURE-----'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
<?signature algorithm='pgp+c14n-comments' content='-----BEGIN PGP SIGNATURE-----

wokEABYIADEWIQRdOw9fZrcshY9ZQZP5WNHk+S02FgUCaygiJhMcZnJvemVuQGV4
YW1wbGUub3JnAAoJEPlY0eT5LTYWfmMA/1Pp9hsrWZRaPeq//hSdjBKu2aDMPHCJ
t/FjSMlOKxuSAQC2Tnp27WBH3rFD4RmGPTBVRzpuKUan50LU2V6pM8OBCg==
=BEFe
-----END PGP SIGNATURE-----'?>