// Converts many short sequences to UTF-8, each on its own, which the iconv command cannot do.
// Usage: each_iconv ENCODING. A sequence and its result are each a byte of size, and that many bytes.
// An invalid sequence has an empty result. With another C library than glibc there is no output.
#include <iconv.h>
#include <stdio.h>

int main(int argc, char **argv) {
#ifdef __GLIBC__
  iconv_t converter = argc == 2 ? iconv_open("UTF-8", argv[1]) : (iconv_t)-1;
  if (converter == (iconv_t)-1) {
    perror("iconv_open");
    return 1;
  }
  for (int size; (size = getchar()) != EOF;) {
    char sequence[256], result[255], *in = sequence, *out = result;
    size_t left = fread(sequence, 1, (size_t)size, stdin), room = sizeof result;
    size_t status = iconv(converter, &in, &left, &out, &room);
    iconv(converter, NULL, NULL, &out, &room); // Flushes a letter that waits for an accent, and resets the state.
    size_t produced = status == (size_t)-1 ? 0 : sizeof result - room;
    putchar((int)produced);
    fwrite(result, 1, produced, stdout);
  }
#endif
  return 0;
}
