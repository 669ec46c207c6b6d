<?xml version="1.0" encoding="windows-1252"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmfIz4Ts//LnFiYMq3fN29jxFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAHZQAP9YTbJaNAvr3Iy3sMTAbDl6tsyJzRxq+CLcj69/7wVkCwD7B3n3
yvg1a2hhfBaKNCTx+JE/CQVLagDc0iS6nlKoqwk=
=oqIC
-----END PGP SIGNATURE-----'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Café € prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
