<?xml version="1.0" encoding="ISO-2022-JP"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmeSfhTeazHYey7WP6OJHBxLFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAOz+AQD5jp/oIO0q/+biI4yEdbFMKCQwsy+HvKqcc8Q1YHjxfQD/SDPo
xeeGIxedH6MG1QaUyK4l4OHxjR2ykDqTSVh87w8=
=TBh2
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
