/* The Arrow functions of gowci.h. Streams are driven from here, so a producer runs
 * on the host's own thread and stack, with the host's signals. */
#include <stdio.h>
#include <string.h>

#include "_cgo_export.h"
#include "gowci_arrow.h"
#include "host.h"

#define IS_LIVE(arrow_struct) ((arrow_struct) != NULL && (arrow_struct)->release != NULL)

#define RELEASE(arrow_struct)                                         \
  do {                                                                \
    if (IS_LIVE(arrow_struct)) (arrow_struct)->release(arrow_struct); \
  } while (0)

static gowci_status require(gowci_status status, int present, gowci_error *error) {
  if (status != GOWCI_OK || present) return status;
  return host_fail(error, GOWCI_ERROR_USAGE,
                   "an argument is a null pointer, or an Arrow struct that was already released");
}

/* Hands over the table, or frees it if anything failed. */
static gowci_status finish(gowci_status status, gowci_data table, gowci_data *out,
                           gowci_error *error) {
  gowci_status freeing = GOWCI_OK;
  CALL_GO(status, goTableFinish(table, error));
  if (status == GOWCI_OK)
    *out = table;
  else
    CALL_GO(freeing, goDataFree(table, NULL));
  return status;
}

/* The columns that are not features: a label column, or else a list. */
typedef struct {
  const char *label;
  const char *const *names;
  int64_t count;
} set_aside;

static gowci_status begin(gowci_status status, struct ArrowSchema *schema, set_aside aside,
                          gowci_data *table, gowci_error *error) {
  if (aside.label != NULL)
    CALL_GO(status, goTableBegin(schema, (uintptr_t)aside.label, table, error));
  else
    CALL_GO(status, goTableBeginExcept(schema, (uintptr_t)aside.names, aside.count, table, error));
  return status;
}

static gowci_status from_array(struct ArrowArray *array, struct ArrowSchema *schema,
                               set_aside aside, gowci_data *out, gowci_error *error) {
  gowci_data table = 0;
  gowci_status status = host_check(error);
  if (status == GOWCI_ERROR_FORKED) return status;
  status = require(status, IS_LIVE(array) && IS_LIVE(schema) && out != NULL, error);
  status = begin(status, schema, aside, &table, error);
  CALL_GO(status, goTableAppend(table, array, error));
  RELEASE(array);
  RELEASE(schema);
  return finish(status, table, out, error);
}

static gowci_status check_producer(int code, struct ArrowArrayStream *stream, gowci_error *error) {
  char message[sizeof error->message];
  const char *reason;
  if (code == 0) return GOWCI_OK;
  reason = stream->get_last_error != NULL ? stream->get_last_error(stream) : NULL;
  snprintf(message, sizeof message, "the Arrow stream failed: %s",
           reason != NULL ? reason : strerror(code));
  return host_fail(error, GOWCI_ERROR_VALUE, message);
}

static gowci_status read_stream(struct ArrowArrayStream *stream, set_aside aside,
                                gowci_data *table, gowci_error *error) {
  struct ArrowSchema schema = {0};
  gowci_status status = check_producer(stream->get_schema(stream, &schema), stream, error);
  if (status != GOWCI_OK) return status;
  status = require(status, schema.release != NULL, error);
  status = begin(status, &schema, aside, table, error);
  if (schema.release != NULL) schema.release(&schema);
  while (status == GOWCI_OK) {
    struct ArrowArray batch = {0};
    status = check_producer(stream->get_next(stream, &batch), stream, error);
    if (batch.release == NULL) break;
    CALL_GO(status, goTableAppend(*table, &batch, error));
  }
  return status;
}

static gowci_status from_stream(struct ArrowArrayStream *stream, set_aside aside, gowci_data *out,
                                gowci_error *error) {
  gowci_data table = 0;
  gowci_status status = host_check(error);
  if (status == GOWCI_ERROR_FORKED) return status;
  status = require(status, IS_LIVE(stream) && stream->get_schema && stream->get_next && out, error);
  if (status == GOWCI_OK) status = read_stream(stream, aside, &table, error);
  RELEASE(stream);
  return finish(status, table, out, error);
}

EXPORT gowci_status gowci_data_from_arrow_array(struct ArrowArray *array,
                                                struct ArrowSchema *schema,
                                                const char *label_column, gowci_data *out,
                                                gowci_error *error) {
  return from_array(array, schema, (set_aside){.label = label_column}, out, error);
}

EXPORT gowci_status gowci_data_from_arrow_stream(struct ArrowArrayStream *stream,
                                                 const char *label_column, gowci_data *out,
                                                 gowci_error *error) {
  return from_stream(stream, (set_aside){.label = label_column}, out, error);
}

EXPORT gowci_status gowci_data_from_arrow_array_except(struct ArrowArray *array,
                                                       struct ArrowSchema *schema,
                                                       const char *const *columns, int64_t n_columns,
                                                       gowci_data *out, gowci_error *error) {
  return from_array(array, schema, (set_aside){.names = columns, .count = n_columns}, out, error);
}

EXPORT gowci_status gowci_data_from_arrow_stream_except(struct ArrowArrayStream *stream,
                                                        const char *const *columns,
                                                        int64_t n_columns, gowci_data *out,
                                                        gowci_error *error) {
  return from_stream(stream, (set_aside){.names = columns, .count = n_columns}, out, error);
}

EXPORT gowci_status gowci_data_arrow_contents(gowci_data data, const gowci_value **out,
                                              gowci_error *error) {
  gowci_status status = host_check(error);
  CALL_GO(status, goTableContents(data, (gowci_value **)out, error));
  return status;
}
