/* Loads and unloads the library, in a process and in its child. Usage: dlopen LIBRARY */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xoxa.h>

#include "check.h"

static void load_and_digest(const char *path) {
  void *library = dlopen(path, RTLD_NOW);
  __typeof__(Xoxa_DigestBuffer) *digest_buffer;
  Xoxa_Digest digest;
  if (!library)
    fprintf(stderr, "%s\n", dlerror());
  CHECK(library && (*(void **)&digest_buffer = dlsym(library, "Xoxa_DigestBuffer")));
  CHECK(digest_buffer(DOCUMENT, strlen(DOCUMENT), NULL, &digest, NULL) && strcmp(digest.hex, SHA256) == 0);
  CHECK(dlclose(library) == 0);
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  pid_t child = fork();
  for (int round = 0; round < 3; round++)
    load_and_digest(argv[1]);
  int status = 0;
  CHECK(child == 0 || (waitpid(child, &status, 0) == child && status == 0));
  return 0;
}
