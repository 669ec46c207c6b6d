/* The identity transform that Gray's paper measures: it writes out again what it
 * parses. This is an ordinary Expat program. Built with Xoxa, it also prints the
 * digest, which is that of its output too.
 *
 *   cc -include xoxa_compat.h identity.c $(pkg-config --cflags --libs xoxa) -o identity
 *   ./identity < feed.xml > copy.xml */
#include <expat.h>
#include <stdio.h>
#include <string.h>

enum { PIECE_SIZE = 60 << 10 };

static void write_escaped(const char *text, size_t size) {
  static const char *const escapes[128] = {['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;"};
  size_t written = 0;
  for (size_t i = 0; i < size; i++) {
    unsigned char c = (unsigned char)text[i];
    if (c < 128 && escapes[c]) {
      fwrite(text + written, 1, i - written, stdout);
      fputs(escapes[c], stdout);
      written = i + 1;
    }
  }
  fwrite(text + written, 1, size - written, stdout);
}

static void on_start(void *data, const XML_Char *name, const XML_Char **attributes) {
  (void)data;
  printf("<%s", name);
  for (; *attributes; attributes += 2) {
    printf(" %s=\"", attributes[0]);
    write_escaped(attributes[1], strlen(attributes[1]));
    putchar('"');
  }
  putchar('>');
}

static void on_end(void *data, const XML_Char *name) {
  (void)data;
  printf("</%s>", name);
}

static void on_text(void *data, const XML_Char *text, int size) {
  (void)data;
  write_escaped(text, (size_t)size);
}

static void on_instruction(void *data, const XML_Char *target, const XML_Char *text) {
  (void)data;
  printf("<?%s %s?>", target, text);
}

int main(void) {
  XML_Parser parser = XML_ParserCreate(NULL);
  XML_SetElementHandler(parser, on_start, on_end);
  XML_SetCharacterDataHandler(parser, on_text);
  XML_SetProcessingInstructionHandler(parser, on_instruction);

  /* In a process with threads, and Xoxa brings some, each call to stdio would otherwise take this lock anew. */
  flockfile(stdout);
  int failed = 0;
  for (size_t size = 1; size > 0 && !failed;) {
    void *piece = XML_GetBuffer(parser, PIECE_SIZE);
    size = piece ? fread(piece, 1, PIECE_SIZE, stdin) : 0;
    failed = !piece || ferror(stdin) || !XML_ParseBuffer(parser, (int)size, size == 0);
  }
  funlockfile(stdout);
  if (failed)
    fprintf(stderr, "line %lu: %s\n", XML_GetCurrentLineNumber(parser),
            ferror(stdin) ? "cannot read" : XML_ErrorString(XML_GetErrorCode(parser)));
#ifdef XOXA_H
  else
    fprintf(stderr, "%s\n", Xoxa_GetDigestHex(parser) ? Xoxa_GetDigestHex(parser) : Xoxa_GetDigestError(parser));
#endif
  XML_ParserFree(parser);
  return failed || fflush(stdout) != 0 || ferror(stdout);
}
