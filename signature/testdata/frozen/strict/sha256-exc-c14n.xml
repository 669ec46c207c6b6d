<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha256+exc-c14n' content='1bfd100ee6eb1affea5160d1be03eeb3318815f4ea3cf773491c946f42b14a7e'?>
<!-- before the root -->
<?xml-stylesheet href="menu.xsl"?>
<!DOCTYPE menu [<!-- in the DTD --><!ATTLIST item unit CDATA "cup">]>
<menu xmlns="urn:menu" xmlns:z="urn:a" xmlns:b="urn:z" xmlns:t="urn:types" xml:lang="fr">
  <item z:k="1" b:k="&#9;2" type='t:drink'>Café  &amp; <![CDATA[<crème>]]>&#13;<!-- inside --></item>
  <item xmlns="urn:menu"><note xmlns=""/></item>
</menu>
<!-- after the root -->
