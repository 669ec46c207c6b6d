<?xml version="1.0" encoding="ISO-8859-1"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmen6tIYyCjdj6ZhCMwKOXySFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAA41AQC43ddE/baxCKg25bKSKUhj/4cnr/EdSYVlddchimKGAgEA29On
5Q6C9sfc+qZGUqyPsxSnuV9YJ35Hkue5m/wNWg8=
=ItMk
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
