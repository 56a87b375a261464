#include "check.h"
#include "producer.h"

void test_arrow_releases_once(void) {
  static const struct {
    enum fault fault;
    const char *label;
    gowci_status status;
    const char *text;
  } cases[] = {
      {FAULT_NONE, "label", GOWCI_OK, ""},
      {FAULT_NONE, "absent", GOWCI_ERROR_VALUE, "no such column"},
      {FAULT_NONE, "f", GOWCI_ERROR_VALUE, "more than one column"},
      {FAULT_TEXT_FEATURE, "label", GOWCI_ERROR_TYPE, "column 'f' of X holds text"},
      {FAULT_NULL_VALUE, "label", GOWCI_ERROR_VALUE, "row 7, column 'f'"},
      {FAULT_SHORT_CHILD, "label", GOWCI_ERROR_USAGE, "malformed"},
      {FAULT_NEXT_FAILS, "label", GOWCI_ERROR_VALUE, "the disk is on fire"},
      {FAULT_SCHEMA_FAILS, "label", GOWCI_ERROR_VALUE, "the disk is on fire"},
      {FAULT_UNREADABLE, "label", GOWCI_ERROR_INTERNAL, "internal error"},
  };
  data_set set;
  struct ArrowArrayStream stream;
  read_data_set("tall", &set);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    gowci_data data = 0;
    produce(&stream, set.by_column, set.groups, set.rows, set.columns, 7, cases[i].fault);
    FAILS(gowci_data_from_arrow_stream(&stream, cases[i].label, &data, &error), cases[i].status, cases[i].text);
    CHECK(stream.release == NULL);
    OK(gowci_data_free(data, &error));
    CHECK(producer_released == producer_made);
  }
  produce(&stream, set.by_column, NULL, set.rows, set.columns, 7, FAULT_NONE);
  FAILS(gowci_data_from_arrow_stream(&stream, NULL, NULL, &error), GOWCI_ERROR_USAGE, "null pointer");
  CHECK(producer_released == producer_made);
}

void test_arrow_array(void) {
  data_set set;
  gowci_data data;
  gowci_data_info info = {.size = sizeof info};
  struct ArrowArrayStream stream;
  struct ArrowSchema schema;
  struct ArrowArray array;
  read_data_set("tall", &set);
  produce(&stream, set.by_column, set.groups, set.rows, set.columns, 20, FAULT_NONE);

  CHECK(stream.get_schema(&stream, &schema) == 0 && stream.get_next(&stream, &array) == 0);
  OK(gowci_data_from_arrow_array(&array, &schema, "label", &data, &error));
  OK(gowci_data_describe(data, &info, &error));
  CHECK(info.n_rows == 20 && info.n_columns == set.columns && info.level_type == GOWCI_LEVELS_INTEGER);
  for (int i = 0; i < 20; i++) CHECK(atoi(info.levels[info.labels[i]]) == set.groups[i]);
  FAILS(gowci_data_from_arrow_array(&array, &schema, NULL, &data, &error), GOWCI_ERROR_USAGE, "already released");
  OK(gowci_data_free(data, &error));

  CHECK(stream.get_schema(&stream, &schema) == 0 && stream.get_next(&stream, &array) == 0);
  FAILS(gowci_data_from_arrow_array(&array, &schema, "absent", &data, &error), GOWCI_ERROR_VALUE, "absent");
  stream.release(&stream);
  CHECK(array.release == NULL && schema.release == NULL && producer_released == producer_made);
}

const gowci_value *entry(const gowci_value *record, const char *name) {
  const gowci_value *item = record->data;
  while (strcmp(item->name, name) != 0) item++;
  return item;
}

void test_arrow_except(void) {
  const char *const columns[] = {"label", "absent"};
  const gowci_value *contents, *label;
  data_set set;
  gowci_data data;
  struct ArrowArrayStream stream;
  read_data_set("tall", &set);
  produce(&stream, set.by_column, set.groups, set.rows, set.columns, 7, FAULT_NONE);
  OK(gowci_data_from_arrow_stream_except(&stream, columns, 1, &data, &error));
  OK(gowci_data_arrow_contents(data, &contents, &error));
  CHECK(entry(contents, "feature_names")->shape[0] == set.columns);
  label = entry(contents, "columns")->data;
  for (int i = 0; i < set.rows; i++) {
    int32_t code = ((const int32_t *)entry(label, "codes")->data)[i];
    CHECK(atoi(((const char *const *)entry(label, "levels")->data)[code]) == set.groups[i]);
  }
  FAILS(gowci_data_arrow_contents(data, NULL, &error), GOWCI_ERROR_USAGE, "null pointer");
  OK(gowci_data_free(data, &error));

  produce(&stream, set.by_column, set.groups, set.rows, set.columns, 7, FAULT_NONE);
  FAILS(gowci_data_from_arrow_stream_except(&stream, columns, 2, &data, &error), GOWCI_ERROR_VALUE, "'absent'");
  produce(&stream, set.by_column, set.groups, set.rows, set.columns, 7, FAULT_NONE);
  FAILS(gowci_data_from_arrow_stream_except(&stream, NULL, 1, &data, &error), GOWCI_ERROR_USAGE, "null pointer");
  CHECK(producer_released == producer_made);
}
