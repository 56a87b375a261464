#include "check.h"

void test_markers_of_sparse_rows(void) {
  /* The rows are (2, 0), (3, 1), (0, 1) and (0, 0). */
  int32_t starts[] = {0, 1, 3, 4, 4}, indices[] = {0, 0, 1, 1}, labels[] = {7, 7, 9, 9};
  float values[] = {2, 3, 1, 1};
  gowci_sparse matrix;
  gowci_markers_result found;
  gowci_data data;
  gowci_job job;
  GOWCI_INIT(matrix);
  GOWCI_INIT(found);
  matrix.n_rows = matrix.n_stored = 4, matrix.n_columns = 2;
  matrix.starts = starts, matrix.indices = indices, matrix.values = values;
  matrix.index_type = GOWCI_INT32, matrix.value_type = GOWCI_FLOAT32;
  OK(gowci_data_from_sparse(&matrix, &data, &error));
  OK(gowci_markers_start(data, labels, 4, 1, GOWCI_DIRECTION_UP, NULL, &job, &error));
  OK(gowci_markers_get(job, &found, &error));
  CHECK(found.n_markers == 1 && found.cluster[0] == 7 && found.feature[0] == 0); /* nothing is up in 9 */
  CHECK(found.auc[0] == 1 && found.mean_difference[0] == 2.5);
  OK(gowci_job_free(job, &error));

  indices[3] = 2;
  OK(gowci_markers_start(data, labels, 4, 1, GOWCI_DIRECTION_UP, NULL, &job, &error));
  FAILS(gowci_markers_get(job, &found, &error), GOWCI_ERROR_VALUE, "stores the index 2");
  OK(gowci_job_free(job, &error));
  OK(gowci_data_free(data, &error));
  starts[4] = 5;
  FAILS(gowci_data_from_sparse(&matrix, &data, &error), GOWCI_ERROR_VALUE, "offsets");
  matrix.value_type = 99;
  FAILS(gowci_data_from_sparse(&matrix, &data, &error), GOWCI_ERROR_USAGE, "value_type");
}

void test_predict(void) {
  static data_set set;
  gowci_tree_result tree;
  gowci_prediction found;
  gowci_data data;
  gowci_job grown, job;
  GOWCI_INIT(tree);
  GOWCI_INIT(found);
  read_data_set("tall", &set);
  data = wrap(&set);
  OK(gowci_tree_start(data, set.groups, set.rows, NULL, 0, NULL, &grown, &error));
  OK(gowci_tree_get(grown, &tree, &error));
  OK(gowci_predict_start(data, tree.classifier, NULL, &job, &error));
  OK(gowci_predict_get(job, &found, &error));
  CHECK(tree.n_clusters > 1 && found.n_rows == set.rows);
  CHECK(memcmp(found.labels, tree.labels, set.rows * sizeof *tree.labels) == 0);
  OK(gowci_job_free(job, &error));
  FAILS(gowci_predict_start(data, NULL, NULL, &job, &error), GOWCI_ERROR_USAGE, "classifier");
  OK(gowci_job_free(grown, &error));
  OK(gowci_data_free(data, &error));
}
