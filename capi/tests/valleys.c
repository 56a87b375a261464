#include <math.h>

#include "check.h"

void test_valleys(void) {
  data_set set;
  gowci_job job, other;
  gowci_data data;
  gowci_options options = default_options();
  gowci_valley_result valley = {.size = sizeof valley};
  gowci_sigclust_result test = {.size = sizeof test};
  gowci_valley_tree_result tree = {.size = sizeof tree};
  gowci_pairs_result pairs = {.size = sizeof pairs};
  int32_t batch[40], ignored = 2;
  read_data_set("tall", &set);
  for (int i = 0; i < set.rows; i++) {
    batch[i] = i % 2;
    set.by_row[i * set.columns] += 2000 * (set.groups[i] == 1) + 5000 * batch[i];
  }
  data = wrap(&set);
  options.batch = batch, options.n_batch = set.rows, options.ignore = &ignored, options.n_ignore = 1;

  OK(gowci_valley_start(data, set.groups, set.rows, &options, &job, &error));
  OK(gowci_valley_get(job, &valley, &error));
  CHECK(valley.p_value < 1e-4 && valley.cluster_sizes[0] == 24 && valley.cluster_sizes[1] == 13);
  OK(gowci_sigclust_start(data, set.groups, set.rows, &options, &other, &error));
  OK(gowci_sigclust_get(other, 0, &test, &error));
  CHECK(strcmp(test.verdict, "separated") == 0 && test.splits == NULL && test.smaller_sizes[2] == 13);
  CHECK(test.valley->size == sizeof valley && fabs(test.valley->log10_p_value - valley.log10_p_value) < 1e-9);

  OK(gowci_valley_tree_start(data, set.groups, set.rows, NULL, 0, &options, &job, &error));
  OK(gowci_valley_tree_get(job, &tree, &error));
  CHECK(tree.n_clusters == 2 && tree.n_nodes == 3 && tree.n_given == 2 && isnan(tree.p_value[1]));
  for (int i = 0; i < set.rows; i++) {
    int32_t want = set.rare[i] ? -1 : set.groups[i];
    CHECK(tree.labels[i] == want && valley.labels[i] == want);
    CHECK(set.rare[i] ? isnan(valley.projection[i]) : (valley.projection[i] >= valley.gap[1]) == want);
  }

  options.n_ignore = 0;
  OK(gowci_pairs_start(data, set.groups, set.rows, &options, &job, &error));
  OK(gowci_pairs_get(job, &pairs, &error));
  CHECK(pairs.n_pairs == 6 && pairs.second[5] == -1 && pairs.first_size[0] == 24);
  CHECK(strcmp(pairs.outcome[0], "distinct") == 0 && pairs.adjusted_p_value[0] > pairs.p_value[0]);

  options.metric = GOWCI_METRIC_PRECOMPUTED;
  OK(gowci_valley_start(data, NULL, 0, &options, &job, &error));
  FAILS(gowci_valley_get(job, &valley, &error), GOWCI_ERROR_VALUE, "square");
}

void test_trust_by_name(void) {
  data_set set;
  gowci_job job;
  const int32_t resamples = 5;
  const gowci_value *tree, *placed;
  gowci_value items[] = {{"n_resamples", GOWCI_VALUE_INTEGER, 0, {0}, &resamples},
                         {"labels", GOWCI_VALUE_INTEGER, 1, {40}, set.groups}};
  gowci_value arguments = {NULL, GOWCI_VALUE_RECORD, 1, {2}, items};
  read_data_set("tall", &set);
  for (int i = 0; i < set.rows; i++) set.by_row[i * set.columns + set.groups[i]] += 900;
  OK(gowci_call_start("valley_tree", wrap(&set), &arguments, 0, &job, &error));
  OK(gowci_call_get(job, &tree, &error));
  CHECK(entry(tree, "support")->shape[0] == 3 && ((const double *)entry(tree, "support")->data)[0] > 0.9);

  const double reject = 0.05;
  items[0] = (gowci_value){"reject", GOWCI_VALUE_DOUBLE, 0, {0}, &reject};
  items[1] = *entry(tree, "classifier");
  set.by_row[3] += 1e5;
  OK(gowci_call_start("predict", wrap(&set), &arguments, 0, &job, &error));
  OK(gowci_call_get(job, &placed, &error));
  const int32_t *labels = entry(placed, "labels")->data;
  CHECK(labels[0] == -1 && labels[1] == set.groups[1]);
}
