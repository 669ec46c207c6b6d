<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Café prices</title>
  <?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcme/8yZcoUX0k0irW05739mxFiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAAIW2AQDf6Wkpd/5dLUtan5u9ERpNW7x8MQBYDZRTu3hS0hVUAwEAkfc5
hKwZfJqWZ2GfuMFzrtTAHTMm3f9GeadSkv6eCgY=
=xHQG
-----END PGP SIGNATURE-----' target='following::*[1]'?><entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABYIAF0FgmsneugJEAUu/OaCqtzxNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmcfT6tCke82xvVVhk2hMWr1FiEEezkfbmI+w9KNJp3jBS78
5oKq3PEAADNVAQD6M3aXPm8aT3YBtevbRX8EMsD0G5tCDK8gEPFR/Tqu1wD/eVxs
84Y7ciek9N9gVLhV86hZzSsc4IDUmi7irKyvOQU=
=KpS2
-----END PGP SIGNATURE-----' target='following::*[1]'?><entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
