/* No two documents share a hash salt, unless the host chooses one. This program
 * stands in for Expat's two setters, and so sees the salts that Xoxa gives. */
#include "process.h"

enum { DOCUMENTS = 50 };
static unsigned long salts[2 * DOCUMENTS];
static int count;

int XML_SetHashSalt(XML_Parser parser, unsigned long salt) {
  CHECK(parser && count < 2 * DOCUMENTS);
  for (int i = 0; i < count; i++)
    CHECK(salts[i] != salt);
  salts[count++] = salt;
  return 1;
}

XML_Bool XML_SetHashSalt16Bytes(XML_Parser parser, const unsigned char bytes[16]) {
  unsigned long salt;
  memcpy(&salt, bytes, sizeof salt);
  return (XML_Bool)XML_SetHashSalt(parser, salt);
}

static int from_child[2];

static void send_next_salt(void) {
  Xoxa_ParserFree(parsed(DOCUMENT));
  CHECK(write(from_child[1], &salts[count - 1], sizeof *salts) == sizeof *salts);
}

int main(void) {
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  for (int i = 0; i < DOCUMENTS; i++)
    CHECK(Xoxa_Parse(parser, "<a>", 3, 0) && PARSE(parser, "</a>") && Xoxa_ParserReset(parser, NULL));
  CHECK(count == DOCUMENTS);

  CHECK(Xoxa_SetHashSalt(parser, 7) && PARSE(parser, DOCUMENT));
  CHECK(count == DOCUMENTS + 1 && salts[DOCUMENTS] == 7);
  Xoxa_ParserFree(parser);

  CHECK(pipe(from_child) == 0);
  IN_CHILD(send_next_salt);
  CHECK(read(from_child[0], &salts[count++], sizeof *salts) == sizeof *salts);
  Xoxa_ParserFree(parsed(DOCUMENT));
  CHECK(count == DOCUMENTS + 3);
  return 0;
}
