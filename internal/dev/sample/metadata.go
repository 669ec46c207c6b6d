package sample

import (
	"encoding/base64"
	"io"
	"strings"
)

// Metadata writes about size bytes in the shape of a SAML federation's metadata:
// prefixed names, declarations on each entity, xml:lang, and certificates in base64.
func Metadata(w io.Writer, size int64, seed uint64) error {
	g := newGenerator(w, seed)
	g.printf(`<?xml version="1.0" encoding="UTF-8"?>
<md:EntitiesDescriptor xmlns:md="urn:oasis:names:tc:SAML:2.0:metadata" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" ID="federation" Name="https://federation.example/" validUntil="2030-01-01T00:00:00Z">
`)
	for g.written < size {
		g.entity()
	}
	g.printf("</md:EntitiesDescriptor>\n")
	return g.out.Flush()
}

func (g *generator) entity() {
	site := "https://" + strings.TrimSpace(g.phrase(1)) + ".example"
	g.printf(`  <md:EntityDescriptor xmlns:mdui="urn:oasis:names:tc:SAML:metadata:ui" xmlns:mdrpi="urn:oasis:names:tc:SAML:metadata:rpi" xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion" entityID="%s/sp/%d">
    <md:Extensions>
      <mdrpi:RegistrationInfo registrationAuthority="https://federation.example/" registrationInstant="20%d-03-01T12:00:00Z">
        <mdrpi:RegistrationPolicy xml:lang="en">https://federation.example/policy</mdrpi:RegistrationPolicy>
      </mdrpi:RegistrationInfo>
      <saml:Attribute Name="http://macedir.org/entity-category" NameFormat="urn:oasis:names:tc:SAML:2.0:attrname-format:uri">
        <saml:AttributeValue>http://refeds.org/category/research-and-scholarship</saml:AttributeValue>
      </saml:Attribute>
    </md:Extensions>
    <md:SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
      <md:Extensions>
        <mdui:UIInfo>
`, site, g.IntN(1e6), 10+g.IntN(16))
	languages := []string{"en", "de", "fr"}[:1+g.IntN(3)]
	for _, language := range languages {
		g.printf(`          <mdui:DisplayName xml:lang="%s">%s</mdui:DisplayName>
          <mdui:Description xml:lang="%[1]s">%[3]s</mdui:Description>
          <mdui:InformationURL xml:lang="%[1]s">%[4]s/about</mdui:InformationURL>
`, language, g.phrase(4), g.phrase(25), site)
	}
	g.printf(`          <mdui:Logo height="60" width="80">%s/logo.png</mdui:Logo>
        </mdui:UIInfo>
      </md:Extensions>
`, site)
	for _, use := range []string{"signing", "encryption"}[:1+g.IntN(2)] {
		g.printf(`      <md:KeyDescriptor use="%s">
        <ds:KeyInfo>
          <ds:X509Data>
            <ds:X509Certificate>
%s            </ds:X509Certificate>
          </ds:X509Data>
        </ds:KeyInfo>
      </md:KeyDescriptor>
`, use, g.certificate())
	}
	for index, binding := range []string{"HTTP-POST", "HTTP-Artifact", "HTTP-Redirect", "PAOS"}[:2+g.IntN(3)] {
		g.printf(`      <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:%s" Location="%s/sso/%[1]s" index="%[3]d"/>
`, binding, site, index)
	}
	g.printf("    </md:SPSSODescriptor>\n    <md:Organization>\n")
	for _, language := range languages {
		g.printf(`      <md:OrganizationName xml:lang="%s">%s</md:OrganizationName>
      <md:OrganizationURL xml:lang="%[1]s">%[3]s/</md:OrganizationURL>
`, language, g.phrase(4), site)
	}
	g.printf(`    </md:Organization>
    <md:ContactPerson contactType="technical">
      <md:GivenName>%s</md:GivenName>
      <md:EmailAddress>mailto:support@%s</md:EmailAddress>
    </md:ContactPerson>
  </md:EntityDescriptor>
`, g.phrase(1), strings.TrimPrefix(site, "https://"))
}

// certificate returns random base64 of a certificate's size, in lines of 64.
func (g *generator) certificate() string {
	var text strings.Builder
	line := make([]byte, 48)
	for range 18 + g.IntN(10) {
		for i := range line {
			line[i] = byte(g.Uint32())
		}
		text.WriteString(base64.StdEncoding.EncodeToString(line) + "\n")
	}
	return text.String()
}
