/* A client of ABI version 3. It is compiled with that release's header, which lies beside
 * it and must never change, and is run against today's library. It uses what the release
 * added, and guard bytes follow each struct that it receives. */
#include <stdio.h>
#include <string.h>

#include "gowci.h"

enum { rows = 60, columns = 4, guard_size = 512, guard_byte = 0xA5 };

static int passed, failed;

static void check(int holds, const char *what, int line) {
  if (!holds) printf("FAILED at line %d: %s\n", line, what);
  passed += holds, failed += !holds;
}

#define CHECK(condition) check((condition) != 0, #condition, __LINE__)
#define OK(call) CHECK((call) == GOWCI_OK)

/* Declares a struct, fills it by the call, and checks that nothing beyond it was written. */
#define RECEIVE(type, name, call)                           \
  struct { type s; unsigned char guard[guard_size]; } name; \
  memset(&name, guard_byte, sizeof name);                   \
  GOWCI_INIT(name.s);                                       \
  OK(call);                                                 \
  CHECK(name.guard[0] == guard_byte && memcmp(name.guard, name.guard + 1, guard_size - 1) == 0)

static const gowci_value *field(const gowci_value *record, const char *name) {
  const gowci_value *items = record->data;
  for (int64_t k = 0; k < record->shape[0]; k++)
    if (strcmp(items[k].name, name) == 0) return &items[k];
  return NULL;
}

int main(void) {
  static float x[rows * columns];
  int32_t groups[rows];
  uint32_t state = 1;
  for (int i = 0; i < rows; i++) {
    groups[i] = i >= 40;
    for (int j = 0; j < columns; j++) {
      state = state * 1664525u + 1013904223u;
      x[i * columns + j] = (float)(state / 4294967296.0 + (j == groups[i] ? 5 : 0));
    }
  }
  gowci_data data;
  gowci_job job;
  CHECK(GOWCI_ABI_VERSION == 3 && gowci_abi_version() >= 3);
  OK(gowci_data_from_floats(x, rows, columns, columns, 1, &data, NULL));

  OK(gowci_valley_start(data, groups, rows, NULL, &job, NULL));
  RECEIVE(gowci_valley_result, valley, gowci_valley_get(job, &valley.s, NULL));
  CHECK(valley.s.route != NULL && valley.s.method_version >= 3);
  RECEIVE(gowci_task, task, gowci_task_next(job, &task.s, NULL));
  CHECK(task.s.shared_size == 0);

  OK(gowci_pairs_start(data, groups, rows, NULL, &job, NULL));
  RECEIVE(gowci_pairs_result, pairs, gowci_pairs_get(job, &pairs.s, NULL));
  CHECK(strcmp(pairs.s.route[0], valley.s.route) == 0);

  OK(gowci_valley_tree_start(data, groups, rows, NULL, 0, NULL, &job, NULL));
  RECEIVE(gowci_valley_tree_result, tree, gowci_valley_tree_get(job, &tree.s, NULL));
  CHECK(tree.s.n_clusters == 2 && tree.s.route[0] != NULL);

  const int32_t two = 2;
  const gowci_value options[] = {{"n_resamples", GOWCI_VALUE_INTEGER, 0, {0, 0}, &two},
                                 {"dims", GOWCI_VALUE_INTEGER, 0, {0, 0}, &two}};
  const gowci_value arguments = {NULL, GOWCI_VALUE_RECORD, 1, {2, 0}, options}, *result;
  OK(gowci_call_start("valley_tree", data, &arguments, 0, &job, NULL));
  OK(gowci_call_get(job, &result, NULL));
  CHECK(memcmp(field(result, "labels")->data, groups, sizeof groups) == 0);
  CHECK(*(const double *)field(result, "support")->data == 1);

  printf("ABI-3: %d passed, %d failed\n", passed, failed);
  return failed > 0;
}
