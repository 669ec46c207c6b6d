/* Turns an unchanged Expat program into a Xoxa program:
 *
 *   cc -include xoxa_compat.h prog.c $(pkg-config --cflags --libs xoxa)
 *
 * Every XML_Parser is then a Xoxa_Parser, and Xoxa's own calls take it. Compile
 * all the files that share a parser this way, and never hand one to a library
 * that calls the real Expat. The flag does no harm to a project's other files. */
#if !defined(XOXA_COMPAT_H) && !defined(__ASSEMBLER__)
#define XOXA_COMPAT_H

#if defined(__GNUC__) && !defined(Expat_INCLUDED)
/* This header comes before the program's first line, which is too early for
 * expat.h. The program may yet define _GNU_SOURCE or XML_DTD, or may never include
 * expat.h and use its names for other things. So only Xoxa's own calls are
 * declared here. The twins are declared by expat.h, under the names further
 * down, when the program includes it. */
#pragma GCC system_header
#define XOXA_WITHOUT_EXPAT_H

#if !defined(__cplusplus)
enum XML_Status;
#include "xoxa.h"
#else
/* C++ cannot name enum XML_Status before expat.h defines it. So the calls are
 * declared with a stand-in, and each call converts its result. */
enum Xoxa_Status { XOXA_STATUS_ERROR, XOXA_STATUS_OK };
template <class Status> inline Status Xoxa_As(Xoxa_Status status) { return static_cast<Status>(status); }
#define XML_Status Xoxa_Status
#include "xoxa.h"
#undef XML_Status
#define Xoxa_SetDigestAlgorithm(...) Xoxa_As<XML_Status>(Xoxa_SetDigestAlgorithm(__VA_ARGS__))
#define Xoxa_SetForm(...) Xoxa_As<XML_Status>(Xoxa_SetForm(__VA_ARGS__))
#define Xoxa_EnableAllEncodings(...) Xoxa_As<XML_Status>(Xoxa_EnableAllEncodings(__VA_ARGS__))
#define Xoxa_SetNormalFormWriter(...) Xoxa_As<XML_Status>(Xoxa_SetNormalFormWriter(__VA_ARGS__))
#define Xoxa_SetESISWriter(...) Xoxa_As<XML_Status>(Xoxa_SetESISWriter(__VA_ARGS__))
#define Xoxa_DigestBuffer(...) Xoxa_As<XML_Status>(Xoxa_DigestBuffer(__VA_ARGS__))
#define Xoxa_DigestFile(...) Xoxa_As<XML_Status>(Xoxa_DigestFile(__VA_ARGS__))
#define Xoxa_SignBuffer(...) Xoxa_As<XML_Status>(Xoxa_SignBuffer(__VA_ARGS__))
#define Xoxa_SignFile(...) Xoxa_As<XML_Status>(Xoxa_SignFile(__VA_ARGS__))
#define Xoxa_VerifyBuffer(...) Xoxa_As<XML_Status>(Xoxa_VerifyBuffer(__VA_ARGS__))
#define Xoxa_VerifyFile(...) Xoxa_As<XML_Status>(Xoxa_VerifyFile(__VA_ARGS__))
#define Xoxa_EnableVerification(...) Xoxa_As<XML_Status>(Xoxa_EnableVerification(__VA_ARGS__))
#define Xoxa_Verify(...) Xoxa_As<XML_Status>(Xoxa_Verify(__VA_ARGS__))

/* The rest of xoxa.h that expat.h will not supply. */
#define XML_ExternalEntityRefHandler Xoxa_ExternalEntityRefHandler
#define Xoxa_GetUserData(parser) (((void **)(parser))[0])
#define Xoxa_GetErrorLineNumber Xoxa_GetCurrentLineNumber
#define Xoxa_GetErrorColumnNumber Xoxa_GetCurrentColumnNumber
#define Xoxa_GetErrorByteIndex Xoxa_GetCurrentByteIndex
#endif
#undef XOXA_WITHOUT_EXPAT_H

/* A configure script probes for a function by declaring "char name(void)", which
 * would clash with the six twins that xoxa.h has just declared. Each of those has
 * two arguments. Where it is written with fewer, it stands for another twin that
 * is not declared yet, so that the probe compiles and links. */
#define XOXA_NINTH(a, b, c, d, e, f, g, h, ninth, ...) ninth
#define XOXA_UNLESS_PROBE(twin, ...)                                                                                   \
  XOXA_NINTH(__VA_ARGS__, twin, twin, twin, twin, twin, twin, twin, Xoxa_ExpatVersion, ~)(__VA_ARGS__)
#define Xoxa_SetBillionLaughsAttackProtectionMaximumAmplification(...)                                                 \
  XOXA_UNLESS_PROBE(Xoxa_SetBillionLaughsAttackProtectionMaximumAmplification, __VA_ARGS__)
#define Xoxa_SetBillionLaughsAttackProtectionActivationThreshold(...)                                                  \
  XOXA_UNLESS_PROBE(Xoxa_SetBillionLaughsAttackProtectionActivationThreshold, __VA_ARGS__)
#define Xoxa_SetAllocTrackerMaximumAmplification(...)                                                                  \
  XOXA_UNLESS_PROBE(Xoxa_SetAllocTrackerMaximumAmplification, __VA_ARGS__)
#define Xoxa_SetAllocTrackerActivationThreshold(...)                                                                   \
  XOXA_UNLESS_PROBE(Xoxa_SetAllocTrackerActivationThreshold, __VA_ARGS__)
#define Xoxa_SetReparseDeferralEnabled(...) XOXA_UNLESS_PROBE(Xoxa_SetReparseDeferralEnabled, __VA_ARGS__)
#define Xoxa_SetHashSalt16Bytes(...) XOXA_UNLESS_PROBE(Xoxa_SetHashSalt16Bytes, __VA_ARGS__)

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

/* These functions of Expat 2.9 have no twins. Renamed, a call of one fails to
 * link. Otherwise it would hand Xoxa's parser to the real Expat. */
#define XML_GetCurrentByteCount64 Xoxa_GetCurrentByteCount64
#define XML_GetCurrentByteIndex64 Xoxa_GetCurrentByteIndex64
#define XML_GetCurrentColumnNumber64 Xoxa_GetCurrentColumnNumber64
#define XML_GetCurrentLineNumber64 Xoxa_GetCurrentLineNumber64
#define XML_GetInputContext64 Xoxa_GetInputContext64
#define XML_GetPropertyBool Xoxa_GetPropertyBool
#define XML_GetPropertyDouble Xoxa_GetPropertyDouble
#define XML_GetPropertyUInt64 Xoxa_GetPropertyUInt64
#define XML_SetPropertyBool Xoxa_SetPropertyBool
#define XML_SetPropertyDouble Xoxa_SetPropertyDouble
#define XML_SetPropertyUInt64 Xoxa_SetPropertyUInt64

#endif
