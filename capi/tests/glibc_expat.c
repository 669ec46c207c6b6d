/* Debian has no Expat for musl. Its libexpat.a needs only these two functions of glibc's to stand in for one. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

#ifndef __GLIBC__
void arc4random_buf(void *bytes, size_t size) {
  if (getrandom(bytes, size, 0) != (ssize_t)size)
    abort();
}

int __fprintf_chk(FILE *file, int checks, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int written = vfprintf(file, format, arguments);
  va_end(arguments);
  (void)checks;
  return written;
}
#endif
