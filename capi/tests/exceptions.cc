// An Expat program in C++, moved over by xoxa_compat.h, whose handler throws.
#include <expat.h>
#include <memory>
#include <stdexcept>

#include "check.h"

int main() {
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  XML_SetEndElementHandler(parser.get(), [](void *, const XML_Char *name) { throw std::runtime_error(name); });
  try {
    XML_Parse(parser.get(), DOCUMENT, sizeof DOCUMENT - 1, XML_TRUE);
    CHECK(!"reached");
  } catch (const std::runtime_error &error) {
    CHECK(strcmp(error.what(), "b") == 0);
  }
  XML_SetEndElementHandler(parser.get(), nullptr);
  XML_Parse(parser.get(), "", 0, XML_TRUE);
  CHECK_HOLDS(Xoxa_GetDigestError(parser.get()), "exception");
}
