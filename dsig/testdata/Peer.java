import java.io.*;
import java.nio.file.*;
import java.security.*;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.*;
import javax.xml.crypto.dsig.*;
import javax.xml.crypto.dsig.dom.*;
import javax.xml.crypto.dsig.spec.*;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.*;

/**
 * Signs and verifies with the JDK. Each line of input is a request, with tabs between its fields,
 * and gets one line of output.
 *
 * <p>"verify FILE CERTIFICATE" prints whether the first signature is good.
 *
 * <p>"sign FILE KEY RSA|EC URI METHOD DIGEST CANONICALIZATION PREFIXES" prints, in base64, the
 * enveloped signature that is to replace the PI named here.
 */
public class Peer {
  static final XMLSignatureFactory factory = XMLSignatureFactory.getInstance("DOM");

  public static void main(String[] args) throws Exception {
    DocumentBuilderFactory parsers = DocumentBuilderFactory.newInstance();
    parsers.setNamespaceAware(true);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = in.readLine()) != null; ) {
      String[] fields = line.split("\t", -1);
      Document document = parsers.newDocumentBuilder().parse(new File(fields[1]));
      Node here = prepare(document);
      System.out.println(fields[0].equals("sign") ? sign(here, fields) : verify(document, fields[2]));
    }
  }

  /** Marks the IDs, and returns the PI named here if there is one. */
  static Node prepare(Node node) {
    if (node instanceof Element element)
      for (String name : List.of("Id", "ID", "id", "xml:id"))
        if (element.hasAttribute(name)) element.setIdAttribute(name, true);
    Node here = node instanceof ProcessingInstruction && node.getNodeName().equals("here") ? node : null;
    for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) {
      Node found = prepare(child);
      if (found != null) here = found;
    }
    return here;
  }

  static String verify(Document document, String certificate) throws Exception {
    PublicKey key = CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(certificate)).getPublicKey();
    DOMValidateContext context = new DOMValidateContext(key, document.getElementsByTagNameNS(XMLSignature.XMLNS, "Signature").item(0));
    return String.valueOf(factory.unmarshalXMLSignature(context).validate(context));
  }

  static String sign(Node here, String[] fields) throws Exception {
    PrivateKey key = KeyFactory.getInstance(fields[3]).generatePrivate(new PKCS8EncodedKeySpec(Files.readAllBytes(Path.of(fields[2]))));
    C14NMethodParameterSpec prefixes = fields[8].isEmpty() ? null : new ExcC14NParameterSpec(List.of(fields[8].split(" ")));
    List<Transform> transforms = List.of(
        factory.newTransform(Transform.ENVELOPED, (TransformParameterSpec) null), factory.newTransform(fields[7], prefixes));
    Reference reference = factory.newReference(fields[4], factory.newDigestMethod(fields[6], null), transforms, null, null);
    SignedInfo signedInfo = factory.newSignedInfo(
        factory.newCanonicalizationMethod(fields[7], prefixes), factory.newSignatureMethod(fields[5], null), List.of(reference));

    Node parent = here.getParentNode(), next = here.getNextSibling();
    parent.removeChild(here);
    factory.newXMLSignature(signedInfo, null).sign(next == null ? new DOMSignContext(key, parent) : new DOMSignContext(key, parent, next));

    ByteArrayOutputStream out = new ByteArrayOutputStream();
    var serializer = TransformerFactory.newInstance().newTransformer();
    serializer.setOutputProperty("omit-xml-declaration", "yes");
    serializer.transform(new DOMSource(next == null ? parent.getLastChild() : next.getPreviousSibling()), new StreamResult(out));
    return Base64.getEncoder().encodeToString(out.toByteArray());
  }
}
