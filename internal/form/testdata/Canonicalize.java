import com.sun.org.apache.xml.internal.security.Init;
import com.sun.org.apache.xml.internal.security.c14n.Canonicalizer;
import java.io.*;
import java.util.Base64;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.*;

/**
 * Canonicalizes with the JDK. A line of input has, between tabs: an algorithm, a list of inclusive
 * prefixes, an element's number or -1 for the whole document, and a file. A line of output has the
 * result in base64, or "!" for a refusal.
 */
public class Canonicalize {
  public static void main(String[] args) throws Exception {
    Init.init();
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setNamespaceAware(true);
    factory.setAttribute("http://javax.xml.XMLConstants/property/accessExternalDTD", "file");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = in.readLine()) != null; ) {
      String[] fields = line.split("\t");
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try {
        Document document = factory.newDocumentBuilder().parse(new File(fields[3]));
        int number = Integer.parseInt(fields[2]);
        Node node = number < 0 ? document : document.getElementsByTagName("*").item(number);
        if (fields[1].isEmpty()) Canonicalizer.getInstance(fields[0]).canonicalizeSubtree(node, out);
        else Canonicalizer.getInstance(fields[0]).canonicalizeSubtree(node, fields[1], out);
        System.out.println(Base64.getEncoder().encodeToString(out.toByteArray()));
      } catch (Exception e) {
        System.out.println("!");
      }
    }
  }
}
