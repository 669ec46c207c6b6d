/* An Expat program that prints the answers to NULL, to calls out of turn, and to
 * the functions that differential.c leaves out. With Xoxa it must print the same. */
#define XML_DTD 1
#include <expat.h>
#include <stdio.h>

#define SHOW(call) printf("line %d: %ld\n", __LINE__, (long)(call))
#define SHOW_ERROR(call) (SHOW(call), SHOW(XML_GetErrorCode(parser)))

static void without_a_parser(void) {
  XML_Parser parser = NULL;
  XML_ParsingStatus status;
  int offset, size;
  SHOW_ERROR(XML_Parse(parser, "", 0, 1));
  SHOW(XML_ParseBuffer(parser, 0, 1));
  SHOW(!XML_GetBuffer(parser, 1));
  SHOW(XML_StopParser(parser, 1));
  SHOW(XML_ResumeParser(parser));
  SHOW(XML_ParserReset(parser, NULL));
  SHOW(!XML_ExternalEntityParserCreate(parser, NULL, NULL));
  SHOW(XML_SetEncoding(parser, "x"));
  SHOW(XML_SetBase(parser, "x"));
  SHOW(!XML_GetBase(parser));
  SHOW(XML_UseForeignDTD(parser, 1));
  SHOW(XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS));
  SHOW(XML_SetHashSalt(parser, 1));
  SHOW(XML_GetErrorLineNumber(parser));
  SHOW(XML_GetErrorColumnNumber(parser));
  SHOW(XML_GetErrorByteIndex(parser));
  SHOW(XML_GetCurrentByteCount(parser));
  SHOW(!XML_GetInputContext(parser, &offset, &size));
  SHOW(XML_GetSpecifiedAttributeCount(parser));
  SHOW(XML_GetIdAttributeIndex(parser));
  SHOW(!XML_MemMalloc(parser, 1));
  SHOW(!XML_MemRealloc(parser, NULL, 1));
  SHOW(XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, 2));
  SHOW(XML_SetBillionLaughsAttackProtectionActivationThreshold(parser, 2));
  XML_GetParsingStatus(parser, &status);
  XML_MemFree(parser, NULL);
  XML_FreeContentModel(parser, NULL);
  XML_DefaultCurrent(parser);
  XML_SetUserData(parser, NULL);
  XML_UseParserAsHandlerArg(parser);
  XML_SetReturnNSTriplet(parser, 1);
  XML_SetElementHandler(parser, NULL, NULL);
  XML_SetCdataSectionHandler(parser, NULL, NULL);
  XML_SetNamespaceDeclHandler(parser, NULL, NULL);
  XML_SetDoctypeDeclHandler(parser, NULL, NULL);
  XML_SetDefaultHandler(parser, NULL);
  XML_SetUnknownEncodingHandler(parser, NULL, NULL);
  XML_SetExternalEntityRefHandlerArg(parser, NULL);
  XML_ParserFree(parser);
}

static void on_start(void *arg, const char *name, const char **attributes) {
  (void)arg, (void)attributes;
  puts(name);
}

static void out_of_turn(void) {
  XML_Parser parser = XML_ParserCreateNS(NULL, '|');
  XML_SetElementHandler(parser, on_start, NULL);
  SHOW_ERROR(XML_ParseBuffer(parser, 0, 0));
  SHOW_ERROR(XML_ResumeParser(parser));
  SHOW_ERROR(XML_Parse(parser, NULL, 1, 0));
  SHOW_ERROR(XML_Parse(parser, "", -1, 0));
  SHOW_ERROR(!XML_GetBuffer(parser, -1));
  SHOW(XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, 0.5f));
  SHOW(XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, 2));
  SHOW_ERROR(XML_Parse(parser, "<a xmlns:p='u'>", 15, 0));
  XML_SetReturnNSTriplet(parser, 1);
  SHOW(XML_SetEncoding(parser, "UTF-8"));
  SHOW(XML_UseForeignDTD(parser, 1));
  XML_Parser child = XML_ExternalEntityParserCreate(parser, "", NULL);
  SHOW(XML_ParserReset(child, NULL));
  XML_ParserFree(child);
  SHOW_ERROR(XML_Parse(parser, "<p:b/></a>", 10, 1));
  SHOW_ERROR(XML_Parse(parser, "", 0, 1));
  SHOW_ERROR(XML_StopParser(parser, 0));
  XML_MemFree(parser, XML_MemRealloc(parser, XML_MemMalloc(parser, 1), 100));
  SHOW(XML_ParserReset(parser, "no-such-encoding"));
  SHOW_ERROR(XML_Parse(parser, "<a/>", 4, 1));
  XML_ParserFree(parser);
}

int main(void) {
  without_a_parser();
  out_of_turn();
  printf("%s %d %s\n", XML_ExpatVersion(), XML_ExpatVersionInfo().minor, XML_ErrorString(XML_ERROR_SYNTAX));
  for (const XML_Feature *feature = XML_GetFeatureList(); feature->name; feature++)
    printf("%s %ld\n", feature->name, feature->value);
  return 0;
}
