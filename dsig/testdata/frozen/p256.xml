<?p before?>
<f:feed xmlns:f='urn:feed' xmlns:t='urn:types' xml:lang='en'><ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
<ds:SignedInfo>
<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:CanonicalizationMethod>
<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"></ds:SignatureMethod>
<ds:Reference URI="">
<ds:Transforms>
<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"></ds:Transform>
<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"></ds:Transform>
</ds:Transforms>
<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"></ds:DigestMethod>
<ds:DigestValue>RNkS5kLVZkzCQ9ClNHWrTJX/2Ps/K9wetfBbjdaoEs0=</ds:DigestValue>
</ds:Reference>
</ds:SignedInfo>
<ds:SignatureValue>QRszgIgmne/LxK/YNAy+QnevhN/sEfplo88KVigMXZDU41gCumvdWelQLaafTQeRLmHgWMgn/H5w
uQhsu5cI+Q==</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBRTCB66ADAgECAgVBQkNERTAKBggqhkjOPQQDAjAQMQ4wDAYDVQQDEwVQLTI1NjAeFw0yNDEy
MjAxODI2MjNaFw0yODEyMjAxODI2MjNaMBAxDjAMBgNVBAMTBVAtMjU2MFkwEwYHKoZIzj0CAQYI
KoZIzj0DAQcDQgAE+n+omnWr5X45jrH+dhNnuDyPUPLYWiSRBgr7618wU9udJnbJmj2pl8hYIGn6
43+YLZUjeQdv8tteExNywH3mYaMyMDAwDwYDVR0TAQH/BAUwAwEB/zAdBgNVHQ4EFgQUOPmkvbCe
sZMhkljXHudywPHvWO0wCgYIKoZIzj0EAwIDSQAwRgIhAPqNDngkVUvnisYDgbxqd+xF2EVJBb6c
b5LSZkdLKV9HAiEAyHlyKZJfydj3YL1G7+mOQc79Twm1QNsdXXzuOpMUCC8=</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
</ds:Signature>
  <f:entry kind='t:x'>caf&#233; &amp; <![CDATA[<tea>]]></f:entry><!-- c -->
</f:feed>
