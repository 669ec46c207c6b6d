<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmekdwzh1OqH6S788kk0E+jKFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAK/mAQCylWet3x0MIgqaQm5NXBRN7SyQo6y78XiSqzpisaregAD/V/4B
1Dkhkl3pzAItiNeywILL50dpRQdLgGw6GmF72QE=
=WQUu
-----END PGP SIGNATURE-----'?>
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
