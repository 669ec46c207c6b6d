#ifndef XOXA_SUSPENSION_H
#define XOXA_SUSPENSION_H

#include <stdbool.h>

/* Whether the running Expat can be suspended inside entities, outside their CDATA
 * sections, without losing anything (note 23). The first call finds out. */
bool xoxa_expat_suspends_safely(void);

#endif
