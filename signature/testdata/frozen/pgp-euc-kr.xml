<?xml version="1.0" encoding="EUC-KR"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneukJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmeoCIw9oEiwcoG/5hX0xvBHFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAJrYAP4wZtDXRZgQGgEonrPCXf27kPDCAfObpjZ74zYqEjZWJwD/bwGs
Grht3cASpkJ1JONSmfePFpszhn2RsEvEu7kGqQE=
=YvX/
-----END PGP SIGNATURE-----'?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>한국어 prices</title>
  <entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
