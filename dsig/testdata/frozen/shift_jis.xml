<?xml version='1.0' encoding='Shift_JIS'?>
<日本><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"></ds:Transform>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>YLXcfYk1AW+ZZZygTUOZV+4Vd3Wh0MXWHVIHNhD0fKY=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue>WC8s0gceMY9l83USNg/4vg1CkMmTYtouAEP3qzxSkyOTZcpbk7kwykxXX9zAP+qcG4RRxK9dkW/y
x0s4ZG0DR9VsJUzV8NG/vuy02c1YaLP8SbKXtgLeZEKW38338JAHYpSAT58MPsUmEBOLbLdjv3NF
hjsw/gfOrqIYY7OPVShRhPJg76rNPFgS+r8Qo2fULwUT4P9HxPT2ygO/uJiZauqSEvoQ5rYLB1HR
zHybstn0tnhl0uK/gAaB851PHaF0sT4b/8uKM8iYQoSHc+GfagxRC7RpQsLWhaTBLblPaMs0JQMQ
IBhkseIrscT4avDhp7+VLfEpp1/5bDlsOEWt9Q==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIC2TCCAcGgAwIBAgIFQUJDREUwDQYJKoZIhvcNAQELBQAwFDESMBAGA1UEAxMJcHVibGlzaGVy
MB4XDTI0MTIyMDE4MjYyM1oXDTI4MTIyMDE4MjYyM1owFDESMBAGA1UEAxMJcHVibGlzaGVyMIIB
IjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA2e4cCfRi3TrsTTim1hSoauAU43tedgpgmQGo
IsM6G0i2H3ioGJCn/0D6X1zXARyUZRO8ccXu8+oy9UpLZ1B/q/YM6z6XW7Nb0GBGHy356erXSoBj
O/jmv0xv6LWDWz9NE50oXVuRmBWZ6YkSLzjXJR/8u/sG+BrgxzLYUHypbYrpvMN+LCN0n2jtzPk7
JUisPSjsyfo3bX3vU5MyXD3F7ernOn1haxnEhBKmEtr1YQsuSi5NZvc4wY3RToMTeSbBjLVjkV8V
7JICd3rNxNEyAb+ihd0TZau1isJS7Ryiuz7GNbsYpy2KaNGTBKcXXb1rNeK6o9P2SyaCEhFF7uef
DQIDAQABozIwMDAPBgNVHRMBAf8EBTADAQH/MB0GA1UdDgQWBBQ+ToL8ajkWkxGX2b0WBmrRMZUa
XzANBgkqhkiG9w0BAQsFAAOCAQEAjLyqRFZCo9Us2KY4MBsaCsG/HKJqILtOsH/5ZQ6JM84dIJvT
JI91MUinHkHHawKLEMy+LSNalB1ywTQjt0daGrlnUp4fpBB72a5R1yG7U6G/T2G6dnGstoyIKljt
L0ynjLvdV+QpMOLK4NIUSr6qJJETKO0RekQo6GiZxEEV5A78chEFInk2pd2h+idhr8qeE2p7Syvb
+jTOHHvWWX+HrpNL0Z/4OJJEGQkAXgIxzdSwFqTkph2T/NU1QeGt3TccPPoL6nRDSezMrnLhLYTF
3G4rpuVmf2YHIOspp0AgwBimLclvXqfJ4FLu6HpkwLZaLGJSdbJ2P17ZO+oyFA1+aw==</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
</ds:Signature>語</日本>
