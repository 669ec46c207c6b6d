/* Turns an unchanged Expat program into a Xoxa program:
 *
 *   cc -include xoxa_compat.h prog.c $(pkg-config --cflags --libs xoxa)
 *
 * Every XML_Parser is then a Xoxa_Parser, and Xoxa's own calls take it. Compile
 * all the files that share a parser this way, and never hand one to a library
 * that calls the real Expat. */
#ifndef XOXA_COMPAT_H
#define XOXA_COMPAT_H

#if defined(__GNUC__) && !defined(__cplusplus) && !defined(Expat_INCLUDED)
/* A system header included this early would make the program's own
 * _GNU_SOURCE or _FILE_OFFSET_BITS come too late. So expat.h waits for the
 * program to include it, and then declares the twins under the names below. */
#pragma GCC system_header
#define XOXA_WITHOUT_EXPAT_H
enum XML_Status;
#include "xoxa.h"
#undef XOXA_WITHOUT_EXPAT_H
#else
#include "xoxa.h"
#define XML_Parser Xoxa_Parser
#define XML_ExternalEntityRefHandler Xoxa_ExternalEntityRefHandler
#endif

#define XML_ParserStruct Xoxa_ParserStruct

#define XML_DefaultCurrent Xoxa_DefaultCurrent
#define XML_ErrorString Xoxa_ErrorString
#define XML_ExpatVersion Xoxa_ExpatVersion
#define XML_ExpatVersionInfo Xoxa_ExpatVersionInfo
#define XML_ExternalEntityParserCreate Xoxa_ExternalEntityParserCreate
#define XML_FreeContentModel Xoxa_FreeContentModel
#define XML_GetAttributeInfo Xoxa_GetAttributeInfo
#define XML_GetBase Xoxa_GetBase
#define XML_GetBuffer Xoxa_GetBuffer
#define XML_GetCurrentByteCount Xoxa_GetCurrentByteCount
#define XML_GetCurrentByteIndex Xoxa_GetCurrentByteIndex
#define XML_GetCurrentColumnNumber Xoxa_GetCurrentColumnNumber
#define XML_GetCurrentLineNumber Xoxa_GetCurrentLineNumber
#define XML_GetErrorCode Xoxa_GetErrorCode
#define XML_GetFeatureList Xoxa_GetFeatureList
#define XML_GetIdAttributeIndex Xoxa_GetIdAttributeIndex
#define XML_GetInputContext Xoxa_GetInputContext
#define XML_GetParsingStatus Xoxa_GetParsingStatus
#define XML_GetSpecifiedAttributeCount Xoxa_GetSpecifiedAttributeCount
#define XML_MemFree Xoxa_MemFree
#define XML_MemMalloc Xoxa_MemMalloc
#define XML_MemRealloc Xoxa_MemRealloc
#define XML_Parse Xoxa_Parse
#define XML_ParseBuffer Xoxa_ParseBuffer
#define XML_ParserCreate Xoxa_ParserCreate
#define XML_ParserCreateNS Xoxa_ParserCreateNS
#define XML_ParserCreate_MM Xoxa_ParserCreate_MM
#define XML_ParserFree Xoxa_ParserFree
#define XML_ParserReset Xoxa_ParserReset
#define XML_ResumeParser Xoxa_ResumeParser
#define XML_SetAllocTrackerActivationThreshold Xoxa_SetAllocTrackerActivationThreshold
#define XML_SetAllocTrackerMaximumAmplification Xoxa_SetAllocTrackerMaximumAmplification
#define XML_SetAttlistDeclHandler Xoxa_SetAttlistDeclHandler
#define XML_SetBase Xoxa_SetBase
#define XML_SetBillionLaughsAttackProtectionActivationThreshold Xoxa_SetBillionLaughsAttackProtectionActivationThreshold
#define XML_SetBillionLaughsAttackProtectionMaximumAmplification                                                       \
  Xoxa_SetBillionLaughsAttackProtectionMaximumAmplification
#define XML_SetCdataSectionHandler Xoxa_SetCdataSectionHandler
#define XML_SetCharacterDataHandler Xoxa_SetCharacterDataHandler
#define XML_SetCommentHandler Xoxa_SetCommentHandler
#define XML_SetDefaultHandler Xoxa_SetDefaultHandler
#define XML_SetDefaultHandlerExpand Xoxa_SetDefaultHandlerExpand
#define XML_SetDoctypeDeclHandler Xoxa_SetDoctypeDeclHandler
#define XML_SetElementDeclHandler Xoxa_SetElementDeclHandler
#define XML_SetElementHandler Xoxa_SetElementHandler
#define XML_SetEncoding Xoxa_SetEncoding
#define XML_SetEndCdataSectionHandler Xoxa_SetEndCdataSectionHandler
#define XML_SetEndDoctypeDeclHandler Xoxa_SetEndDoctypeDeclHandler
#define XML_SetEndElementHandler Xoxa_SetEndElementHandler
#define XML_SetEndNamespaceDeclHandler Xoxa_SetEndNamespaceDeclHandler
#define XML_SetEntityDeclHandler Xoxa_SetEntityDeclHandler
#define XML_SetExternalEntityRefHandler Xoxa_SetExternalEntityRefHandler
#define XML_SetExternalEntityRefHandlerArg Xoxa_SetExternalEntityRefHandlerArg
#define XML_SetHashSalt Xoxa_SetHashSalt
#define XML_SetHashSalt16Bytes Xoxa_SetHashSalt16Bytes
#define XML_SetNamespaceDeclHandler Xoxa_SetNamespaceDeclHandler
#define XML_SetNotStandaloneHandler Xoxa_SetNotStandaloneHandler
#define XML_SetNotationDeclHandler Xoxa_SetNotationDeclHandler
#define XML_SetParamEntityParsing Xoxa_SetParamEntityParsing
#define XML_SetProcessingInstructionHandler Xoxa_SetProcessingInstructionHandler
#define XML_SetReparseDeferralEnabled Xoxa_SetReparseDeferralEnabled
#define XML_SetReturnNSTriplet Xoxa_SetReturnNSTriplet
#define XML_SetSkippedEntityHandler Xoxa_SetSkippedEntityHandler
#define XML_SetStartCdataSectionHandler Xoxa_SetStartCdataSectionHandler
#define XML_SetStartDoctypeDeclHandler Xoxa_SetStartDoctypeDeclHandler
#define XML_SetStartElementHandler Xoxa_SetStartElementHandler
#define XML_SetStartNamespaceDeclHandler Xoxa_SetStartNamespaceDeclHandler
#define XML_SetUnknownEncodingHandler Xoxa_SetUnknownEncodingHandler
#define XML_SetUnparsedEntityDeclHandler Xoxa_SetUnparsedEntityDeclHandler
#define XML_SetUserData Xoxa_SetUserData
#define XML_SetXmlDeclHandler Xoxa_SetXmlDeclHandler
#define XML_StopParser Xoxa_StopParser
#define XML_UseForeignDTD Xoxa_UseForeignDTD
#define XML_UseParserAsHandlerArg Xoxa_UseParserAsHandlerArg

#endif
