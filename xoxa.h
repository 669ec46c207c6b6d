/* Xoxa: Expat with a digest on the side.
 *
 * Every function XML_Foo of Expat has a twin Xoxa_Foo, with the same arguments
 * and effect, on a Xoxa_Parser. Types, constants and error codes are Expat's.
 * While a parser calls your handlers, it also hashes the document's normal form:
 *
 *   Xoxa_Parser parser = Xoxa_ParserCreate(NULL);
 *   Xoxa_SetElementHandler(parser, on_start, on_end);
 *   Xoxa_Parse(parser, bytes, size, 1);
 *   const char *hex = Xoxa_GetDigestHex(parser);
 *   puts(hex ? hex : Xoxa_GetDigestError(parser));
 *   Xoxa_ParserFree(parser);
 *
 * Build with: cc prog.c $(pkg-config --cflags --libs xoxa)
 * To move a program over without editing it, see xoxa_compat.h.
 *
 * Ownership. Xoxa keeps no pointer to a string or buffer that you pass, once the
 * call returns. What a parser returns is the parser's, and lasts until it is
 * reset or freed. What else you get, you free as its comment says. A function
 * whose name ends in Free takes NULL too.
 *
 * Threads. A parser and its children belong to one thread at a time, and may
 * move between threads. Signers and keyrings may be shared. Handlers and writers
 * run on the calling thread with only C below them, so longjmp and exceptions
 * work as they do with Expat.
 *
 * The Go runtime. Digests are computed in Go, which brings threads of its own.
 * It starts when you first ask for a digest, a form or a signature, create a
 * signer or a keyring, parse with all encodings, or parse a document of more than
 * about 1 MiB. Where the system has no room for it, parsers work as plain Expat,
 * and digests, signing and verifying are refused with a message.
 *
 * fork. A child that is forked before that start can do everything. One that is
 * forked during or after it gets such refusals, until it calls exec.
 */
#ifndef XOXA_WITHOUT_EXPAT_H
#include <expat.h>
#endif

#ifndef XOXA_H
#define XOXA_H

#include <stddef.h>

/* The one place that states Xoxa's version. */
#define XOXA_VERSION "1.1.0"

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

typedef struct Xoxa_ParserStruct *Xoxa_Parser;

/* The version of the library that is running, in the form of XOXA_VERSION. */
const char *Xoxa_Version(void);

/* ---- The digest of a parse -------------------------------------------------
 *
 * The Set and Enable calls are for a document's own parser, before it parses,
 * and otherwise give XML_STATUS_ERROR. The Get calls answer for the whole
 * document, on its children too. */

/* Chooses md5, sha1, sha224, sha256 (the default), sha384, sha512, sha3-224,
 * sha3-256, sha3-384 or sha3-512. The choice outlasts Xoxa_ParserReset. */
enum XML_Status Xoxa_SetDigestAlgorithm(Xoxa_Parser parser, const char *name);

/* Chooses what is digested, and given to the normal form's writer: normal (the
 * default), or the W3C's Canonical XML as c14n, c14n-comments, exc-c14n or
 * exc-c14n-comments. The choice outlasts Xoxa_ParserReset. Canonical XML gives no
 * digest with unread entities. It also needs prefixes as they were written, so
 * turn triplets on for a parser that processes namespaces. */
enum XML_Status Xoxa_SetForm(Xoxa_Parser parser, const char *name);

/* Reads every common encoding, not only Expat's four, in children too. The
 * input is converted to UTF-8 first, so byte indexes and the input context are
 * those of the converted bytes. This outlasts Xoxa_ParserReset. Where the Go
 * runtime cannot run, only Expat's encodings are read. */
enum XML_Status Xoxa_EnableAllEncodings(Xoxa_Parser parser);

/* The digest in lower-case hex, or NULL unless a whole document was digested. */
const char *Xoxa_GetDigestHex(Xoxa_Parser parser);

/* The same as bytes. Their number goes to *size, unless size is NULL. */
const unsigned char *Xoxa_GetDigest(Xoxa_Parser parser, size_t *size);

/* Why there is no digest, or NULL if there is one. */
const char *Xoxa_GetDigestError(Xoxa_Parser parser);

/* An entity that was referred to and not expanded. No digest covers its content. */
typedef struct {
  const char *name;      /* without & or % */
  const char *system_id; /* empty if unknown */
  const char *entity;    /* the external entity that holds the reference, or empty */
  int is_parameter;
  long long line, column, offset; /* of the first reference; line and column count from 1 */
} Xoxa_Unread;

/* Once the parse has ended, these list the first 1,000 such entities. An index
 * beyond the count gives NULL. */
size_t Xoxa_GetUnreadCount(Xoxa_Parser parser);
const Xoxa_Unread *Xoxa_GetUnread(Xoxa_Parser parser, size_t index);

/* Receives a textual form in pieces, which are not terminated and last only for
 * the call. It must not use the parser. Returning 0 refuses the digest and ends
 * the output, but not the parse. The form is whole only if there is a digest. */
typedef int (*Xoxa_Writer)(void *data, const char *bytes, size_t size);

/* Like handlers, writers are removed by NULL and by Xoxa_ParserReset. */
enum XML_Status Xoxa_SetNormalFormWriter(Xoxa_Parser parser, Xoxa_Writer writer, void *data);
enum XML_Status Xoxa_SetESISWriter(Xoxa_Parser parser, Xoxa_Writer writer, void *data);

/* ---- Whole documents in one call -------------------------------------------
 *
 * These read documents as the xoxa command does: in every common encoding, with
 * internal parameter entities expanded, no external entity loaded, and the
 * default limits. On failure they fill *error, unless error is NULL. */

typedef struct {
  char message[512]; /* "line:column: cause", after the file if there is one */
} Xoxa_Error;

typedef struct {
  char hex[129];
  unsigned char bytes[64];
  size_t size;         /* of bytes */
  size_t unread_count; /* see Xoxa_Unread */
} Xoxa_Digest;

/* An algorithm of NULL means sha256. A form may follow it, as in "sha256+c14n". */
enum XML_Status Xoxa_DigestBuffer(const char *bytes, size_t size, const char *algorithm, Xoxa_Digest *digest,
                                  Xoxa_Error *error);
enum XML_Status Xoxa_DigestFile(const char *path, const char *algorithm, Xoxa_Digest *digest, Xoxa_Error *error);

/* ---- Signing --------------------------------------------------------------- */

/* Flags, to be joined with |. One that a call has no use for is an error. */
enum {
  XOXA_ALLOW_UNREAD = 1,  /* sign or accept a document with unread entities */
  XOXA_AT_END = 2,        /* signing: put the signature last */
  XOXA_REPLACE = 4,       /* signing: remove all earlier signatures */
  XOXA_DETACH = 8,        /* signing: write only a detached OpenPGP signature */
  XOXA_PARTIAL = 16,      /* verifying: accept a document in which only some elements are signed */
  XOXA_ONE_PASS = 32,     /* verifying: keep no temporary copy; a late signature may then be an error */
  XOXA_WITHOUT_KEYS = 64, /* verifying: the keyring is NULL on purpose, and anybody's digest passes */
  XOXA_ALLOW_WEAK = 128,  /* verifying XML-DSig: accept SHA-1, and RSA of fewer than 2048 bits */

  /* At most one of these. Signing signs that form, by default the normal one.
   * In verifying, only signatures in that form count, and a detached one is taken
   * to be in it; by default, each PI says its own. */
  XOXA_FORM_NORMAL = 1 << 8,
  XOXA_FORM_C14N = 1 << 9,
  XOXA_FORM_C14N_COMMENTS = 1 << 10,
  XOXA_FORM_EXC_C14N = 1 << 11,
  XOXA_FORM_EXC_C14N_COMMENTS = 1 << 12
};

typedef struct Xoxa_SignerStruct *Xoxa_Signer;

/* Each returns a signer for Xoxa_SignerFree, or NULL. The first takes an OpenPGP
 * secret key as gpg exports it, and a passphrase or NULL. The second has the
 * user's own gpg sign. The third makes plain digests, which show that a
 * document is intact but not who made it. */
Xoxa_Signer Xoxa_KeySignerCreate(const char *key, size_t size, const char *passphrase, Xoxa_Error *error);
Xoxa_Signer Xoxa_GPGSignerCreate(const char *key_id, Xoxa_Error *error);
Xoxa_Signer Xoxa_DigestSignerCreate(const char *algorithm, Xoxa_Error *error);
/* This one makes XML-DSig signatures, as docs/dsig.md describes. It takes an RSA
 * or ECDSA key, a passphrase or NULL, and the key's certificate with any others of
 * its chain, or NULL. Both are in PEM or DER. With this signer, elements must be
 * NULL below, and the only flags are XOXA_AT_END and XOXA_REPLACE. */
Xoxa_Signer Xoxa_X509SignerCreate(const char *key, size_t key_size, const char *passphrase, const char *certificates,
                                  size_t certificates_size, Xoxa_Error *error);
void Xoxa_SignerFree(Xoxa_Signer signer);

/* These add a signature and leave every other byte as it is. elements is a
 * path such as /feed/entry, or NULL for the whole document. Pass *output, which
 * is also terminated by a NUL, to free(). The file output_path is replaced all
 * at once or not at all, and may be the input. */
enum XML_Status Xoxa_SignBuffer(const char *bytes, size_t size, Xoxa_Signer signer, const char *elements,
                                unsigned flags, char **output, size_t *output_size, Xoxa_Error *error);
enum XML_Status Xoxa_SignFile(const char *path, Xoxa_Signer signer, const char *elements, unsigned flags,
                              const char *output_path, Xoxa_Error *error);

/* ---- Verifying ------------------------------------------------------------- */

typedef struct Xoxa_KeyringStruct *Xoxa_Keyring;

/* Each returns a keyring for Xoxa_KeyringFree, or NULL. The first takes OpenPGP
 * public keys as gpg exports them, one or several joined end to end. The second
 * takes all those in the user's GnuPG keyring. */
Xoxa_Keyring Xoxa_KeyringCreate(const char *keys, size_t size, Xoxa_Error *error);
Xoxa_Keyring Xoxa_GPGKeyringCreate(Xoxa_Error *error);
/* This one has Xoxa_VerifyBuffer and Xoxa_VerifyFile check XML-DSig signatures
 * instead of PIs, as docs/dsig.md describes. It trusts the keys of certificates,
 * which may also be bare public keys, and everyone to whom one of the authorities
 * has issued a certificate. Each is DER, PEM blocks joined end to end, or NULL.
 * The only flags are then XOXA_PARTIAL, XOXA_ALLOW_WEAK and XOXA_ONE_PASS, and
 * Xoxa_EnableVerification refuses this keyring. */
Xoxa_Keyring Xoxa_X509KeyringCreate(const char *certificates, size_t certificates_size, const char *authorities,
                                    size_t authorities_size, Xoxa_Error *error);
void Xoxa_KeyringFree(Xoxa_Keyring keyring);

/* One signature's result. No string is NULL; docs/signing.md lists the statuses. */
typedef struct {
  const char *status;    /* "good", "bad", "unknown-signer", ... */
  const char *algorithm; /* "xmldsig", or as in the PI: "pgp", "sha256", "pgp+c14n", ... */
  const char *covers;    /* "/" or a path such as /feed/entry[3]; the report's json also has an "xpath" */
  const char *signer, *fingerprint, *detail;
  int counts;     /* it is good, and with a keyring by one of its keys */
  long long line; /* 0 if detached */
  long long time; /* in seconds since 1970, or 0 */
} Xoxa_Result;

/* Only Xoxa makes these, and later versions may add members at the end. */
typedef struct {
  int passed;
  int authenticated;   /* passed by the keyring's keys, and not merely intact */
  int partial;         /* passed, but only in the parts whose signatures count */
  const char *reason;  /* "no-signature", "rejected", ...; empty if passed */
  const char *message; /* the same for people */
  const char *json;    /* the whole report, with its notes */
  size_t signature_count;
  const Xoxa_Result *signatures;
} Xoxa_Report;

/* These give XML_STATUS_OK only if the document passes. Unless report is NULL,
 * *report is always set to one for Xoxa_ReportFree. detached is a detached
 * signature, or the file that holds one, or NULL. */
enum XML_Status Xoxa_VerifyBuffer(const char *bytes, size_t size, const char *detached, size_t detached_size,
                                  Xoxa_Keyring keyring, unsigned flags, const Xoxa_Report **report);
enum XML_Status Xoxa_VerifyFile(const char *path, const char *detached_path, Xoxa_Keyring keyring, unsigned flags,
                                const Xoxa_Report **report);
void Xoxa_ReportFree(const Xoxa_Report *report);

/* Verifying on the side of your own parse: enable it first, trust nothing that
 * your handlers get until Xoxa_Verify says so, and call that after the final
 * piece. The keyring may be freed meanwhile. Xoxa_ParserReset disables it.
 * A strict signature after the root's start tag needs its XOXA_FORM flag here,
 * which Xoxa_SetForm does not replace. */
enum XML_Status Xoxa_EnableVerification(Xoxa_Parser parser, Xoxa_Keyring keyring, unsigned flags);
enum XML_Status Xoxa_Verify(Xoxa_Parser parser, const Xoxa_Report **report);

/* ---- Twins that your expat.h may not declare -------------------------------
 *
 * They return an XML_Bool, which is false where the running Expat lacks the function. */

unsigned char Xoxa_SetBillionLaughsAttackProtectionMaximumAmplification(Xoxa_Parser parser, float factor);
unsigned char Xoxa_SetBillionLaughsAttackProtectionActivationThreshold(Xoxa_Parser parser, unsigned long long size);
unsigned char Xoxa_SetAllocTrackerMaximumAmplification(Xoxa_Parser parser, float factor);
unsigned char Xoxa_SetAllocTrackerActivationThreshold(Xoxa_Parser parser, unsigned long long size);
unsigned char Xoxa_SetReparseDeferralEnabled(Xoxa_Parser parser, unsigned char enabled);
unsigned char Xoxa_SetHashSalt16Bytes(Xoxa_Parser parser, const unsigned char salt[16]);

#ifdef __cplusplus
}
#endif
#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#endif /* XOXA_H */

/* ---- The other twins -------------------------------------------------------
 *
 * Expat's manual describes them. Calls that parse, reset or free are refused
 * inside that parser's own handlers and its encoding's release function, as the
 * newest Expat refuses them.
 * This part has its own guard because xoxa_compat.h leaves it to expat.h. */
#if !defined(XOXA_TWINS_H) && !defined(XOXA_WITHOUT_EXPAT_H)
#define XOXA_TWINS_H

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

/* Life cycle. Free a child before its parent. A memory suite serves Expat, and
 * Xoxa takes its own memory from malloc and the Go runtime. */
Xoxa_Parser Xoxa_ParserCreate(const XML_Char *encoding);
Xoxa_Parser Xoxa_ParserCreateNS(const XML_Char *encoding, XML_Char separator);
Xoxa_Parser Xoxa_ParserCreate_MM(const XML_Char *encoding, const XML_Memory_Handling_Suite *memory,
                                 const XML_Char *separator);
Xoxa_Parser Xoxa_ExternalEntityParserCreate(Xoxa_Parser parent, const XML_Char *context, const XML_Char *encoding);
XML_Bool Xoxa_ParserReset(Xoxa_Parser parser, const XML_Char *encoding);
void Xoxa_ParserFree(Xoxa_Parser parser);

/* Parsing */
enum XML_Status Xoxa_Parse(Xoxa_Parser parser, const char *bytes, int size, int is_final);
void *Xoxa_GetBuffer(Xoxa_Parser parser, int size);
enum XML_Status Xoxa_ParseBuffer(Xoxa_Parser parser, int size, int is_final);
enum XML_Status Xoxa_StopParser(Xoxa_Parser parser, XML_Bool resumable);
enum XML_Status Xoxa_ResumeParser(Xoxa_Parser parser);
void Xoxa_GetParsingStatus(Xoxa_Parser parser, XML_ParsingStatus *status);
void Xoxa_DefaultCurrent(Xoxa_Parser parser);

/* Handlers. Only this one has a type of its own, as it receives a parser. */
typedef int (*Xoxa_ExternalEntityRefHandler)(Xoxa_Parser parser, const XML_Char *context, const XML_Char *base,
                                             const XML_Char *system_id, const XML_Char *public_id);
void Xoxa_SetExternalEntityRefHandler(Xoxa_Parser parser, Xoxa_ExternalEntityRefHandler handler);
void Xoxa_SetExternalEntityRefHandlerArg(Xoxa_Parser parser, void *arg);
void Xoxa_SetUnknownEncodingHandler(Xoxa_Parser parser, XML_UnknownEncodingHandler handler, void *data);
void Xoxa_SetElementHandler(Xoxa_Parser parser, XML_StartElementHandler start, XML_EndElementHandler end);
void Xoxa_SetCdataSectionHandler(Xoxa_Parser parser, XML_StartCdataSectionHandler start,
                                 XML_EndCdataSectionHandler end);
void Xoxa_SetNamespaceDeclHandler(Xoxa_Parser parser, XML_StartNamespaceDeclHandler start,
                                  XML_EndNamespaceDeclHandler end);
void Xoxa_SetDoctypeDeclHandler(Xoxa_Parser parser, XML_StartDoctypeDeclHandler start, XML_EndDoctypeDeclHandler end);
void Xoxa_SetStartElementHandler(Xoxa_Parser parser, XML_StartElementHandler handler);
void Xoxa_SetEndElementHandler(Xoxa_Parser parser, XML_EndElementHandler handler);
void Xoxa_SetCharacterDataHandler(Xoxa_Parser parser, XML_CharacterDataHandler handler);
void Xoxa_SetProcessingInstructionHandler(Xoxa_Parser parser, XML_ProcessingInstructionHandler handler);
void Xoxa_SetCommentHandler(Xoxa_Parser parser, XML_CommentHandler handler);
void Xoxa_SetStartCdataSectionHandler(Xoxa_Parser parser, XML_StartCdataSectionHandler handler);
void Xoxa_SetEndCdataSectionHandler(Xoxa_Parser parser, XML_EndCdataSectionHandler handler);
void Xoxa_SetStartNamespaceDeclHandler(Xoxa_Parser parser, XML_StartNamespaceDeclHandler handler);
void Xoxa_SetEndNamespaceDeclHandler(Xoxa_Parser parser, XML_EndNamespaceDeclHandler handler);
void Xoxa_SetXmlDeclHandler(Xoxa_Parser parser, XML_XmlDeclHandler handler);
void Xoxa_SetStartDoctypeDeclHandler(Xoxa_Parser parser, XML_StartDoctypeDeclHandler handler);
void Xoxa_SetEndDoctypeDeclHandler(Xoxa_Parser parser, XML_EndDoctypeDeclHandler handler);
void Xoxa_SetElementDeclHandler(Xoxa_Parser parser, XML_ElementDeclHandler handler);
void Xoxa_SetAttlistDeclHandler(Xoxa_Parser parser, XML_AttlistDeclHandler handler);
void Xoxa_SetEntityDeclHandler(Xoxa_Parser parser, XML_EntityDeclHandler handler);
void Xoxa_SetUnparsedEntityDeclHandler(Xoxa_Parser parser, XML_UnparsedEntityDeclHandler handler);
void Xoxa_SetNotationDeclHandler(Xoxa_Parser parser, XML_NotationDeclHandler handler);
void Xoxa_SetNotStandaloneHandler(Xoxa_Parser parser, XML_NotStandaloneHandler handler);
void Xoxa_SetSkippedEntityHandler(Xoxa_Parser parser, XML_SkippedEntityHandler handler);
void Xoxa_SetDefaultHandlerExpand(Xoxa_Parser parser, XML_DefaultHandler handler);
/* This keeps Expat from expanding internal entities in text, so a document
 * that refers to one there gets no digest. Prefer the one above. */
void Xoxa_SetDefaultHandler(Xoxa_Parser parser, XML_DefaultHandler handler);

/* Settings */
void Xoxa_SetUserData(Xoxa_Parser parser, void *data);
#define Xoxa_GetUserData(parser) (((void **)(parser))[0])
void Xoxa_UseParserAsHandlerArg(Xoxa_Parser parser);
enum XML_Status Xoxa_SetEncoding(Xoxa_Parser parser, const XML_Char *encoding);
enum XML_Status Xoxa_SetBase(Xoxa_Parser parser, const XML_Char *base);
const XML_Char *Xoxa_GetBase(Xoxa_Parser parser);
void Xoxa_SetReturnNSTriplet(Xoxa_Parser parser, int triplets);
int Xoxa_SetParamEntityParsing(Xoxa_Parser parser, enum XML_ParamEntityParsing when);
enum XML_Error Xoxa_UseForeignDTD(Xoxa_Parser parser, XML_Bool use);
int Xoxa_SetHashSalt(Xoxa_Parser parser, unsigned long salt);

/* The current event or error */
enum XML_Error Xoxa_GetErrorCode(Xoxa_Parser parser);
XML_Size Xoxa_GetCurrentLineNumber(Xoxa_Parser parser);
XML_Size Xoxa_GetCurrentColumnNumber(Xoxa_Parser parser);
XML_Index Xoxa_GetCurrentByteIndex(Xoxa_Parser parser);
int Xoxa_GetCurrentByteCount(Xoxa_Parser parser);
#define Xoxa_GetErrorLineNumber Xoxa_GetCurrentLineNumber
#define Xoxa_GetErrorColumnNumber Xoxa_GetCurrentColumnNumber
#define Xoxa_GetErrorByteIndex Xoxa_GetCurrentByteIndex
const char *Xoxa_GetInputContext(Xoxa_Parser parser, int *offset, int *size);
int Xoxa_GetSpecifiedAttributeCount(Xoxa_Parser parser);
int Xoxa_GetIdAttributeIndex(Xoxa_Parser parser);
/* NULL unless the running Expat was built with XML_ATTR_INFO. */
#ifdef XML_ATTR_INFO
const XML_AttrInfo *Xoxa_GetAttributeInfo(Xoxa_Parser parser);
#else
const struct Xoxa_AttrInfo *Xoxa_GetAttributeInfo(Xoxa_Parser parser);
#endif

/* Expat's memory */
void Xoxa_FreeContentModel(Xoxa_Parser parser, XML_Content *model);
void *Xoxa_MemMalloc(Xoxa_Parser parser, size_t size);
void *Xoxa_MemRealloc(Xoxa_Parser parser, void *block, size_t size);
void Xoxa_MemFree(Xoxa_Parser parser, void *block);

/* The running Expat */
const XML_LChar *Xoxa_ErrorString(enum XML_Error code);
const XML_LChar *Xoxa_ExpatVersion(void);
XML_Expat_Version Xoxa_ExpatVersionInfo(void);
const XML_Feature *Xoxa_GetFeatureList(void);

#ifdef __cplusplus
}
#endif
#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#endif /* XOXA_TWINS_H */
