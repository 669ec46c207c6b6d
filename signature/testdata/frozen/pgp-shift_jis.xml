<?xml version="1.0" encoding="Shift_JIS"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmf9o9iehfvlmzOb8/v+JbBsFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAKocAP0X7z36jRkrT1JqVyfSww3zIODNHgKf7FrwZCSjKs2KsQEAho5B
G245G5lFS+UB+rntZBHkmzqPlhcsXPZ9Sn4hcQQ=
=sNcV
-----END PGP SIGNATURE-----'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>日本語 prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
