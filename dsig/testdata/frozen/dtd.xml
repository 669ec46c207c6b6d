<!DOCTYPE a [<!ATTLIST a k CDATA 'v'><!ATTLIST ds:Reference Type CDATA 't'><!ENTITY e 'text'>]>
<a><ds1:Signature xmlns:ds1="http://www.w3.org/2000/09/xmldsig#">
<ds1:SignedInfo>
<ds1:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds1:CanonicalizationMethod>
<ds1:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"></ds1:SignatureMethod>
<ds1:Reference URI="">
<ds1:Transforms>
<ds1:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"></ds1:Transform>
<ds1:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds1:Transform>
</ds1:Transforms>
<ds1:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds1:DigestMethod>
<ds1:DigestValue>/pI6x91m0IXa2Hcfbn2RGqjA1ETneBYxiBId8tiNTQI=</ds1:DigestValue>
</ds1:Reference>
</ds1:SignedInfo>
<ds1:SignatureValue>yBCqS498mLswtQCVTTl5Zs4ElkfVk6HXIIjmaSXn6eiRPopofcllWUUMLkg0l3lOIdhwdCdhjRSX
N/magwomxjuTPkZRWN4uJpDuVev94u2cdVbIoymNfXbnRUQVr5jygmNrTVP+z+xoRXYvBSrqJczW
v9CXXVw/tPDe3Zp6VEDPVCDb26Bq1xtwD6nMuJkUtMSrtPGTXjgnRpePVkBdLsbu6rM2bG7t8DkD
lEQKR59lrg1lEWkfGJbAax/IOGJoPJt9ZFv1gZz9Te0OsUwhIzkdO+evge8NKiwAj0+eHU7dAa3w
9A46jg0hPoI9ELo1yr4u297+KlwfdK0C/VYeyQ==</ds1:SignatureValue>
<ds1:KeyInfo>
<ds1:X509Data>
<ds1:X509Certificate>MIIC2TCCAcGgAwIBAgIFQUJDREUwDQYJKoZIhvcNAQELBQAwFDESMBAGA1UEAxMJcHVibGlzaGVy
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
3G4rpuVmf2YHIOspp0AgwBimLclvXqfJ4FLu6HpkwLZaLGJSdbJ2P17ZO+oyFA1+aw==</ds1:X509Certificate>
</ds1:X509Data>
</ds1:KeyInfo>
</ds1:Signature>&e;</a>
