<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha256+c14n-comments' content='337511f5022d688f464975019072dce2c337d4341dcba8cf91729d8243c67ca3'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
