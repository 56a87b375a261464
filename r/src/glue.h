/* The .Call routines. None raises an error of the library itself: each returns a
 * "gowci_failure" list, which R signals once nothing is left half done. */
#ifndef GOWCI_GLUE_H
#define GOWCI_GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "gowci.h"

#define LIBRARY_FUNCTIONS(X)                                                                  \
  X(abi_version) X(data_from_buffer) X(data_name_columns) X(data_from_arrow_stream_except)    \
  X(data_arrow_contents) X(data_free) X(call_start) X(call_get) X(job_wait) X(job_free)       \
  X(task_next) X(task_complete) X(draws_start) X(draws_get) X(data_from_sparse)

#define DECLARE_POINTER(name) __typeof__(gowci_##name) *name;
typedef struct {
  LIBRARY_FUNCTIONS(DECLARE_POINTER)
} library_functions;

/* Returns this process's own copy of the library, or NULL and an error. */
const library_functions *load_library(gowci_error *error);

SEXP failure(const gowci_error *error);

gowci_value pack(SEXP x);
SEXP unpack(const gowci_value *value);
const char **texts(SEXP strings);
SEXP bytes(const uint8_t *values, int64_t count);

/* Calls gowci_<name>, and returns from the routine if that fails. */
#define TRY(name, ...)                                                            \
  do {                                                                            \
    gowci_error error_ = {.size = sizeof error_, .index_base = 1};                \
    const library_functions *library_ = load_library(&error_);                    \
    if (!library_ || library_->name(__VA_ARGS__, &error_)) return failure(&error_); \
  } while (0)

/* Handles travel as doubles, which hold them exactly. */
#define HANDLE(value) ((uint64_t)Rf_asReal(value))

#define ROUTINES(X)                                                                           \
  X(set_library_path, 1) X(unfilled_matrix, 1) X(data_from_matrix, 2) X(data_from_stream, 2)  \
  X(name_columns, 2) X(arrow_contents, 1) X(data_free, 1) X(call_start, 3) X(call_get, 1)     \
  X(draws_start, 2) X(draws_get, 1) X(job_wait, 2) X(job_free, 1) X(task_next, 2)             \
  X(task_complete, 3) X(empty_stream, 0) X(data_from_sparse, 3)

#define ARGUMENTS_0 void
#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, SEXP
#define ARGUMENTS_3 SEXP, SEXP, SEXP
#define DECLARE_ROUTINE(name, count) SEXP r_##name(ARGUMENTS_##count);
ROUTINES(DECLARE_ROUTINE)

#endif
