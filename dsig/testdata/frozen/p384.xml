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
<ds:SignatureValue>UKgyzmHyDODFHsPG5aNq8v3U62ExttI3fqh/U9TFMp7Tz1GzR7WUFMzgogxLNM4BxeSNQdlenDg0
goSGv/xgE6QtdOeXn5G4CbanFBP8RR70KldKGpZQgNuy9mCxJMJ7</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBgjCCAQigAwIBAgIFQUJDREUwCgYIKoZIzj0EAwMwEDEOMAwGA1UEAxMFUC0zODQwHhcNMjQx
MjIwMTgyNjIzWhcNMjgxMjIwMTgyNjIzWjAQMQ4wDAYDVQQDEwVQLTM4NDB2MBAGByqGSM49AgEG
BSuBBAAiA2IABIfgn85HZzUf/fSEAUmShdGKfi7oQm4vP8TD/9nJKaw8vUV6+oO4afPev6KgpnFi
wvH7+H6Gd8rqT7TkgPT84cg8dbk7HBURaZz0pnu8LIRuLoQDruykmChw5n8faqkUZqMyMDAwDwYD
VR0TAQH/BAUwAwEB/zAdBgNVHQ4EFgQUpXER2ivjOBFuLpg207oxt6J21AYwCgYIKoZIzj0EAwMD
aAAwZQIxAPvNLrCbahgCaFOeaC9LbonIMU1SfxhRaLRY4i85G2pBZziXENkMBXLRbYQMtdyh4QIw
LAl4baY50CGkmD3xjRJRfxclMOmoXS80XDAgZ2spNItMWtFPzzYZEb/ZN5TFIMW2</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
</ds:Signature>
  <f:entry kind='t:x'>caf&#233; &amp; <![CDATA[<tea>]]></f:entry><!-- c -->
</f:feed>
