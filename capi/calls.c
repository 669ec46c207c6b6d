/* The calls that Go carries out whole: digests in one call, signing and verifying. */
#include "calls.h"

#include <stdio.h>

#include "parser.h"

static bool fail(Xoxa_Error *error, const char *message) {
  if (error)
    snprintf(error->message, sizeof error->message, "%s", message);
  return false;
}

static const char null_argument[] = "an argument is NULL that must not be";

/* Enters Go, if that can be done and the caller has given all that is needed. */
static bool begin(bool has_arguments, Xoxa_Error *error) {
  const char *refusal = has_arguments ? xoxa_need_go() : null_argument;
  if (refusal)
    return fail(error, refusal);
  xoxa_enter_go();
  return true;
}

static enum XML_Status status_of(bool succeeded) { return succeeded ? XML_STATUS_OK : XML_STATUS_ERROR; }

static xoxa_input in_memory(const char *bytes, size_t size) { return (xoxa_input){NULL, bytes, size}; }

static xoxa_input in_file(const char *path) { return (xoxa_input){path, NULL, 0}; }

static enum XML_Status digest_input(xoxa_input input, bool is_given, const char *algorithm, Xoxa_Digest *digest,
                                    Xoxa_Error *error) {
  if (digest)
    *digest = (Xoxa_Digest){.size = 0};
  if (!begin(is_given && digest, error))
    return XML_STATUS_ERROR;
  bool succeeded = xoxaGoDigest(input, (char *)algorithm, digest, error);
  xoxa_leave_go();
  return status_of(succeeded);
}

enum XML_Status Xoxa_DigestBuffer(const char *bytes, size_t size, const char *algorithm, Xoxa_Digest *digest,
                                  Xoxa_Error *error) {
  return digest_input(in_memory(bytes, size), bytes || size == 0, algorithm, digest, error);
}

enum XML_Status Xoxa_DigestFile(const char *path, const char *algorithm, Xoxa_Digest *digest, Xoxa_Error *error) {
  return digest_input(in_file(path), path != NULL, algorithm, digest, error);
}

/* Returns memory that holds the handle, as a signer and a keyring do. */
static uintptr_t *boxed(uintptr_t handle, Xoxa_Error *error) {
  uintptr_t *box = handle ? malloc(sizeof *box) : NULL;
  if (box) {
    *box = handle;
  } else if (handle) {
    xoxa_release(&handle);
    fail(error, XML_ErrorString(XML_ERROR_NO_MEMORY));
  }
  return box;
}

static Xoxa_Signer new_signer(enum xoxa_signer_kind kind, xoxa_input key, const char *word, Xoxa_Error *error) {
  if (!begin(kind == XOXA_KEY_SIGNER ? key.bytes != NULL : word != NULL, error))
    return NULL;
  uintptr_t handle = xoxaGoNewSigner(kind, key, (char *)word, error);
  xoxa_leave_go();
  return (Xoxa_Signer)boxed(handle, error);
}

Xoxa_Signer Xoxa_KeySignerCreate(const char *key, size_t size, const char *passphrase, Xoxa_Error *error) {
  return new_signer(XOXA_KEY_SIGNER, in_memory(key, size), passphrase, error);
}

Xoxa_Signer Xoxa_GPGSignerCreate(const char *key_id, Xoxa_Error *error) {
  return new_signer(XOXA_GPG_SIGNER, in_memory(NULL, 0), key_id, error);
}

Xoxa_Signer Xoxa_DigestSignerCreate(const char *algorithm, Xoxa_Error *error) {
  return new_signer(XOXA_DIGEST_SIGNER, in_memory(NULL, 0), algorithm, error);
}

Xoxa_Signer Xoxa_X509SignerCreate(const char *key, size_t key_size, const char *passphrase, const char *certificates,
                                  size_t certificates_size, Xoxa_Error *error) {
  if (!begin(key != NULL, error))
    return NULL;
  uintptr_t handle = xoxaGoNewX509Signer(in_memory(key, key_size), (char *)passphrase,
                                         in_memory(certificates, certificates_size), error);
  xoxa_leave_go();
  return (Xoxa_Signer)boxed(handle, error);
}

void Xoxa_SignerFree(Xoxa_Signer signer) {
  if (signer)
    xoxa_release(&signer->handle);
  free(signer);
}

enum XML_Status Xoxa_SignBuffer(const char *bytes, size_t size, Xoxa_Signer signer, const char *elements,
                                unsigned flags, char **output, size_t *output_size, Xoxa_Error *error) {
  xoxa_bytes result = {NULL, 0, 0};
  if (begin((bytes || size == 0) && signer && output, error)) {
    xoxaGoSign(in_memory(bytes, size), signer, (char *)elements, flags, NULL, &result, error);
    xoxa_leave_go();
  }
  if (output)
    *output = result.bytes;
  if (output_size)
    *output_size = result.size;
  return status_of(result.bytes != NULL);
}

enum XML_Status Xoxa_SignFile(const char *path, Xoxa_Signer signer, const char *elements, unsigned flags,
                              const char *output_path, Xoxa_Error *error) {
  if (!begin(path && signer && output_path, error))
    return XML_STATUS_ERROR;
  bool succeeded = xoxaGoSign(in_file(path), signer, (char *)elements, flags, (char *)output_path, NULL, error);
  xoxa_leave_go();
  return status_of(succeeded);
}

static Xoxa_Keyring new_keyring(bool from_gpg, xoxa_input keys, Xoxa_Error *error) {
  if (!begin(from_gpg || keys.bytes, error))
    return NULL;
  uintptr_t handle = xoxaGoNewKeyring(from_gpg, keys, error);
  xoxa_leave_go();
  return (Xoxa_Keyring)boxed(handle, error);
}

Xoxa_Keyring Xoxa_KeyringCreate(const char *keys, size_t size, Xoxa_Error *error) {
  return new_keyring(false, in_memory(keys, size), error);
}

Xoxa_Keyring Xoxa_GPGKeyringCreate(Xoxa_Error *error) { return new_keyring(true, in_memory(NULL, 0), error); }

Xoxa_Keyring Xoxa_X509KeyringCreate(const char *certificates, size_t certificates_size, const char *authorities,
                                    size_t authorities_size, Xoxa_Error *error) {
  if (!begin(certificates || authorities, error))
    return NULL;
  uintptr_t handle =
      xoxaGoNewX509Keyring(in_memory(certificates, certificates_size), in_memory(authorities, authorities_size), error);
  xoxa_leave_go();
  return (Xoxa_Keyring)boxed(handle, error);
}

void Xoxa_KeyringFree(Xoxa_Keyring keyring) {
  if (keyring)
    xoxa_release(&keyring->handle);
  free(keyring);
}

#define UNREADABLE(why)                                                                                                \
  { .reason = "unreadable", .message = why, .json = "{\"passed\":false,\"reason\":\"unreadable\"}" }

static const Xoxa_Report out_of_memory = UNREADABLE("out of memory");

/* Returns a report for when Go cannot make one, or NULL. The message is not copied. */
static const Xoxa_Report *refusing_report(const char *message) {
  Xoxa_Report *report = malloc(sizeof *report);
  if (report)
    *report = (Xoxa_Report)UNREADABLE(message);
  return report;
}

void Xoxa_ReportFree(const Xoxa_Report *report) {
  if (report != &out_of_memory)
    free((Xoxa_Report *)report);
}

static enum XML_Status hand_over(const Xoxa_Report *made, const Xoxa_Report **report) {
  if (!made)
    made = &out_of_memory;
  enum XML_Status status = status_of(made->passed);
  if (report)
    *report = made;
  else
    Xoxa_ReportFree(made);
  return status;
}

static const Xoxa_Report *verify_input(xoxa_input input, xoxa_input detached, Xoxa_Keyring keyring, unsigned flags) {
  const char *refusal = input.path || input.bytes ? xoxa_need_go() : null_argument;
  if (refusal)
    return refusing_report(refusal);
  xoxa_enter_go();
  const Xoxa_Report *report = xoxaGoVerify(input, detached, keyring, flags);
  xoxa_leave_go();
  return report;
}

enum XML_Status Xoxa_VerifyBuffer(const char *bytes, size_t size, const char *detached, size_t detached_size,
                                  Xoxa_Keyring keyring, unsigned flags, const Xoxa_Report **report) {
  return hand_over(verify_input(in_memory(bytes, size), in_memory(detached, detached_size), keyring, flags), report);
}

enum XML_Status Xoxa_VerifyFile(const char *path, const char *detached_path, Xoxa_Keyring keyring, unsigned flags,
                                const Xoxa_Report **report) {
  return hand_over(verify_input(in_file(path), in_file(detached_path), keyring, flags), report);
}

enum XML_Status Xoxa_EnableVerification(Xoxa_Parser parser, Xoxa_Keyring keyring, unsigned flags) {
  if (!xoxa_is_fresh(parser))
    return XML_STATUS_ERROR;
  xoxa_side *side = xoxa_side_of(parser);
  xoxa_release(&side->verifier);
  xoxa_release(&side->job.option);
  xoxa_side_refuse(side, xoxa_need_go());
  if (side->refusal)
    return XML_STATUS_OK; /* the refusal comes with the report, where it can say why */
  xoxa_enter_go();
  side->verifier = xoxaGoNewVerifier(keyring, flags, &side->job.option);
  xoxa_leave_go();
  side->verifies_strictly =
      flags & (XOXA_FORM_C14N | XOXA_FORM_C14N_COMMENTS | XOXA_FORM_EXC_C14N | XOXA_FORM_EXC_C14N_COMMENTS);
  xoxa_side_choose_detail(parser->document);
  return status_of(side->verifier != 0);
}

static const Xoxa_Report *report_of(Xoxa_Parser parser) {
  if (!parser)
    return refusing_report(null_argument);
  const xoxa_side *side = xoxa_side_of(parser);
  if (xoxa_is_forked())
    return refusing_report(xoxa_fork_message);
  if (!side->verifier)
    return refusing_report(side->refusal ? side->refusal : "Xoxa_EnableVerification was not called before parsing");
  const char *refusal = Xoxa_GetDigestError(parser);
  xoxa_enter_go();
  const Xoxa_Report *report = xoxaGoReport(side->verifier, (char *)refusal);
  xoxa_leave_go();
  return report;
}

enum XML_Status Xoxa_Verify(Xoxa_Parser parser, const Xoxa_Report **report) {
  return hand_over(report_of(parser), report);
}
