<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha256' content='1f230a6da08be1db69475eea9d92547af6c422e0303a15c305260f81ba80d3e0'?>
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
