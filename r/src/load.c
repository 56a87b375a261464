/* Loads the Go library at first use, and afresh in each forked process: a fork
 * leaves the old runtime without its threads. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define STRICT_R_HEADERS
#include <windows.h>
#else
#include <dlfcn.h>
#include <sys/mman.h>
#endif

#include "glue.h"

static char library_path[PATH_MAX], temporary_folder[PATH_MAX - 32];
static library_functions functions;
static pid_t loaded_in;

SEXP r_set_library_path(SEXP paths) {
  snprintf(library_path, sizeof library_path, "%s", Rf_translateChar(STRING_ELT(paths, 0)));
  snprintf(temporary_folder, sizeof temporary_folder, "%s", Rf_translateChar(STRING_ELT(paths, 1)));
  return R_NilValue;
}

#ifdef _WIN32

/* Windows has no fork, so the first load is the last. */
static void *open_library(char *problem, size_t size) {
  HMODULE library = LoadLibraryA(library_path);
  if (library == NULL)
    snprintf(problem, size, "cannot load gowci's library; reinstall: Windows error %lu", GetLastError());
  return library;
}

static void *find(void *library, const char *name) {
  union { FARPROC function; void *address; } found = {GetProcAddress(library, name)};
  return found.address;
}

#else

static int loads; /* by this process and those it was forked from */

/* Copies the library into the open file, loads it by that path and closes the file. */
static void *open_through(int copy, const char *path) {
  char buffer[1 << 16];
  int source = copy < 0 ? -1 : open(library_path, O_RDONLY | O_CLOEXEC);
  ssize_t count = -1;
  void *library;
  while (source >= 0 && (count = read(source, buffer, sizeof buffer)) > 0)
    if (write(copy, buffer, count) != count) break;
  library = count == 0 ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
  if (source >= 0) close(source);
  if (copy >= 0) close(copy);
  return library;
}

static void *open_copy(void) {
  char path[PATH_MAX];
  void *library = NULL;
  int copy;
#ifdef MFD_CLOEXEC
  /* The loader hands back the old library for a path that it has seen, so each
   * generation spells its path differently. */
  int length = snprintf(path, sizeof path, "/proc/self/fd/");
  for (int i = 0; i < loads && length < PATH_MAX - 32; i++) path[length++] = '/';
  copy = memfd_create("gowci", MFD_CLOEXEC);
  snprintf(path + length, sizeof path - length, "%d", copy);
  library = open_through(copy, path);
#endif
  if (library == NULL) {
    snprintf(path, sizeof path, "%s/gowci-XXXXXX", temporary_folder);
    copy = mkstemp(path);
    library = open_through(copy, path);
    unlink(path);
  }
  return library;
}

static void *open_library(char *problem, size_t size) {
  void *library;
  const char *reason;
#if defined(__APPLE__) && defined(__x86_64__)
  /* Here every Go runtime keeps its state in the same thread-local slot, so a second
   * would take the first one's for its own. */
  if (loaded_in != 0) {
    snprintf(problem, size, "on Intel Macs gowci cannot run in a process forked after its first use; "
                            "use BiocParallel::SnowParam() or parallel::makeCluster()");
    return NULL;
  }
#endif
  library = loads++ == 0 ? dlopen(library_path, RTLD_NOW | RTLD_LOCAL) : open_copy();
  if (library == NULL) {
    reason = dlerror();
    snprintf(problem, size, "cannot load gowci's library; reinstall: %s",
             reason != NULL ? reason : strerror(errno));
  }
  return library;
}

static void *find(void *library, const char *name) { return dlsym(library, name); }

#endif

/* Under `ulimit -v`, Go would end the process if it could not reserve what it starts with. */
static int has_address_space(void) {
#ifdef __linux__
  void *room = mmap(NULL, GOWCI_ADDRESS_SPACE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) return 0;
  munmap(room, GOWCI_ADDRESS_SPACE);
#endif
  return 1;
}

const library_functions *load_library(gowci_error *error) {
  void *library;
  int complete = 1;
  if (loaded_in == getpid()) return &functions;

  error->row = error->column = -1;
  if (getenv("GOWCI_AVAILABLE_MEMORY") == NULL && !has_address_space()) {
    snprintf(error->message, sizeof error->message,
             "gowci needs %.1f GB of address space to start, though it uses little of that; "
             "raise the limit on virtual memory (ulimit -v)", GOWCI_ADDRESS_SPACE / 1e9);
    error->status = GOWCI_ERROR_MEMORY;
    return NULL;
  }
  library = open_library(error->message, sizeof error->message);
  if (library != NULL) {
#define FIND(name) complete &= (*(void **)&functions.name = find(library, "gowci_" #name)) != NULL;
    LIBRARY_FUNCTIONS(FIND)
    if (complete && functions.abi_version() >= GOWCI_ABI_VERSION) {
      loaded_in = getpid();
      return &functions;
    }
    snprintf(error->message, sizeof error->message,
             "cannot load gowci's library; reinstall: it is older than this package");
  }
  error->status = GOWCI_ERROR_INTERNAL;
  return NULL;
}
