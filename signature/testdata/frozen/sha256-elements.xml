<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <title>Café prices</title>
  <?signature algorithm='sha256' content='26108322faf372aa3f1da77d7fe7ceccc5969d281fe9f7a4dbe75fab5b37da39' target='following::*[1]'?><entry>
    <title type="text">Espresso</title>
    <summary>2.40 &amp; rising</summary>
  </entry>
  <?signature algorithm='sha256' content='927cb993d5c27450483b6113a00ff6c3681d8f4141df5dd3fc3fb2aff8319e96' target='following::*[1]'?><entry>
    <title type="text">Tea</title>
    <link rel="alternate" href="https://example.org/tea"/>
  </entry>
</feed>
