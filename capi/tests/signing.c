/* Signing and verifying. Usage: signing SECRET-KEY PUBLIC-KEY SCRATCH-FILE, with
 * that key, whose passphrase is "secret", in gpg's keyring. */
#include <xoxa.h>

#include "check.h"

static char key_file[16384];

static size_t read_key(const char *path) {
  FILE *file = fopen(path, "rb");
  CHECK(file);
  size_t size = fread(key_file, 1, sizeof key_file, file);
  fclose(file);
  return size;
}

static char *sign(const char *document, Xoxa_Signer signer, const char *elements, unsigned flags) {
  char *output;
  size_t size;
  CHECK(Xoxa_SignBuffer(document, strlen(document), signer, elements, flags, &output, &size, NULL));
  CHECK(strlen(output) == size);
  return output;
}

static void check_fails(const char *document, Xoxa_Keyring keyring, unsigned flags, const char *reason) {
  const Xoxa_Report *report;
  CHECK(!Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, keyring, flags, &report) && !report->passed);
  CHECK_EQUAL(report->reason, reason);
  CHECK(report->message[0]);
  Xoxa_ReportFree(report);
}

static void test_digests(Xoxa_Keyring keyring) {
  Xoxa_Signer signer = Xoxa_DigestSignerCreate("sha256", NULL);
  char *document = sign(DOCUMENT, signer, NULL, XOXA_AT_END);
  CHECK_EQUAL(document, DOCUMENT "<?signature algorithm='sha256' content='" SHA256 "'?>");
  CHECK(Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, NULL, XOXA_WITHOUT_KEYS, NULL));
  check_fails(document, NULL, 0, "unreadable");
  check_fails(document, keyring, 0, "none-counts");
  check_fails(DOCUMENT, keyring, 0, "no-signature");
  free(document);

  Xoxa_Error error;
  CHECK(!Xoxa_SignBuffer("<a>", 3, signer, NULL, 0, &document, NULL, &error) && !document);
  CHECK(strstr(error.message, "1:4: no element found"));
  CHECK(!Xoxa_SignBuffer("<a/>", 4, signer, NULL, XOXA_PARTIAL, &document, NULL, &error));
  Xoxa_SignerFree(signer);
}

static void test_keys(Xoxa_Signer signer, Xoxa_Keyring keyring) {
  const Xoxa_Report *report;
  char *document = sign(DOCUMENT, signer, "/a/b", 0);
  check_fails(document, keyring, 0, "partial");
  CHECK(Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, keyring, XOXA_PARTIAL, &report));
  CHECK(report->authenticated && report->partial && report->signature_count == 1);
  CHECK(report->signatures[0].counts && report->signatures[0].line == 1 && report->signatures[0].time > 0);
  CHECK_EQUAL(report->signatures[0].covers, "/a/b[1]");
  CHECK_HOLDS(report->signatures[0].signer, "test@example.org");
  CHECK_HOLDS(report->json, "\"parts\":[\"/a/b[1]\"]");
  Xoxa_ReportFree(report);
  free(document);

  char *detached = sign(DOCUMENT, signer, NULL, XOXA_DETACH);
  CHECK(Xoxa_VerifyBuffer(DOCUMENT, strlen(DOCUMENT), detached, strlen(detached), keyring, 0, NULL));
  CHECK(!Xoxa_VerifyBuffer("<a/>", 4, detached, strlen(detached), keyring, 0, NULL));
  free(detached);
}

static void test_forms(Xoxa_Signer signer, Xoxa_Keyring keyring) {
  const Xoxa_Report *report;
  char *document = sign("<a><!--one--></a>", signer, NULL, XOXA_FORM_C14N_COMMENTS);
  CHECK(Xoxa_VerifyBuffer(document, strlen(document), NULL, 0, keyring, 0, &report));
  CHECK_EQUAL(report->signatures[0].algorithm, "pgp+c14n-comments");
  Xoxa_ReportFree(report);
  check_fails(document, keyring, XOXA_FORM_NORMAL, "none-counts");
  check_fails(document, keyring, XOXA_FORM_C14N | XOXA_FORM_C14N_COMMENTS, "unreadable");

  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  CHECK(Xoxa_EnableVerification(parser, keyring, 0) && PARSE(parser, document) && Xoxa_Verify(parser, NULL));
  *strstr(document, "one--") = 'O';
  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_EnableVerification(parser, keyring, XOXA_FORM_C14N_COMMENTS));
  CHECK(PARSE(parser, document) && !Xoxa_Verify(parser, &report));
  CHECK_EQUAL(report->signatures[0].status, "bad");
  Xoxa_ReportFree(report);
  Xoxa_ParserFree(parser);
  free(document);
}

static void count(void *elements, const char *name) { *(int *)elements += name[0] == 'b'; }

static void test_on_the_side(Xoxa_Signer signer, Xoxa_Keyring keyring) {
  char *large = large_document(), *document = sign(large, signer, NULL, XOXA_AT_END);
  const Xoxa_Report *report;
  int elements = 0;
  Xoxa_Parser parser = Xoxa_ParserCreateNS(NULL, ' ');
  Xoxa_SetUserData(parser, &elements);
  Xoxa_SetEndElementHandler(parser, count);
  CHECK(Xoxa_EnableVerification(parser, keyring, 0) && !Xoxa_Verify(parser, NULL));
  CHECK(PARSE(parser, document) && Xoxa_Verify(parser, &report) && report->authenticated && elements == 100000);
  CHECK_EQUAL(Xoxa_GetDigestHex(parser), LARGE_SHA256);
  Xoxa_ReportFree(report);

  CHECK(Xoxa_ParserReset(parser, NULL) && PARSE(parser, document) && !Xoxa_Verify(parser, &report));
  CHECK_HOLDS(report->message, "Xoxa_EnableVerification");
  Xoxa_ReportFree(report);

  *strstr(document, "xyz") = 'X';
  CHECK(Xoxa_ParserReset(parser, NULL) && Xoxa_EnableVerification(parser, keyring, 0));
  CHECK(PARSE(parser, document) && !Xoxa_Verify(parser, &report));
  CHECK_EQUAL(report->signatures[0].status, "bad");
  Xoxa_ReportFree(report);
  Xoxa_ParserFree(parser);
  free(document);
  free(large);
}

static void test_files_with_gpg(const char *scratch) {
  Xoxa_Signer signer = Xoxa_GPGSignerCreate("test@example.org", NULL);
  Xoxa_Keyring keyring = Xoxa_GPGKeyringCreate(NULL);
  CHECK(Xoxa_SignFile("testdata/vectors/utf-16.xml", signer, NULL, 0, scratch, NULL));
  CHECK(!Xoxa_SignFile(scratch, signer, "/absent", 0, scratch, NULL));
  CHECK(!Xoxa_SignFile(scratch, signer, NULL, XOXA_DETACH, scratch, NULL));
  CHECK(Xoxa_VerifyFile(scratch, NULL, keyring, 0, NULL));
  CHECK(!Xoxa_VerifyFile("absent.xml", NULL, keyring, 0, NULL));
  Xoxa_SignerFree(signer);
  Xoxa_KeyringFree(keyring);
}

int main(int argc, char **argv) {
  CHECK(argc == 4);
  Xoxa_Error error;
  size_t size = read_key(argv[1]);
  CHECK(!Xoxa_KeySignerCreate(key_file, size, "wrong", &error) && strstr(error.message, "passphrase is wrong"));
  Xoxa_Signer signer = Xoxa_KeySignerCreate(key_file, size, "secret", &error);
  size = read_key(argv[2]);
  Xoxa_Keyring keyring = Xoxa_KeyringCreate(key_file, size, &error);
  CHECK(signer && keyring);
  CHECK(!Xoxa_KeyringCreate("none", 4, &error) && strstr(error.message, "no OpenPGP key"));

  test_digests(keyring);
  test_keys(signer, keyring);
  test_forms(signer, keyring);
  test_on_the_side(signer, keyring);
  test_files_with_gpg(argv[3]);
  Xoxa_SignerFree(signer);
  Xoxa_KeyringFree(keyring);
  return 0;
}
