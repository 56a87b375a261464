/* The .Call routines. The R code has checked and coerced the types of their arguments. */
#include "glue.h"

#include <R_ext/Utils.h>

#include "gowci_arrow.h"

/* These make a named list of the fields of a struct. */
#define NUMBER(s, field) {#field, GOWCI_VALUE_DOUBLE, 0, {0}, &(double){(double)(s).field}}
#define RECORD(...)                                                                   \
  unpack(&(gowci_value){.kind = GOWCI_VALUE_RECORD, .rank = 1, .data = (gowci_value[]){__VA_ARGS__}, \
                        .shape = {sizeof((gowci_value[]){__VA_ARGS__}) / sizeof(gowci_value)}})

SEXP failure(const gowci_error *error) {
  const char *message = error->message;
  SEXP out = PROTECT(RECORD(NUMBER(*error, status), NUMBER(*error, row), NUMBER(*error, column),
                            {"message", GOWCI_VALUE_TEXT, 0, {0}, &message}));
  Rf_classgets(out, Rf_mkString("gowci_failure"));
  UNPROTECT(1);
  return out;
}

/* matrix() would fill it, which takes long and cannot be interrupted. */
SEXP r_unfilled_matrix(SEXP dim) { return Rf_allocMatrix(REALSXP, INTEGER(dim)[0], INTEGER(dim)[1]); }

SEXP r_data_from_matrix(SEXP x, SEXP samples_in_columns) {
  gowci_data data;
  int64_t rows = Rf_nrows(x), columns = Rf_ncols(x);
  if (Rf_asLogical(samples_in_columns))
    TRY(data_from_buffer, REAL_RO(x), columns, rows, rows, 1, &data);
  else
    TRY(data_from_buffer, REAL_RO(x), rows, columns, 1, rows, &data);
  return Rf_ScalarReal(data);
}

/* `arrays` holds the offsets, the indices and the values. */
SEXP r_data_from_sparse(SEXP arrays, SEXP shape, SEXP by_column) {
  gowci_data data;
  SEXP indices = VECTOR_ELT(arrays, 1), values = VECTOR_ELT(arrays, 2);
  gowci_sparse matrix = {
      .size = sizeof matrix, .n_rows = INTEGER(shape)[0], .n_columns = INTEGER(shape)[1],
      .n_stored = XLENGTH(indices) < XLENGTH(values) ? XLENGTH(indices) : XLENGTH(values),
      .starts = INTEGER_RO(VECTOR_ELT(arrays, 0)), .indices = INTEGER_RO(indices), .values = REAL_RO(values),
      .index_type = GOWCI_INT32, .value_type = GOWCI_FLOAT64, .by_column = Rf_asLogical(by_column)};
  TRY(data_from_sparse, &matrix, &data);
  return Rf_ScalarReal(data);
}

/* Room for the arrow package to export a stream into. */
SEXP r_empty_stream(void) {
  SEXP memory = PROTECT(Rf_allocVector(RAWSXP, sizeof(struct ArrowArrayStream)));
  *(struct ArrowArrayStream *)RAW(memory) = (struct ArrowArrayStream){0};
  SEXP stream = R_MakeExternalPtr(RAW(memory), R_NilValue, memory);
  UNPROTECT(1);
  return stream;
}

SEXP r_data_from_stream(SEXP stream, SEXP columns) {
  gowci_data data;
  TRY(data_from_arrow_stream_except, R_ExternalPtrAddr(stream), texts(columns), Rf_xlength(columns), &data);
  return Rf_ScalarReal(data);
}

SEXP r_name_columns(SEXP data, SEXP names) {
  TRY(data_name_columns, HANDLE(data), texts(names), XLENGTH(names));
  return R_NilValue;
}

SEXP r_data_free(SEXP data) {
  TRY(data_free, HANDLE(data));
  return R_NilValue;
}

SEXP r_arrow_contents(SEXP data) {
  const gowci_value *contents;
  TRY(data_arrow_contents, HANDLE(data), &contents);
  return unpack(contents);
}

SEXP r_call_start(SEXP name, SEXP data, SEXP arguments) {
  gowci_job job;
  gowci_value packed = pack(arguments);
  TRY(call_start, texts(name)[0], HANDLE(data), &packed, 1, &job);
  return Rf_ScalarReal(job);
}

SEXP r_call_get(SEXP job) {
  const gowci_value *result;
  TRY(call_get, HANDLE(job), &result);
  return unpack(result);
}

SEXP r_job_wait(SEXP job, SEXP milliseconds) {
  gowci_progress s = {.size = sizeof s};
  TRY(job_wait, HANDLE(job), Rf_asInteger(milliseconds), &s);
  R_CheckUserInterrupt(); /* on.exit() frees the job */
  return RECORD(NUMBER(s, draws_done), NUMBER(s, draws_total), NUMBER(s, tasks_ready), NUMBER(s, finished));
}

SEXP r_task_next(SEXP job, SEXP with_shared) {
  gowci_task s = {.size = sizeof s};
  TRY(task_next, HANDLE(job), &s);
  SEXP out = PROTECT(RECORD(NUMBER(s, id), {.name = "request"}, {.name = "shared"}));
  SET_VECTOR_ELT(out, 1, bytes(s.request, s.request_size));
  if (Rf_asLogical(with_shared)) SET_VECTOR_ELT(out, 2, bytes(s.shared, s.shared_size));
  UNPROTECT(1);
  return out;
}

SEXP r_draws_get(SEXP job) {
  const uint8_t *reply;
  int64_t size;
  TRY(draws_get, HANDLE(job), &reply, &size);
  return bytes(reply, size);
}

SEXP r_draws_start(SEXP request, SEXP n_threads) {
  gowci_job job;
  TRY(draws_start, RAW(request), XLENGTH(request), (int64_t)Rf_asReal(n_threads), &job);
  return Rf_ScalarReal(job);
}

SEXP r_task_complete(SEXP job, SEXP task, SEXP reply) {
  TRY(task_complete, HANDLE(job), HANDLE(task), RAW(reply), XLENGTH(reply));
  return R_NilValue;
}

SEXP r_job_free(SEXP job) {
  TRY(job_free, HANDLE(job));
  return R_NilValue;
}
