<?xml version='1.0' encoding='US-ASCII'?>
<!-- The same feed, as another tool might save it. -->
<a:feed xmlns:a='http://www.w3.org/2005/Atom'><a:title>Caf&#233;
  prices</a:title><a:entry><a:title type='text'>Espresso</a:title><a:summary><![CDATA[2.40 & rising]]></a:summary></a:entry>
<a:entry><a:title type='text'>Tea</a:title><a:link href='https://example.org/tea' rel='alternate'></a:link></a:entry></a:feed>
