#include <math.h>

#include "check.h"
#include "producer.h"

FILE *open_case_file(const char *name) {
  char path[100];
  FILE *file;
  snprintf(path, sizeof path, "bindings/testdata/%s.txt", name);
  CHECK((file = fopen(path, "r")) != NULL);
  return file;
}

void read_data_set(const char *name, data_set *out) {
  FILE *file = open_case_file(name);
  char line[1000];
  double *next = out->by_row;
  for (out->rows = 0; fgets(line, sizeof line, file) != NULL; out->rows++) {
    out->groups[out->rows] = atoi(strtok(line, " "));
    out->rare[out->rows] = out->groups[out->rows] == 2;
    for (char *word; (word = strtok(NULL, " ")) != NULL;) *next++ = atof(word);
  }
  fclose(file);
  out->columns = (int)(next - out->by_row) / out->rows;
  for (int k = 0; k < out->rows * out->columns; k++)
    out->by_column[k % out->columns * out->rows + k / out->columns] = out->by_row[k];
}

gowci_data wrap(const data_set *set) {
  gowci_data data;
  OK(gowci_data_from_buffer(set->by_row, set->rows, set->columns, set->columns, 1, &data, &error));
  return data;
}

gowci_options default_options(void) {
  gowci_options options;
  GOWCI_INIT(options);
  OK(gowci_options_init(&options, &error));
  options.n_sim = 200;
  return options;
}

typedef struct {
  double statistic, z_score, p_value, size;
} outcome;

static double route_number(const char *route) { return route == NULL ? 0 : strcmp(route, "valley") == 0 ? 1 : 2; }

static outcome run(const char *call, gowci_data data, const int32_t *labels, int64_t count,
                   const gowci_options *options) {
  gowci_job job;
  outcome got = {0, 0, 0, 0};
  if (strcmp(call, "wci") == 0) {
    OK(gowci_wci_start(data, labels, count, 0.5, NULL, &job, &error));
    OK(gowci_wci_get(job, &got.statistic, &error));
  } else if (strcmp(call, "cluster") == 0) {
    gowci_cluster_result r = {.size = sizeof r};
    OK(gowci_cluster_start(data, 0.5, options, &job, &error));
    OK(gowci_cluster_get(job, &r, &error));
    got = (outcome){r.statistic, 0, 0, (double)r.cluster_sizes[1]};
  } else if (strcmp(call, "valley") == 0) {
    gowci_valley_result r = {.size = sizeof r};
    OK(gowci_valley_start(data, labels, count, options, &job, &error));
    OK(gowci_valley_get(job, &r, &error));
    CHECK(r.method_version == 4);
    got = (outcome){r.log10_p_value, route_number(r.route), r.p_value, (double)r.cluster_sizes[1]};
  } else if (strcmp(call, "valley_tree") == 0) {
    gowci_valley_tree_result r = {.size = sizeof r};
    OK(gowci_valley_tree_start(data, labels, count, NULL, 0, options, &job, &error));
    OK(gowci_valley_tree_get(job, &r, &error));
    got = (outcome){r.log10_p_value[0], route_number(r.route[0]), r.p_value[0], (double)r.n_clusters};
  } else if (strcmp(call, "pairs") == 0) {
    gowci_pairs_result r = {.size = sizeof r};
    OK(gowci_pairs_start(data, labels, count, options, &job, &error));
    OK(gowci_pairs_get(job, &r, &error));
    got = (outcome){r.log10_p_value[0], route_number(r.route[0]), r.p_value[0], 0};
    for (int k = 0; k < r.n_pairs; k++) got.size += strcmp(r.outcome[k], "distinct") == 0;
  } else if (strcmp(call, "tree") == 0) {
    gowci_tree_result r = {.size = sizeof r};
    OK(gowci_tree_start(data, labels, count, NULL, 0, options, &job, &error));
    OK(gowci_tree_get(job, &r, &error));
    got = (outcome){r.statistic[0], r.z_score[0], r.p_value[0], (double)r.n_clusters};
  } else {
    gowci_sigclust_result r = {.size = sizeof r};
    OK(gowci_sigclust_start(data, labels, count, options, &job, &error));
    OK(gowci_sigclust_get(job, 0, &r, &error));
    got = (outcome){r.statistic, r.z_score, r.p_value, (double)r.cluster_sizes[1]};
  }
  OK(gowci_job_free(job, &error));
  OK(gowci_data_free(data, &error));
  return got;
}

static void set_null(gowci_options *options, const char *null, const char *noise) {
  static const char *nulls[] = {"auto", "sample", "soft", "hard", "rotation"};
  while (strcmp(nulls[options->null_model], null) != 0) options->null_model++;
  options->noise_variance = atof(noise);
  if (strcmp(noise, "mad") == 0) options->noise = GOWCI_NOISE_MAD;
  if (options->noise_variance > 0) options->noise = GOWCI_NOISE_GIVEN;
}

void test_shared_cases(void) {
  FILE *file = open_case_file("cases");
  char call[20], name[20], labeling[20], null[20], noise[20], metric[20];
  int refine, seed, has_batch, cases = 0;
  int32_t batch[50];
  outcome want, got[3];
  CHECK(fscanf(file, "%*[^\n]") == 0);
  for (; fscanf(file, "%19s %19s %19s %19s %19s %d %d %d %19s %lf %lf %lf %lf", call, name, labeling, null, noise,
                &refine, &seed, &has_batch, metric, &want.statistic, &want.z_score, &want.p_value, &want.size) == 13;
       cases++) {
    data_set set;
    gowci_data data;
    gowci_data_info info = {.size = sizeof info};
    struct ArrowArrayStream stream;
    gowci_options options = default_options();
    const int32_t *labels = labeling[0] == 'r' ? set.rare : labeling[0] == 'g' ? set.groups : NULL;
    int64_t count;
    read_data_set(name, &set);
    count = labels != NULL ? set.rows : 0;
    set_null(&options, null, noise);
    options.refine = refine;
    options.seed = seed;
    if (strcmp(metric, "correlation") == 0) options.metric = GOWCI_METRIC_CORRELATION;
    if (strcmp(metric, "cosine") == 0) options.metric = GOWCI_METRIC_COSINE;
    for (int i = 0; i < set.rows; i++) batch[i] = i % 2;
    if (has_batch) options.batch = batch, options.n_batch = set.rows;

    got[0] = run(call, wrap(&set), labels, count, &options);
    OK(gowci_data_from_buffer(set.by_column, set.rows, set.columns, 1, set.rows, &data, &error));
    got[1] = run(call, data, labels, count, &options);
    produce(&stream, set.by_column, labels, set.rows, set.columns, 7, FAULT_NONE);
    OK(gowci_data_from_arrow_stream(&stream, labels != NULL ? "label" : NULL, &data, &error));
    OK(gowci_data_describe(data, &info, &error));
    got[2] = run(call, data, info.labels, count, &options);

    CHECK(fabs(got[0].statistic - want.statistic) < 1e-9 && fabs(got[0].z_score - want.z_score) < 1e-4);
    CHECK(fabs(got[0].p_value - want.p_value) < 1e-9 && got[0].size == want.size);
    CHECK(memcmp(&got[0], &got[1], sizeof want) == 0 && memcmp(&got[0], &got[2], sizeof want) == 0);
  }
  CHECK(feof(file) && cases > 0);
  fclose(file);
}
