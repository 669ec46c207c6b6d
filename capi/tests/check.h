/* The little that the C tests share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                                               \
  ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define CHECK_EQUAL(string, expected) CHECK(strcmp(or_null(string), expected) == 0)
#define CHECK_HOLDS(string, part) CHECK(strstr(or_null(string), part))

static inline const char *or_null(const char *string) { return string ? string : "(null)"; }

#define DOCUMENT "<a k='v'><b/>text</a>"
#define NORMAL_FORM "Ak CDATA v\r\n(a\r\n(b\r\n)b\r\n-text\r\n)a\r\n"
/* By sha256sum and md5sum, of NORMAL_FORM. */
#define SHA256 "68608220a8dc0622c1e62d804738d017d7f9b0a0244a2890253690693e1a65e9"
#define MD5 "964f62e371849e6c39fc88d7a2dda391"

#define PARSE(parser, text) Xoxa_Parse(parser, text, (int)strlen(text), 1)

/* Returns a document that fills many tapes, for free(). */
static inline char *large_document(void) {
  enum { ITEMS = 100000, ITEM_SIZE = 16 };
  char *document = (char *)malloc(ITEMS * ITEM_SIZE + 8);
  memcpy(document, "<a>", 3);
  for (int i = 0; i < ITEMS; i++)
    memcpy(document + 3 + i * ITEM_SIZE, "<b k='v'>xyz</b>", ITEM_SIZE);
  memcpy(document + 3 + ITEMS * ITEM_SIZE, "</a>", 5);
  return document;
}
#define LARGE_SHA256 "8f30f586c4dab6b3c17be271b39213b2b72d92d170ab2d8087e161e0aeda3ac2"
