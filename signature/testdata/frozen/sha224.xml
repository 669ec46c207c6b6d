<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='sha224' content='c757fb9db539e301ee4396281be3b8fcd14f13fc73398fb25c8f42e9'?>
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
