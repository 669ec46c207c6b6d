/* XML-DSig. Usage: dsig KEY CERTIFICATE OUTPUT, where the key's passphrase is
 * "secret". OUTPUT gets a signed document, for xmlsec1 to check. */
#include <xoxa.h>

#include "check.h"

typedef struct {
  char bytes[8192];
  size_t size;
} file_content;

static void read_file(const char *path, file_content *content) {
  FILE *file = fopen(path, "rb");
  CHECK(file);
  content->size = fread(content->bytes, 1, sizeof content->bytes, file);
  fclose(file);
}

static void check_reason(const char *document, Xoxa_Keyring keyring, unsigned flags, const char *reason) {
  const Xoxa_Report *report;
  int passed = Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, keyring, flags, &report);
  CHECK(passed == !reason[0] && passed == report->authenticated);
  CHECK_EQUAL(report->reason, reason);
  Xoxa_ReportFree(report);
}

static void test_buffers(Xoxa_Signer signer, Xoxa_Keyring keyring) {
  const char *plain = "<a ID='x'>{text}</a>";
  char *document, wrapped[8192];
  CHECK(Xoxa_SignBuffer(plain, strlen(plain), signer, NULL, XOXA_AT_END, &document, NULL, NULL));
  CHECK_HOLDS(document, "{text}<ds:Signature");

  const Xoxa_Report *report;
  CHECK(Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, keyring, XOXA_ONE_PASS | XOXA_ALLOW_WEAK, &report));
  CHECK_EQUAL(report->signatures[0].algorithm, "xmldsig");
  CHECK_EQUAL(report->signatures[0].covers, "/");
  CHECK_EQUAL(report->signatures[0].signer, "CN=test");
  Xoxa_ReportFree(report);

  snprintf(wrapped, sizeof wrapped, "<r><a/>%s</r>", document);
  check_reason(wrapped, keyring, 0, "partial");
  check_reason(wrapped, keyring, XOXA_PARTIAL, "");
  check_reason(document, NULL, XOXA_WITHOUT_KEYS, "no-signature");
  check_reason(document, keyring, XOXA_WITHOUT_KEYS, "unreadable");
  check_reason(document, keyring, XOXA_ALLOW_UNREAD, "unreadable");
  check_reason(document, keyring, XOXA_REPLACE, "unreadable");
  CHECK(!Xoxa_VerifyBuffer(document, strlen(document), "x", 1, keyring, 0, NULL));
  *strchr(document, '{') = '[';
  check_reason(document, keyring, 0, "rejected");
  free(document);

  Xoxa_Error error;
  CHECK(!Xoxa_SignBuffer(plain, strlen(plain), signer, "/a", 0, &document, NULL, &error));
  CHECK_HOLDS(error.message, "elements must be NULL");
  CHECK(!Xoxa_SignBuffer(plain, strlen(plain), signer, NULL, XOXA_DETACH, &document, NULL, &error));
  CHECK_HOLDS(error.message, "not for XML-DSig");
}

int main(int argc, char **argv) {
  CHECK(argc == 4);
  static file_content key, certificate;
  read_file(argv[1], &key);
  read_file(argv[2], &certificate);

  Xoxa_Error error;
  CHECK(!Xoxa_X509SignerCreate(key.bytes, key.size, "wrong", NULL, 0, &error));
  CHECK_HOLDS(error.message, "passphrase is wrong");
  CHECK(!Xoxa_X509SignerCreate(NULL, 0, NULL, NULL, 0, &error));
  CHECK(!Xoxa_X509KeyringCreate(NULL, 0, NULL, 0, &error));
  CHECK(!Xoxa_X509KeyringCreate(key.bytes, key.size, NULL, 0, &error));
  CHECK_HOLDS(error.message, "no certificate");

  Xoxa_Signer signer = Xoxa_X509SignerCreate(key.bytes, key.size, "secret", certificate.bytes, certificate.size, NULL);
  Xoxa_Keyring keyring = Xoxa_X509KeyringCreate(certificate.bytes, certificate.size, NULL, 0, NULL);
  Xoxa_Keyring authority = Xoxa_X509KeyringCreate(NULL, 0, certificate.bytes, certificate.size, NULL);
  CHECK(signer && keyring && authority);
  test_buffers(signer, keyring);

  CHECK(Xoxa_SignFile("testdata/vectors/utf-16.xml", signer, NULL, 0, argv[3], NULL));
  CHECK(!Xoxa_SignFile(argv[3], signer, NULL, 0, argv[3], NULL));
  CHECK(Xoxa_SignFile(argv[3], signer, NULL, XOXA_REPLACE, argv[3], NULL));
  CHECK(Xoxa_VerifyFile(argv[3], NULL, authority, 0, NULL));

  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(!Xoxa_EnableVerification(parser, keyring, 0) && PARSE(parser, "<a/>") && !Xoxa_Verify(parser, NULL));
  Xoxa_ParserFree(parser);

  Xoxa_SignerFree(signer);
  Xoxa_KeyringFree(keyring);
  Xoxa_KeyringFree(authority);
  return 0;
}
