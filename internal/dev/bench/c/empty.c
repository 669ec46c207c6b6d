/* Raw Expat: empty handlers, and reads like Xoxa's own. Usage: empty FILE
 * With a number of ROUNDS after it, it creates a parser, parses the file from
 * memory and frees the parser that many times. Built with Xoxa, and given the
 * word "digest" after that, it takes the digest each time too. */
#include <expat.h>
#include <fcntl.h>
#include <stdbool.h>
#include <unistd.h>

enum { READ_SIZE = 60 << 10 };

static void on_start(void *arg, const char *name, const char **attributes) { (void)arg, (void)name, (void)attributes; }
static void on_end(void *arg, const char *name) { (void)arg, (void)name; }
static void on_text(void *arg, const char *text, int size) { (void)arg, (void)text, (void)size; }

static XML_Parser create(void) {
  XML_Parser parser = XML_ParserCreate(NULL);
  XML_SetElementHandler(parser, on_start, on_end);
  XML_SetCharacterDataHandler(parser, on_text);
  return parser;
}

static int parse_stream(int file) {
  XML_Parser parser = create();
  for (ssize_t size = 1; size > 0;) {
    size = read(file, XML_GetBuffer(parser, READ_SIZE), READ_SIZE);
    if (size < 0 || !XML_ParseBuffer(parser, (int)size, size == 0))
      return 1;
  }
  return 0;
}

static int parse_often(int file, int rounds, bool wants_digest) {
  static char document[READ_SIZE];
  int size = (int)read(file, document, sizeof document);
  for (int round = 0; round < rounds; round++) {
    XML_Parser parser = create();
    if (!XML_Parse(parser, document, size, 1))
      return 1;
#ifdef XOXA_H
    if (wants_digest && !Xoxa_GetDigestHex(parser))
      return 1;
#else
    (void)wants_digest;
#endif
    XML_ParserFree(parser);
  }
  return 0;
}

int main(int argc, char **argv) {
  int file = argc > 1 ? open(argv[1], O_RDONLY) : -1;
  return file < 0 ? 2 : argc > 2 ? parse_often(file, atoi(argv[2]), argc > 3) : parse_stream(file);
}
