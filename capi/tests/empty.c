/* Rust gives an empty array the address 8, and R the address 1. These tests send such an
 * address wherever a count of 0 allows one. `make test-c` also runs them against a library
 * that moves its stack at every function call, which ends the process if Go holds one. */
#include "check.h"
#include "gowci_arrow.h"

#define EMPTY ((void *)8)

enum { ROWS = 6 };
static const double numbers[ROWS] = {1, 2, 3, 11, 12, 14};
static const int32_t groups[ROWS] = {0, 0, 0, 1, 1, 1};

static void release_schema(struct ArrowSchema *schema) { schema->release = NULL; }
static void release_array(struct ArrowArray *array) { array->release = NULL; }

static struct ArrowSchema field(const char *format, const char *name) {
  return (struct ArrowSchema){
      .format = format, .name = name, .children = EMPTY, .release = release_schema, .private_data = EMPTY};
}

static struct ArrowArray column(int64_t length, int64_t n_buffers, const void **buffers) {
  return (struct ArrowArray){.length = length, .n_buffers = n_buffers, .buffers = buffers,
                             .children = EMPTY, .release = release_array, .private_data = EMPTY};
}

/* Reads a table of the numbers and a column "kind", and returns how many levels that has. */
static int64_t count_levels(struct ArrowSchema kind_field, struct ArrowArray kind) {
  const char *const aside[] = {"kind"};
  const void *no_nulls[] = {EMPTY}, *values[] = {EMPTY, numbers};
  struct ArrowSchema x_field = field("g", "x"), *fields[] = {&x_field, &kind_field}, schema = field("+s", "");
  struct ArrowArray x = column(kind.length, 2, values), *columns[] = {&x, &kind};
  struct ArrowArray table = column(kind.length, 1, no_nulls);
  const gowci_value *contents;
  gowci_data data;
  int64_t levels;
  schema.n_children = table.n_children = 2;
  schema.children = fields;
  table.children = columns;
  if (kind.length == 0) values[1] = EMPTY;
  OK(gowci_data_from_arrow_array_except(&table, &schema, aside, 1, &data, &error));
  OK(gowci_data_arrow_contents(data, &contents, &error));
  levels = entry(entry(contents, "columns")->data, "levels")->shape[0];
  OK(gowci_data_free(data, &error));
  return levels;
}

void test_empty_arrow_buffers(void) {
  static const int64_t zeros[2 * ROWS] = {0}; /* offsets, views, indices or validity bits */
  const void *nothing[] = {EMPTY, EMPTY, EMPTY}, *blanks[] = {EMPTY, zeros, EMPTY, zeros};
  const void *all_null[] = {zeros, zeros};
  struct ArrowSchema words = field("u", ""), coded = field("i", "kind");
  struct ArrowArray no_words = column(0, 3, nothing), codes = column(ROWS, 2, all_null);

  CHECK(count_levels(field("u", "kind"), column(0, 3, nothing)) == 0);
  CHECK(count_levels(field("u", "kind"), column(ROWS, 3, blanks)) == 1);
  CHECK(count_levels(field("U", "kind"), column(ROWS, 3, blanks)) == 1);
  CHECK(count_levels(field("vu", "kind"), column(ROWS, 3, blanks)) == 1); /* no long strings */
  CHECK(count_levels(field("vu", "kind"), column(ROWS, 4, blanks)) == 1); /* an empty buffer of them */
  coded.dictionary = &words;
  codes.dictionary = &no_words;
  codes.null_count = ROWS;
  CHECK(count_levels(coded, codes) == 0);
}

static gowci_status read_table_without_columns(const char *format, const char *label, gowci_data *data) {
  const void *no_nulls[] = {EMPTY};
  struct ArrowSchema schema = field(format, "");
  struct ArrowArray table = column(ROWS, 1, no_nulls);
  return gowci_data_from_arrow_array(&table, &schema, label, data, &error);
}

void test_empty_arrow_lists(void) {
  struct ArrowSchema schema = field("n", "");
  struct ArrowArray nulls = column(ROWS, 0, EMPTY);
  gowci_data data;
  FAILS(read_table_without_columns("+s", "kind", &data), GOWCI_ERROR_VALUE, "no such column");
  FAILS(read_table_without_columns("+w:2", NULL, &data), GOWCI_ERROR_USAGE, "malformed");
  FAILS(gowci_data_from_arrow_array_except(&nulls, &schema, EMPTY, 0, &data, &error), GOWCI_ERROR_TYPE, "is empty");
  OK(read_table_without_columns("+s", NULL, &data));
  OK(gowci_data_name_columns(data, EMPTY, 0, &error));
  OK(gowci_data_free(data, &error));
}

/* Checks that the job which `start` begins ends with this status and message. */
#define ENDS(start, expected, text)                                  \
  do {                                                               \
    const gowci_value *result;                                       \
    OK(start);                                                       \
    FAILS(gowci_call_get(job, &result, &error), expected, text);     \
    OK(gowci_job_free(job, &error));                                 \
  } while (0)

void test_empty_arguments(void) {
  gowci_options options = default_options();
  gowci_data data;
  gowci_job job;
  OK(gowci_data_from_buffer(EMPTY, 0, 3, 3, 1, &data, &error));
  ENDS(gowci_valley_start(data, NULL, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "at least 3 rows");
  OK(gowci_data_free(data, &error));
  FAILS(gowci_data_from_buffer(EMPTY, 3, 3, 3, 1, &data, &error), GOWCI_ERROR_USAGE, "null pointer");

  OK(gowci_data_from_buffer(numbers, ROWS, 1, 1, 1, &data, &error));
  ENDS(gowci_wci_start(data, EMPTY, 0, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_sigclust_start(data, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_valley_start(data, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_pairs_start(data, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_markers_start(data, EMPTY, 0, 1, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_tree_start(data, EMPTY, 0, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_valley_tree_start(data, EMPTY, 0, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "length 0");
  ENDS(gowci_compare_start(data, EMPTY, EMPTY, EMPTY, 0, NULL, &job, &error), GOWCI_ERROR_VALUE, "no labelings");
  ENDS(gowci_draws_start(EMPTY, 0, 1, &job, &error), GOWCI_ERROR_VALUE, "damaged");
  FAILS(gowci_wci_start(data, EMPTY, ROWS, 0, NULL, &job, &error), GOWCI_ERROR_USAGE, "null pointer");

  options.ignore = EMPTY;
  OK(gowci_wci_start(data, groups, ROWS, 0, &options, &job, &error));
  FAILS(gowci_task_complete(job, 1, EMPTY, 0, &error), GOWCI_ERROR_USAGE, "not an open task");
  OK(gowci_job_free(job, &error));
  options.batch = EMPTY;
  ENDS(gowci_wci_start(data, groups, ROWS, 0, &options, &job, &error), GOWCI_ERROR_VALUE, "batch has length 0");
  options.g = EMPTY;
  options.n_g = 0;
  FAILS(gowci_check_memory(ROWS, 1, 0, &options, &error), GOWCI_ERROR_VALUE, "at least one value");
  OK(gowci_data_free(data, &error));
}

void test_empty_members(void) {
  const int32_t starts[ROWS + 1] = {0};
  const gowci_value items[] = {
      {"labels", GOWCI_VALUE_INTEGER, 1, {ROWS}, groups},    {"ignore", GOWCI_VALUE_INTEGER, 1, {0}, EMPTY},
      {"label_names", GOWCI_VALUE_TEXT, 1, {0}, EMPTY},      {"row_names", GOWCI_VALUE_LIST, 1, {0}, EMPTY},
      {"batch_names", GOWCI_VALUE_DOUBLE, 2, {3, 0}, EMPTY}, {"batch", GOWCI_VALUE_NONE, 0, {0}, EMPTY}};
  const gowci_value arguments = {NULL, GOWCI_VALUE_RECORD, 1, {sizeof items / sizeof *items}, items};
  const gowci_sparse zeros = {sizeof zeros, ROWS, 1, 0, starts, EMPTY, EMPTY, GOWCI_INT32, GOWCI_FLOAT64, 0};
  const gowci_classifier one_cluster = {sizeof one_cluster, 0, 1, 0, 0, 0, 0, 0, EMPTY, EMPTY, EMPTY, EMPTY, EMPTY};
  gowci_data data;
  gowci_job job;
  OK(gowci_data_from_sparse(&zeros, &data, &error));
  ENDS(gowci_predict_start(data, &one_cluster, NULL, &job, &error), GOWCI_OK, "");
  ENDS(gowci_call_start("wci", data, &arguments, 0, &job, &error), GOWCI_ERROR_VALUE, "no variance");
  OK(gowci_data_free(data, &error));
}
