<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wqsEABMIAF0FgmsneugJELOOL2nAbvooNRQAAAAAABwAEHNhbHRAbm90YXRpb25z
Lm9wZW5wZ3Bqcy5vcmcd1i2kmDvYgelXw0X14cqxFiEEiU5q43dBPw0LTqUZs44v
acBu+igAAAyVAQCfQGedXBanRTk1h9dLNB2dAGB+JM5Hic2G5WqM8yujnAD/e+RU
HQ3hPrVndQxBYgeje4/e1jJbcI+2z0r18VPNhPg=
=gxxu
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
