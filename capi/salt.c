/* Expat asks the kernel for random bytes once for each document, and that system
 * call can be an eighth of a small document's time. This asks for many salts at
 * once. Each is as long as Expat's own, and is used only once. */
#define _GNU_SOURCE
#include "salt.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "../expat/optional.h"

enum { SALT_SIZE = 16, SALTS = 16 }; /* getentropy gives at most 256 bytes */

static _Thread_local struct {
  uint8_t salts[SALTS][SALT_SIZE];
  int left;
} stock;

/* The parent will use the same salts. */
static void forget_stock(void) { stock.left = 0; }

__attribute__((constructor)) static void watch_for_fork(void) { pthread_atfork(NULL, NULL, forget_stock); }

void xoxa_give_salt(XML_Parser expat) {
  if (stock.left == 0) {
    int error = errno;
    stock.left = getentropy(stock.salts, sizeof stock.salts) == 0 ? SALTS : 0;
    errno = error;
  }
  if (stock.left == 0)
    return;
  const uint8_t *salt = stock.salts[--stock.left];
  if (expat_set_hash_salt_16) {
    expat_set_hash_salt_16(expat, salt);
    return;
  }
  unsigned long short_salt;
  memcpy(&short_salt, salt, sizeof short_salt);
  XML_SetHashSalt(expat, short_salt);
}
