<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha3-384' content='9cbbe19a8ab500783531e884922a369f543b5342610b1346fce4d0919b72d260edea1fe3c1459004035d18e33b7ce68e'?>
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
