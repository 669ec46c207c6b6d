/* Counts the elements on standard input, and prints the document's digest.
 *
 *   cc count.c $(pkg-config --cflags --libs xoxa) -o count && ./count < feed.xml */
#include <stdio.h>
#include <xoxa.h>

static void count_element(void *count, const XML_Char *name, const XML_Char **attributes) {
  (void)name, (void)attributes;
  ++*(long *)count;
}

int main(void) {
  long count = 0;
  Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
  Xoxa_SetUserData(parser, &count);
  Xoxa_SetStartElementHandler(parser, count_element);

  static char piece[1 << 16];
  size_t size;
  do
    size = fread(piece, 1, sizeof piece, stdin);
  while (!ferror(stdin) && Xoxa_Parse(parser, piece, (int)size, size == 0) && size > 0);

  const char *digest = Xoxa_GetDigestHex(parser);
  if (digest)
    printf("%ld elements, digest %s\n", count, digest);
  else
    fprintf(stderr, "no digest: %s\n", Xoxa_GetDigestError(parser));
  Xoxa_ParserFree(parser);
  return !digest;
}
