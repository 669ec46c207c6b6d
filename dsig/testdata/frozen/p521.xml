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
<ds:SignatureValue>AKccU//nJt2J9jAQH8rEARYPMGB4WlP5g+cdDRQ1Db6vLse+qqwxt/TMeFBwdImh0jU9hIZNfVGY
4dPOlp6sXlAZAR7AovRwSmmaeOp5AxMhpiHjxtPyH2CsM9xT3T6kmgucnV0dJsoaVFOgbUmfFzKK
UVOT76tpC5lkAhf+wFb5TBiT</ds:SignatureValue>
<ds:KeyInfo>
<ds:X509Data>
<ds:X509Certificate>MIIBzTCCAS6gAwIBAgIFQUJDREUwCgYIKoZIzj0EAwQwEDEOMAwGA1UEAxMFUC01MjEwHhcNMjQx
MjIwMTgyNjIzWhcNMjgxMjIwMTgyNjIzWjAQMQ4wDAYDVQQDEwVQLTUyMTCBmzAQBgcqhkjOPQIB
BgUrgQQAIwOBhgAEAYWy7x18gH+DDM0mrHQTTtHaD20J+YVXxOi9sPEywJSPS5nF5eHLKsCVf/8z
eB42FeEaGmMQHoSQyLF9M3brwieuAGfbIqUGZ4Eng2gEyZDeXHaluONIlg+0OC1z1/zNfCx1wtjX
vCG+ebWsO1Wrg/TfvdYisvj5z/oRjvLCQjgcmN6qozIwMDAPBgNVHRMBAf8EBTADAQH/MB0GA1Ud
DgQWBBRLksG8B1M+B4SZaTY7g2CbwjuYujAKBggqhkjOPQQDBAOBjAAwgYgCQgEbr9VzR8szJEHf
WqfX1KC2+iX3h4O4N1g92uct0xLHqUblTZdXjOEvJlHXCOmoh2n8rS3i567irWOfdDIfXJYLgwJC
ANpnbpP0FGHRYqzZ6B3W8EDgJa1V6BArKG4qu4OmoqolZ+cqY9CNqoDU+EpcB85ymtFzT5faP9sP
vkb2zyh647IN</ds:X509Certificate>
</ds:X509Data>
</ds:KeyInfo>
</ds:Signature>
  <f:entry kind='t:x'>caf&#233; &amp; <![CDATA[<tea>]]></f:entry><!-- c -->
</f:feed>
