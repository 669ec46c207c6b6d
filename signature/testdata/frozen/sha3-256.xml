<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha3-256' content='7e4f8ca522b5333a951232fe475c4fd71cf6c184846963531330c7dfeb289bb5'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Café prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
