<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha384' content='58f3311d19558a8430b63d957674dbd05c3f49ea0352d4898bf5d6d75c110180c1d46563e9c8fd0a1ef48e632c61d24e'?>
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
