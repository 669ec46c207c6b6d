<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha256+c14n' content='3200d0b45566d064e79174a16c9a304d5aedd27b532aac5e1d5e60d855a60182'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
