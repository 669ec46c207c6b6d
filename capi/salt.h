#ifndef XOXA_SALT_H
#define XOXA_SALT_H

#include <expat.h>

/* Gives a parser that is about to begin a fresh random salt for its hash tables.
 * If that fails, Expat finds one as usual. */
void xoxa_give_salt(XML_Parser expat);

#endif
