<?xml version="1.0" encoding="UTF-8"?><?signature algorithm='pgp' content='-----BEGIN PGP SIGNATURE-----

wsEpBAABCABdBYJrJ3roCRCN/kdQeH0XnTUUAAAAAAAcABBzYWx0QG5vdGF0aW9u
cy5vcGVucGdwanMub3JnGzxAq6p4k47PaMforA4YhxYhBFXEAo5SPA1UazodWo3+
R1B4fRedAAAL6Av/fN/TAot5kmjANN7lXXvs5TiRGF0Mn6WQFylJIV4RcLxkVrEm
DqkSkQJuq8+mwEzZ0ibVN3e+kUCu5CzfEVs9gvbyXD2MK7Q8G4/Y237NJxeeFOQH
LinGj3MBenGnukSV7U6u2plzbD0I3ARu+DX0aq1neMRcLfKwtdYn1SJC/lZyS0N8
3Kdt3N7Z6l6wpHqnCbrD/umKu/DKWHw0pRvkZ50Ocbe+kuVWlFZQ+kLbQh4A25DP
zXgUr5ZzAcPiLemksjzmHxYdILW5RtzR6zhip1XslFMX57LA9s5Bcb/P++8i4qMr
4/2YQHhQK3pbrJv5II8XHl0DIijMfYh3++HbbZQWFDrelkwzXmMPUsSx3FnvbdHw
2C6n1VZ8qvQ/cPne4aSU7mzfnYiSLDVh90TelbJEIBV00/rX9pCr9k6XV5yMvT6r
qJ2QaF7pflMksihbhVZPKiFokW170QkJJnGV27YOClEqHrNXkKNVPCZkBssj3nwh
IyK+j2AzEs9SalWv
=EaQw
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
