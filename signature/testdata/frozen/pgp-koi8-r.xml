<?xml version="1.0" encoding="KOI8-R"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcme75LI51CDVkuamO87Rfk+nFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAOzmAP9Kl7DpRcAWhC8wu7DHWn+YaNrVnH9i28WqttCy0nC6BQEA+dri
wXSldNmESu8Q2MU+JP7La4462cAuoKZkPFc+tQ4=
=2A75
-----END PGP SIGNATURE-----'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Кафе prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
