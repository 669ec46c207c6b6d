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
<?signature armor='-----BEGIN PGP SIGNATURE-----

iHUEARYKAB0WIQR7OR9uYj7D0o0mneMFLvzmgqrc8QUCayd66AAKCRAFLvzmgqrc
8ZBlAQD99Go9zu6m7EVNFARw2x+P+eThkKmqI8Siy18wGqyZywEA7skAIG5pfXVq
8iziggiDp/jqOIGXR00Qq806o3PKdAs=
=5I5Q
-----END PGP SIGNATURE-----'?>