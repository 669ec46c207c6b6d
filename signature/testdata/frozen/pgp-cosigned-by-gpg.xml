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
<?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wsDzBAABCgAdFiEEVcQCjlI8DVRrOh1ajf5HUHh9F50FAmsneugACgkQjf5HUHh9
F50SCgv/fFzceyVVvguhnewHzy+laa0760/W0aYYQBB151133D2rpgewfftI6pIS
6XlFk9+WnuIGFSFlWP0OpzCU4NIArLH4IPnRmDINeu4x4vOl7f/cLtZFye5j/MUp
SQSxOIb3uQ9dRKxeC/m1wfFIg7HA0A1oAUxbNw3r8asyrqkdMFwu8VsRr85eAOU6
W6kdpu/Fxl2KV6V/csajkwjsxVAk9J6OsYylrGMYOBbKnSbyitAHHC+EXfq+ezxs
L4hBpwd72HlD7v1t0+DM6m+ImJeDElslVLvo30ONfeRD5CEUdNGRf8L5xuDTGm7i
2Ux2qcEYEpwwWoR4cGK2xmLbavoBXHWPqaElbgMBgYkqfKugrO2i79o+RhXRnpVA
j4WiU+GrMxEuf1zv0GpxQtWz/JkqIBn9e6IGjV0l62Xw4EHYQRFajEFLKs3gPONB
O5Je2JzW+Z3wS51Zhwkb8ynzr4M3+6G9bQlLrMOeHFokMlnNQRhAPZWIfPFpSQ/9
Oemi0Qh3
=l6h3
-----END PGP SIGNATURE-----'?>