/* What calls.c asks of this package's Go code. */
#ifndef XOXA_CALLS_H
#define XOXA_CALLS_H

#include "../cexport.h"
#include "host.h"

/* A file if path is not NULL, and otherwise memory. */
typedef struct {
  const char *path, *bytes;
  size_t size;
} xoxa_input;

/* Each holds a cgo.Handle. */
struct Xoxa_SignerStruct {
  uintptr_t handle;
};
struct Xoxa_KeyringStruct {
  uintptr_t handle;
};

enum xoxa_signer_kind { XOXA_KEY_SIGNER, XOXA_GPG_SIGNER, XOXA_DIGEST_SIGNER };

/* cgo cannot say const, but Go changes no string. A handle of 0 means failure. */
bool xoxaGoDigest(xoxa_input input, char *algorithm, Xoxa_Digest *digest, Xoxa_Error *error);
uintptr_t xoxaGoNewSigner(enum xoxa_signer_kind kind, xoxa_input key, char *word, Xoxa_Error *error);
uintptr_t xoxaGoNewKeyring(bool from_gpg, xoxa_input keys, Xoxa_Error *error);
uintptr_t xoxaGoNewX509Signer(xoxa_input key, char *passphrase, xoxa_input certificates, Xoxa_Error *error);
uintptr_t xoxaGoNewX509Keyring(xoxa_input certificates, xoxa_input authorities, Xoxa_Error *error);
bool xoxaGoSign(xoxa_input input, Xoxa_Signer signer, char *elements, unsigned flags, char *output_path,
                xoxa_bytes *output, Xoxa_Error *error);
Xoxa_Report *xoxaGoVerify(xoxa_input input, xoxa_input detached, Xoxa_Keyring keyring, unsigned flags);
uintptr_t xoxaGoNewVerifier(Xoxa_Keyring keyring, unsigned flags, uintptr_t *option);
Xoxa_Report *xoxaGoReport(uintptr_t verifier, char *refusal);

#endif
