#include "check.h"

enum { side = 1001, stored_per_row = 40 };

/* Every third row is of a second type, which has the first ten features. */
void test_large_matrix(void) {
  static float dense[side * side], values[side * stored_per_row];
  static int32_t starts[side + 1], indices[side * stored_per_row], labels[side];
  uint32_t state = 1;
  for (int i = 0, k = 0; i < side; starts[++i] = k) {
    labels[i] = i % 3 == 0;
    for (int t = 0; t < stored_per_row; t++, k++) {
      state = state * 1664525u + 1013904223u;
      indices[k] = labels[i] && t < 10 ? t : (int32_t)(state >> 8) % side;
      values[k] = 1.0f + (float)(state >> 29) / 4;
      dense[i * side + indices[k]] += values[k];
    }
  }
  gowci_sparse matrix;
  GOWCI_INIT(matrix);
  matrix.n_rows = matrix.n_columns = side, matrix.n_stored = starts[side];
  matrix.starts = starts, matrix.indices = indices, matrix.values = values;
  matrix.index_type = GOWCI_INT32, matrix.value_type = GOWCI_FLOAT32;
  gowci_data data[2];
  gowci_valley_result results[2];
  OK(gowci_data_from_sparse(&matrix, &data[0], &error));
  OK(gowci_data_from_floats(dense, side, side, side, 1, &data[1], &error));
  for (int k = 0; k < 2; k++) {
    gowci_job job;
    GOWCI_INIT(results[k]);
    OK(gowci_valley_start(data[k], labels, side, NULL, &job, &error));
    OK(gowci_valley_get(job, &results[k], &error));
  }
  CHECK(results[0].p_value < 1e-20 && results[0].log10_p_value == results[1].log10_p_value);
}
