<?xml version="1.0" encoding="UTF-8"?>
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
<?signature algorithm='sha512' content='d6ecc69ffe7d7061fe652657342eb291c816684e67630570a07501120465fa1d926e824f78878bff8345e20b1942e1e182ffd6ab6d21ff834424f06b86e6c82b'?>