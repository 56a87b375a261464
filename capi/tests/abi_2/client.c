/* A client of ABI version 2. It is compiled with that release's header, which lies beside
 * it and must never change, and is run against today's library. It receives every result
 * that the release added, and guard bytes follow each. */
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

int main(void) {
  static double x[rows * columns];
  int32_t groups[rows];
  uint32_t state = 1;
  for (int i = 0; i < rows; i++) {
    groups[i] = i >= 40;
    for (int j = 0; j < columns; j++) {
      state = state * 1664525u + 1013904223u;
      x[i * columns + j] = state / 4294967296.0 + (j == groups[i] ? 5 : 0);
    }
  }
  gowci_data data;
  gowci_job job;
  CHECK(GOWCI_ABI_VERSION == 2 && gowci_abi_version() >= 2);
  OK(gowci_data_from_buffer(x, rows, columns, columns, 1, &data, NULL));
  RECEIVE(gowci_options, options, gowci_options_init(&options.s, NULL));
  options.s.n_sim = 20;

  OK(gowci_valley_start(data, groups, rows, &options.s, &job, NULL));
  RECEIVE(gowci_valley_result, valley, gowci_valley_get(job, &valley.s, NULL));
  CHECK(valley.s.p_value < 1e-6 && valley.s.cluster_sizes[1] == 20);
  RECEIVE(gowci_task, task, gowci_task_next(job, &task.s, NULL));

  OK(gowci_sigclust_start(data, groups, rows, &options.s, &job, NULL));
  RECEIVE(gowci_sigclust_result, test, gowci_sigclust_get(job, 0, &test.s, NULL));
  CHECK(test.s.valley != NULL && test.s.valley->cluster_sizes[1] == 20);

  OK(gowci_pairs_start(data, groups, rows, &options.s, &job, NULL));
  RECEIVE(gowci_pairs_result, pairs, gowci_pairs_get(job, &pairs.s, NULL));
  CHECK(pairs.s.n_pairs == 1 && strcmp(pairs.s.outcome[0], "distinct") == 0);

  OK(gowci_markers_start(data, groups, rows, 1, GOWCI_DIRECTION_UP, NULL, &job, NULL));
  RECEIVE(gowci_markers_result, markers, gowci_markers_get(job, &markers.s, NULL));
  CHECK(markers.s.n_markers == 2 && markers.s.feature[1] == 1);

  OK(gowci_valley_tree_start(data, groups, rows, NULL, 0, &options.s, &job, NULL));
  RECEIVE(gowci_valley_tree_result, tree, gowci_valley_tree_get(job, &tree.s, NULL));
  CHECK(tree.s.n_clusters == 2 && tree.s.n_nodes == 3);

  OK(gowci_predict_start(data, tree.s.classifier, NULL, &job, NULL));
  RECEIVE(gowci_prediction, placed, gowci_predict_get(job, &placed.s, NULL));
  CHECK(placed.s.n_rows == rows && memcmp(placed.s.labels, groups, sizeof groups) == 0);

  printf("ABI-2: %d passed, %d failed\n", passed, failed);
  return failed > 0;
}
