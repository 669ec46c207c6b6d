<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha3-512' content='514c283c7959be6a6ce38d060ecebfd18661254e169bcb1e336d6e42512508fcf39155d44257e408bf4e88ef8a4a3ac19a7c4ddb87dde13dd42cfa9b3f54234e'?>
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
