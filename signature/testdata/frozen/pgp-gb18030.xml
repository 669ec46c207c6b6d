<?xml version="1.0" encoding="GB18030"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmeA1Weg0AcbNKG3/BpdqIypFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAO6KAP4p77mDc98sHxB2kdq/r1hcUtVa8sBJQiGDQBBX1dIGgAEAzMBW
0lSzyVNjU9x7wEqnNWfCVOO83sTAZx0a2DTWaAE=
=RfTH
-----END PGP SIGNATURE-----'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>中文 😀 prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
