/* Functions that only some builds of Expat have. Backports make version
 * numbers useless (note 31), so each is a weak symbol, NULL where it is absent. */
#ifndef XOXA_OPTIONAL_H
#define XOXA_OPTIONAL_H

#include <expat.h>
#include <stdint.h>

/* The linker's name for a C function. On Mach-O it begins with an underscore. */
#define XOXA_QUOTE(text) #text
#define XOXA_PREFIXED(prefix, name) XOXA_QUOTE(prefix) name
#define XOXA_SYMBOL(name) __asm__(XOXA_PREFIXED(__USER_LABEL_PREFIX__, name))

#ifdef XOXA_STATIC_EXPAT
/* What an embedded Expat lacks must not come from another one in the process. */
#define XOXA_OPTIONAL(name) XOXA_SYMBOL(#name) __attribute__((weak, visibility("hidden")))
#else
#define XOXA_OPTIONAL(name) XOXA_SYMBOL(#name) __attribute__((weak))
#endif

struct Xoxa_AttrInfo;

XML_Bool expat_set_max_amplification(XML_Parser, float)
    XOXA_OPTIONAL(XML_SetBillionLaughsAttackProtectionMaximumAmplification);
XML_Bool expat_set_amplification_threshold(XML_Parser, unsigned long long)
    XOXA_OPTIONAL(XML_SetBillionLaughsAttackProtectionActivationThreshold);
XML_Bool expat_set_max_allocation(XML_Parser, float) XOXA_OPTIONAL(XML_SetAllocTrackerMaximumAmplification);
XML_Bool expat_set_allocation_threshold(XML_Parser, unsigned long long)
    XOXA_OPTIONAL(XML_SetAllocTrackerActivationThreshold);
XML_Bool expat_set_reparse_deferral(XML_Parser, XML_Bool) XOXA_OPTIONAL(XML_SetReparseDeferralEnabled);
XML_Bool expat_set_hash_salt_16(XML_Parser, const uint8_t[16]) XOXA_OPTIONAL(XML_SetHashSalt16Bytes);
const struct Xoxa_AttrInfo *expat_get_attribute_info(XML_Parser) XOXA_OPTIONAL(XML_GetAttributeInfo);

/* Calls an optional function, or gives Expat's value for failure. */
#define XOXA_IF_PRESENT(function, ...) (function ? function(__VA_ARGS__) : 0)

#endif
