<?xml version="1.0"?>
<r xmlns:t="urn:types" Id="r"><a>text</a><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo><CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/><SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/><Reference URI="#r"><Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/><Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"><InclusiveNamespaces xmlns="http://www.w3.org/2001/10/xml-exc-c14n#" PrefixList="t #default"/></Transform></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>hagNzIAqvcp+Vd3p5YAtxvSmLmNGgipCe/59yQh594M=</DigestValue></Reference><Reference URI="#o"><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>WuPfrfz/0xeWYguhz5oqY47DfomczZu3c9B2ygyuqyo=</DigestValue></Reference></SignedInfo><SignatureValue>EYYttuEBtRUkgIqXLfE5rDuWeZflVGQk3QiW5Cqn8XSG0pCzrj+aKwIni9NiaCIZ
7wVCXYTDF7zg776ORIh9Eta7X67VNIeGQL9YxKwpq6DtFsj68rwjv+bGZjcmAcO5
sHdLj+H2r7H4X72vc0zRtkFxMDcoTScA8DJ2StJmdjBKJxYGn7lbr6bgG/p6xaaJ
aa+o/4k7lzDykjVWBYDVrmqVLl3BtAFyitm3j6Ep9Xx0QvnBQp6nLCes09sF0Xbh
6cIUWEH8BaEH83iaVqwIcOtHTTphlemcAZvOX0TCRcZ2WJNHMbeAYywhyq97iKKr
TVFimhttBrR5fhXUuSn0eQ==</SignatureValue><Object Id="o">properties</Object></Signature></r>
