<?xml version="1.0"?>
<?p before?>
<f:feed xmlns:f="urn:feed" xmlns:t="urn:types" xml:lang="en">
  <f:entry kind="t:x">caf&#xE9; &amp; <![CDATA[<tea>]]></f:entry><!-- c -->
<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo><CanonicalizationMethod Algorithm="http://www.w3.org/2006/12/xml-c14n11#WithComments"/><SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/><Reference URI=""><Transforms><Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/></Transforms><DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue>U0FWOs+UMDX/hYq0rF1v18TSA140/DP/ZauGne4Oqf0=</DigestValue></Reference></SignedInfo><SignatureValue>U+qp1lBLdetu35LwNdT7pJ3Zg71hGEX11Dr+U/ijY4b3jsP5LS0CW9FX5/nuzr3z
FDhoB7jcxcnKk35ynSMQbkczrbIikuv3X5K2D1E8ccKMz59xmb0LbC1cv+3fzO77
z+Qzhqpq80PrmC9Ffkdjevakc1S4w92wClKAxkTBGtmOW+/UZ9f1dxsUh6TOszJ5
Y/BZQeJtAibXYVB1NUlE7mErNr9TtUOsH589S4aLyyRnrZF4cP8IPWcOhlDYurI2
18XrOw3rkOwZKjMIcTHz9iDDHtmq1gp27lcMdgdjA5Cv0EphY5gMrQac0CI/Q2FR
rWRmieNfFiXC5scBCPIJFw==</SignatureValue></Signature></f:feed>
