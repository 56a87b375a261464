/* gowci: are these clusters really there? It has a valley test and Weighted SigClust.
 *
 * Wrap the data, start a call by its name, read its result, free both:
 *
 *     gowci_data_from_buffer -> gowci_call_start -> gowci_call_get
 *     -> gowci_job_free -> gowci_data_free
 *
 * The typed functions, such as gowci_sigclust_start and gowci_sigclust_get, are
 * frozen with their structs. They keep working, but new calls, options and
 * fields are offered by name only: see "Calls by name".
 *
 * Rows are observations and columns are features. Every function may be called
 * from any thread, and none calls back into the host, except that Arrow
 * callbacks run on the thread that called gowci. The host's signal handlers
 * never run on the library's threads.
 *
 * Structs start with `size`. Set it to sizeof the struct (GOWCI_INIT does).
 * Later versions add fields only at the end, and the library reads and writes
 * no more than `size` bytes: options that your header lacks keep their defaults.
 * With a header newer than the library, the fields that it lacks come back as 0,
 * and options that it lacks must be 0.
 *
 * In a process forked after the library was loaded, every function that returns
 * a status returns GOWCI_ERROR_FORKED.
 */
#ifndef GOWCI_H
#define GOWCI_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Grows when something is added. A library serves every version up to its own. */
#define GOWCI_ABI_VERSION 3

/* Zeroes a struct and sets its size: gowci_error e; GOWCI_INIT(e); */
#define GOWCI_INIT(s)                                       \
  do {                                                      \
    size_t gowci_i_;                                        \
    for (gowci_i_ = 0; gowci_i_ < sizeof(s); gowci_i_++)    \
      ((unsigned char *)&(s))[gowci_i_] = 0;                \
    (s).size = sizeof(s);                                   \
  } while (0)

int32_t gowci_abi_version(void);

/* The release, such as "0.3.0". The string is static. */
const char *gowci_version(void);

/* ---- Errors ------------------------------------------------------------- */

typedef int32_t gowci_status;
enum {
  GOWCI_OK = 0,
  GOWCI_ERROR_VALUE = 1,     /* bad data, labels or options */
  GOWCI_ERROR_TYPE = 2,      /* an Arrow type that gowci cannot read */
  GOWCI_ERROR_MEMORY = 3,    /* the job needs more memory than is available */
  GOWCI_ERROR_CANCELLED = 4,
  GOWCI_ERROR_USAGE = 5,     /* null pointer, bad stride, stale handle, wrong size */
  GOWCI_ERROR_FORKED = 6,
  GOWCI_ERROR_INTERNAL = 7   /* a fault of the library; later calls still work */
};

/* The caller owns this. Every `error` argument may be NULL. */
typedef struct gowci_error {
  size_t size;
  int32_t index_base; /* in: `message` counts rows and columns from this, 0 or 1 */
  gowci_status status;
  int64_t row;        /* where the cause lies, always from 0; -1 if nowhere */
  int64_t column;     /* counts features, so not a label column */
  char message[1024]; /* UTF-8, terminated */
} gowci_error;

/* ---- Data --------------------------------------------------------------- */

/* Handles are never 0 and never reused. Freeing 0 does nothing. */
typedef uint64_t gowci_data;
typedef uint64_t gowci_job;

/* Borrows a buffer: entry (i, j) is values[i * row_stride + j * column_stride].
 * Strides count doubles and may be negative or 0. The buffer is never written,
 * and must stay valid and unchanged until gowci_data_free. */
gowci_status gowci_data_from_buffer(const double *values, int64_t n_rows, int64_t n_columns,
                                    int64_t row_stride, int64_t column_stride,
                                    gowci_data *out, gowci_error *error);

/* The same in single precision, with strides that count floats. Since ABI 3. */
gowci_status gowci_data_from_floats(const float *values, int64_t n_rows, int64_t n_columns,
                                    int64_t row_stride, int64_t column_stride,
                                    gowci_data *out, gowci_error *error);

enum {
  GOWCI_INT8 = 0, GOWCI_INT16 = 1, GOWCI_INT32 = 2, GOWCI_INT64 = 3,
  GOWCI_UINT8 = 4, GOWCI_UINT16 = 5, GOWCI_UINT32 = 6, GOWCI_UINT64 = 7,
  GOWCI_FLOAT32 = 8, GOWCI_FLOAT64 = 9
};

/* Compressed sparse rows, or columns: line k is at starts[k] to starts[k + 1] of
 * `indices` and `values`. Its indices may be in any order, and repeated ones add up. */
typedef struct gowci_sparse {
  size_t size;
  int64_t n_rows, n_columns;
  int64_t n_stored;   /* the length of `indices` and of `values` */
  const void *starts; /* one more than the lines */
  const void *indices, *values;
  int32_t index_type; /* of `starts` and `indices`: GOWCI_INT32 or GOWCI_INT64 */
  int32_t value_type;
  int64_t by_column;
} gowci_sparse;

/* Borrows the arrays, as gowci_data_from_buffer does. Markers and predictions read
 * only what is stored, as the valley calls do of a large matrix. Other calls make a
 * dense copy. */
gowci_status gowci_data_from_sparse(const gowci_sparse *matrix, gowci_data *out,
                                    gowci_error *error);

/* Copies a UTF-8 name for each column, to use in error messages. Refuses a column
 * that is named like an ID and holds distinct whole numbers. Arrow data needs no
 * such call. */
gowci_status gowci_data_name_columns(gowci_data data, const char *const *names, int64_t n_names,
                                     gowci_error *error);

/* Defined by any Arrow header, or by gowci_arrow.h. */
struct ArrowSchema;
struct ArrowArray;
struct ArrowArrayStream;

/* Both take a table of integer and float columns and fixed-size lists of them,
 * or one such list. `label_column` names a column of strings, string views,
 * dictionaries, numbers or booleans that is not a feature, or is NULL. Nor is a
 * pandas index a feature, and extension types other than tensors are refused.
 *
 * Both take ownership, on errors too: on return the caller's structs have a NULL
 * `release`, and each is released exactly once, in gowci_data_free at the
 * latest. The one exception is GOWCI_ERROR_FORKED, which touches nothing. */
gowci_status gowci_data_from_arrow_array(struct ArrowArray *array, struct ArrowSchema *schema,
                                         const char *label_column, gowci_data *out,
                                         gowci_error *error);
gowci_status gowci_data_from_arrow_stream(struct ArrowArrayStream *stream,
                                          const char *label_column, gowci_data *out,
                                          gowci_error *error);

enum {
  GOWCI_LEVELS_STRING = 0,
  GOWCI_LEVELS_INTEGER = 1,
  GOWCI_LEVELS_BOOLEAN = 2,
  GOWCI_LEVELS_FLOAT = 3
};

/* The pointers belong to the data handle. */
typedef struct gowci_data_info {
  size_t size;
  int64_t n_rows, n_columns;
  const int32_t *labels;     /* n_rows indices into `levels`; NULL with no label column */
  int64_t n_levels;
  const char *const *levels; /* the values in use as text, in order of appearance */
  int32_t level_type;        /* what the text stands for; booleans are "true" and "false" */
} gowci_data_info;

gowci_status gowci_data_describe(gowci_data data, gowci_data_info *out, gowci_error *error);

/* Cancels and waits for any job that still reads the data, then lets go of it. */
gowci_status gowci_data_free(gowci_data data, gowci_error *error);

/* ---- Options ------------------------------------------------------------ */

enum {
  GOWCI_NULL_AUTO = 0,
  GOWCI_NULL_SAMPLE = 1,
  GOWCI_NULL_SOFT = 2,
  GOWCI_NULL_HARD = 3,
  GOWCI_NULL_ROTATION = 4
};
enum { GOWCI_NOISE_AUTO = 0, GOWCI_NOISE_MAD = 1, GOWCI_NOISE_GIVEN = 2 };
enum {
  GOWCI_METRIC_EUCLIDEAN = 0,
  GOWCI_METRIC_CORRELATION = 1,
  GOWCI_METRIC_COSINE = 2,
  /* The data is a square matrix of distances. A result's non_euclidean_share is the
   * part of it that classical scaling had to drop. */
  GOWCI_METRIC_PRECOMPUTED = 3
};
enum { GOWCI_REFINE_DEFAULT = -1 }; /* off in the test; on in clustering and the tree */

/* Every `options` argument may be NULL for the defaults. Starting a job copies
 * the options, labels and merges. */
typedef struct gowci_options {
  size_t size;
  const double *g;       /* n_g exponents in [0, 1]; default 0, 0.25, 0.5 */
  int64_t n_g;
  int64_t n_sim;         /* 1000 */
  int64_t n_components;  /* 3 */
  int64_t n_threads;     /* 0: the cores that this process may use */
  uint64_t seed;         /* 0 */
  double noise_variance; /* read with GOWCI_NOISE_GIVEN */
  double alpha;          /* the tree's family-wise level; 0.05 */
  int64_t min_size;      /* the smallest node that the tree tests; 10 */
  int64_t n_tasks;       /* above 0, the host runs the draws: see Tasks */
  int32_t null_model;    /* GOWCI_NULL_AUTO */
  int32_t noise;         /* GOWCI_NOISE_AUTO */
  int32_t refine;        /* 0, 1 or GOWCI_REFINE_DEFAULT */
  int32_t reserved;      /* 0 */
  /* From ABI version 2. */
  const int32_t *batch;  /* NULL, or any code for each row: each batch has its own mean */
  int64_t n_batch;
  const int32_t *ignore; /* n_ignore labels whose rows are left out. In a result, */
  int64_t n_ignore;      /* those rows have the label -1 and NaN scores. */
  int64_t metric;        /* GOWCI_METRIC_EUCLIDEAN */
} gowci_options;

/* Fills in the defaults. Set `size` first. */
gowci_status gowci_options_init(gowci_options *options, gowci_error *error);

/* Returns GOWCI_ERROR_MEMORY if a test on data of this shape would not fit beside
 * `extra_bytes` that the caller is about to allocate, say for a dense copy. */
gowci_status gowci_check_memory(int64_t n_rows, int64_t n_columns, double extra_bytes,
                                const gowci_options *options, gowci_error *error);

/* ---- Jobs --------------------------------------------------------------- */

/* A *_start function returns at once and the job runs on the library's threads.
 * The matching *_get waits for it and returns its status, so an error in the
 * data or options may come from either. Pointers in a result belong to the job
 * and last until gowci_job_free. Matrices are row-major. */

typedef struct gowci_progress {
  size_t size;
  int64_t draws_done;
  int64_t draws_total; /* changes as a tree grows */
  int64_t tasks_ready; /* how many gowci_task_next would hand out now */
  int32_t finished;    /* 1 once *_get would not wait */
} gowci_progress;

/* Waits until the job ends, a task is ready or timeout_ms passes (never, if
 * negative). A job that failed is reported by *_get, not here. */
gowci_status gowci_job_wait(gowci_job job, int64_t timeout_ms, gowci_progress *out,
                            gowci_error *error);

/* Asks the job to stop, without waiting. */
gowci_status gowci_job_cancel(gowci_job job, gowci_error *error);

/* Cancels the job if it still runs, waits for its threads and frees its memory. */
gowci_status gowci_job_free(gowci_job job, gowci_error *error);

/* A reason to doubt a result. */
typedef struct gowci_warning {
  const char *code; /* stable, such as "outlier" or "raw_counts" */
  const char *message;
} gowci_warning;

/* ---- The index ---------------------------------------------------------- */

/* `labels` holds n_labels entries, one for each row, with exactly two values. */
gowci_status gowci_wci_start(gowci_data data, const int32_t *labels, int64_t n_labels, double g,
                             const gowci_options *options, gowci_job *out, gowci_error *error);
gowci_status gowci_wci_get(gowci_job job, double *out, gowci_error *error);

/* ---- The best split ----------------------------------------------------- */

typedef struct gowci_cluster_result {
  size_t size;
  int64_t n_rows;
  double g, statistic;
  const int32_t *labels;        /* n_rows: 0 for the larger cluster, 1 for the smaller */
  int64_t cluster_sizes[2];
  int64_t n_components;         /* swept, after the cap at the data's rank */
  const double *cut_positions;  /* n_components by n_rows-1: midway between sorted scores */
  const double *cut_statistics; /* the index at each; NaN where the scores tie */
  const double *scores;         /* n_rows by 2: PC1 and PC2 (0 at rank 1) */
  /* From ABI version 2. */
  double non_euclidean_share;
  int64_t n_warnings;
  const gowci_warning *warnings;
} gowci_cluster_result;

/* Reads n_components, refine, n_threads, batch and metric from the options. */
gowci_status gowci_cluster_start(gowci_data data, double g, const gowci_options *options,
                                 gowci_job *out, gowci_error *error);
gowci_status gowci_cluster_get(gowci_job job, gowci_cluster_result *out, gowci_error *error);

/* ---- The valley test ---------------------------------------------------- */

typedef struct gowci_valley_result {
  size_t size;
  double p_value, log10_p_value;
  int64_t n_rows;
  const int32_t *labels;    /* n_rows: 0 for the larger cluster, 1 for the smaller */
  int64_t cluster_sizes[2];
  int64_t n_components;     /* principal components used */
  const double *projection; /* n_rows: each row's score on the discriminant fitted without it */
  double gap[2];            /* the valley's ends among those scores; both 0 if there is none */
  double non_euclidean_share;
  uint64_t seed;
  int64_t searched;         /* 1 if the split was found, 0 if it was given */
  int64_t n_warnings;
  const gowci_warning *warnings;
  /* Since ABI 3. */
  const char *route;        /* "valley" or "tail"; NULL if there is no gap */
  int64_t method_version;   /* rises whenever the same input can give another p-value */
} gowci_valley_result;

/* Tests whether low density separates the two groups, or searches if `labels` is NULL.
 * Reads seed, n_threads, batch, ignore and metric from the options. */
gowci_status gowci_valley_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                const gowci_options *options, gowci_job *out, gowci_error *error);
gowci_status gowci_valley_get(gowci_job job, gowci_valley_result *out, gowci_error *error);

/* ---- The test ----------------------------------------------------------- */

typedef struct gowci_sigclust_result {
  size_t size;
  double p_value;                  /* allows for the choice of g */
  double g, z_score, statistic;    /* at the g with the most negative z */
  int64_t n_rows, n_columns, n_g, n_sim;
  int64_t n_components;            /* after the cap at the data's rank */
  const int32_t *labels;           /* n_rows: 0 for the larger cluster, 1 for the smaller */
  int64_t cluster_sizes[2];
  const double *gs;                /* n_g each, down to null_sds */
  const double *statistics;        /* the split's own index */
  const double *tested_statistics; /* behind z and p: the larger of that and the search's best */
  const double *z_scores, *p_values;
  const double *null_means, *null_sds;
  const double *null_statistics;   /* n_sim by n_g */
  const int32_t *null_sizes;       /* n_sim by n_g: the smaller cluster of each draw */
  const double *eigenvalues;       /* n_columns each, descending */
  const double *null_eigenvalues;
  const double *scores;            /* n_rows by 2: PC1 and PC2 (0 at rank 1) */
  double noise_variance;           /* always estimated; only soft and hard use it */
  uint64_t seed;
  int64_t n_warnings;
  const gowci_warning *warnings;
  int32_t null_model;              /* never GOWCI_NULL_AUTO */
  int32_t searched;                /* 1 if the split was found, 0 if it was given */
  int32_t refine;
  /* From ABI version 2. */
  const gowci_valley_result *valley; /* the valley test of the same split */
  const char *verdict;             /* "separated", "not_gaussian" or "no_evidence" */
  const int32_t *splits;           /* n_rows by n_g: the split found at each g; NULL if given */
  const int32_t *smaller_sizes;    /* n_g each: of the split behind that g */
  const double *valley_p_values;
  double non_euclidean_share;
} gowci_sigclust_result;

/* Tests the given split, or searches for one if `labels` is NULL. */
gowci_status gowci_sigclust_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                  const gowci_options *options, gowci_job *out,
                                  gowci_error *error);

/* Tests several labelings against one set of draws. Labeling k is n_labels[k]
 * entries at labelings[k], or NULL to search. `names`, which may be NULL, is
 * only for error messages. */
gowci_status gowci_compare_start(gowci_data data, const int32_t *const *labelings,
                                 const int64_t *n_labels, const char *const *names,
                                 int64_t n_labelings, const gowci_options *options,
                                 gowci_job *out, gowci_error *error);

/* `labeling` counts from 0, and is 0 after gowci_sigclust_start. */
gowci_status gowci_sigclust_get(gowci_job job, int64_t labeling, gowci_sigclust_result *out,
                                gowci_error *error);

/* ---- Every cluster against every other ---------------------------------- */

/* The arrays from `first` on have n_pairs entries: every pair, and then each of three
 * or more clusters against the rest. */
typedef struct gowci_pairs_result {
  size_t size;
  int64_t n_given, n_pairs;
  const int32_t *given_labels;    /* n_given: the distinct labels in use, ascending */
  const int32_t *first, *second;  /* places in given_labels; -1 for the rest */
  const int32_t *first_size, *second_size;
  const double *p_value, *log10_p_value;
  const double *adjusted_p_value; /* by Holm's method */
  const char *const *outcome;     /* "distinct", "not distinct", "bridged" or "confounded" */
  double alpha, non_euclidean_share;
  uint64_t seed;
  int64_t n_warnings;
  const gowci_warning *warnings;
  /* Since ABI 3, as in gowci_valley_result. */
  const char *const *route;
  int64_t method_version;
} gowci_pairs_result;

/* This is compare_clusters. Reads alpha and the valley test's options. */
gowci_status gowci_pairs_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                               const gowci_options *options, gowci_job *out, gowci_error *error);
gowci_status gowci_pairs_get(gowci_job job, gowci_pairs_result *out, gowci_error *error);

/* ---- More than two clusters --------------------------------------------- */

/* A tree's hyperplanes, for gowci_predict_start. It is plain data: to keep it beyond
 * its job, copy it and its arrays. */
typedef struct gowci_classifier {
  size_t size;
  int64_t metric, n_features;
  int64_t n_weights, n_cuts, n_children, n_feature_names, n_batch_names;
  const double *weights;   /* n_features for each split, root first */
  const double *cuts;      /* one for each split and batch */
  const int32_t *children; /* two for each split: a later split, or -1-c for cluster c */
  const char *const *feature_names; /* NULL if the columns had none */
  const char *const *batch_names;   /* the codes as text; NULL with one batch */
} gowci_classifier;

/* The node arrays have n_nodes entries: the root, then depth first with the
 * larger child first. An untested node has NaN for its g, statistics and
 * p-values. */
typedef struct gowci_tree_result {
  size_t size;
  int64_t n_rows, n_clusters, n_nodes;
  const int32_t *labels;          /* n_rows: 0 for the largest cluster, and so on */
  int64_t n_given;                /* distinct given labels; 0 if none were given */
  const int32_t *given_labels;    /* n_given, ascending */
  const int32_t *given_clusters;  /* n_given: the final cluster of each */
  const int32_t *parent;          /* -1 at the root */
  const int32_t *depth;
  const int32_t *cluster;         /* the final cluster at a leaf; -1 at a split */
  const int32_t *node_size;
  const int32_t *larger_size;     /* the two sides of the split tested; 0 if untested */
  const int32_t *smaller_size;
  const int32_t *n_sim;           /* draws made */
  const int32_t *null_model;      /* the one used; GOWCI_NULL_AUTO if untested */
  const double *g, *statistic, *z_score, *p_value;
  const double *threshold;        /* alpha * node_size / n_rows */
  const double *adjusted_p_value; /* p_value on the scale of alpha, and at least the parent's */
  const double *search_p_value;   /* of the best split found, whichever was tested */
  /* "split", "not significant", "too small", "given cluster" or "identical rows" */
  const char *const *outcome;
  const double *scores;           /* n_rows by 2: PC1 and PC2 of all rows */
  double alpha;
  uint64_t seed;
  int64_t n_warnings;
  const gowci_warning *warnings;
  int32_t collapsed;              /* 1 if the root was tested and is not significant */
  /* From ABI version 2. */
  const double *valley_p_value;   /* the valley test of each node's split */
  double non_euclidean_share;
  const gowci_classifier *classifier;
} gowci_tree_result;

/* With neither `labels` nor `merges`, splits top down. `labels` (any values, one
 * for each row) are joined by Ward's method and that tree is tested. `merges` is
 * a tree over the rows: n_merges = n_rows-1 pairs, where i < n_rows is row i and
 * n_rows+m is the node that pair m made, as in SciPy's linkage matrix. With
 * both, `merges` is over the distinct labels in ascending order. */
gowci_status gowci_tree_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                              const int64_t *merges, int64_t n_merges,
                              const gowci_options *options, gowci_job *out, gowci_error *error);
gowci_status gowci_tree_get(gowci_job job, gowci_tree_result *out, gowci_error *error);

/* The fields mean what they do in gowci_tree_result. An untested node has NaN for
 * its p-values and threshold. */
typedef struct gowci_valley_tree_result {
  size_t size;
  int64_t n_rows, n_clusters, n_nodes, n_given;
  const int32_t *labels, *given_labels, *given_clusters;
  const int32_t *parent, *depth, *cluster, *node_size, *larger_size, *smaller_size, *n_components;
  const double *p_value, *log10_p_value, *threshold, *adjusted_p_value;
  const char *const *outcome;
  int64_t n_outliers;
  const int32_t *outliers; /* rows that stand alone; each stays in its nearest cluster */
  const double *scores;
  double alpha, non_euclidean_share;
  uint64_t seed;
  int64_t n_warnings;
  const gowci_warning *warnings;
  const gowci_classifier *classifier;
  /* Since ABI 3, as in gowci_valley_result. */
  const char *const *route; /* n_nodes */
  int64_t method_version;
} gowci_valley_tree_result;

/* As gowci_tree_start, with the valley test at each node. Its progress counts the
 * rows that have reached their final cluster. */
gowci_status gowci_valley_tree_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                     const int64_t *merges, int64_t n_merges,
                                     const gowci_options *options, gowci_job *out,
                                     gowci_error *error);
gowci_status gowci_valley_tree_get(gowci_job job, gowci_valley_tree_result *out,
                                   gowci_error *error);

/* ---- New rows ----------------------------------------------------------- */

typedef struct gowci_prediction {
  size_t size;
  int64_t n_rows;
  const int32_t *labels; /* as in the tree's result */
} gowci_prediction;

/* Sends each row down the tree. Columns are matched by name if both have names. For a tree
 * of distances, `data` holds each new row's distance to every row of the tree. Copies the
 * classifier, and reads n_threads and batch from the options. */
gowci_status gowci_predict_start(gowci_data data, const gowci_classifier *classifier,
                                 const gowci_options *options, gowci_job *out, gowci_error *error);
gowci_status gowci_predict_get(gowci_job job, gowci_prediction *out, gowci_error *error);

/* ---- Markers ------------------------------------------------------------ */

enum { GOWCI_DIRECTION_UP = 0, GOWCI_DIRECTION_DOWN = 1, GOWCI_DIRECTION_BOTH = 2 };

/* The arrays have n_markers entries: by ascending label, and in a cluster best first. */
typedef struct gowci_markers_result {
  size_t size;
  int64_t n_markers;
  const int32_t *cluster, *feature; /* a label and a column */
  const double *auc;                /* against all other rows, with ties counting half */
  const double *mean_difference;
  const double *fraction_in, *fraction_out; /* of the values that are not zero */
  int64_t n_warnings;
  const gowci_warning *warnings;
} gowci_markers_result;

/* Finds the n features that best set each cluster apart. Reads n_threads and ignore
 * from the options. */
gowci_status gowci_markers_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                 int64_t n, int32_t direction, const gowci_options *options,
                                 gowci_job *out, gowci_error *error);
gowci_status gowci_markers_get(gowci_job job, gowci_markers_result *out, gowci_error *error);

/* ---- Calls by name ------------------------------------------------------ */

/* Every call, option and result field is offered here, by the name that it has in
 * Python and R. docs/c.md lists the calls. */

enum {
  GOWCI_VALUE_NONE = 0,
  GOWCI_VALUE_BOOLEAN = 1,  /* int32_t */
  GOWCI_VALUE_INTEGER = 2,  /* int32_t */
  GOWCI_VALUE_UNSIGNED = 3, /* uint64_t */
  GOWCI_VALUE_DOUBLE = 4,
  GOWCI_VALUE_TEXT = 5,     /* const char *, in UTF-8; NULL for none */
  GOWCI_VALUE_RECORD = 6,   /* gowci_value, each with a name */
  GOWCI_VALUE_LIST = 7,     /* gowci_value */
  GOWCI_VALUE_TABLE = 8,    /* a record of vectors of one length */
  GOWCI_VALUE_OTHER = 9     /* anything else, as text for an error message to quote */
};

/* This struct comes in arrays, and so will never grow. */
typedef struct gowci_value {
  const char *name; /* within a record or table */
  int32_t kind;
  int32_t rank;     /* 0 for one entry, 1 for a vector, record or list, 2 for a matrix */
  int64_t shape[2]; /* the first `rank` are read */
  const void *data; /* the entries, row-major */
} gowci_value;

/* `arguments` is a record, and is copied. Those left out keep their defaults. `data`
 * is 0 for a call that reads none. Labels, nodes and clusters count from `index_base`
 * in both arguments and result; none is -1 at base 0, and INT32_MIN at base 1. */
gowci_status gowci_call_start(const char *call, gowci_data data, const gowci_value *arguments,
                              int32_t index_base, gowci_job *out, gowci_error *error);
gowci_status gowci_call_get(gowci_job job, const gowci_value **out, gowci_error *error);

/* As gowci_data_from_arrow_array and _stream, for any number of columns that are not
 * features, such as labels and batches. Those may have missing values. */
gowci_status gowci_data_from_arrow_array_except(struct ArrowArray *array,
                                                struct ArrowSchema *schema,
                                                const char *const *columns, int64_t n_columns,
                                                gowci_data *out, gowci_error *error);
gowci_status gowci_data_from_arrow_stream_except(struct ArrowArrayStream *stream,
                                                 const char *const *columns, int64_t n_columns,
                                                 gowci_data *out, gowci_error *error);

/* Gives a record that belongs to the data: "n_rows", "feature_names", the named "columns"
 * in order, and the levels of any pandas "index". Each of the last two is a list of
 * records of "name", "codes" (from 0, and -1 if missing), "levels" and "level_type". */
gowci_status gowci_data_arrow_contents(gowci_data data, const gowci_value **out,
                                       gowci_error *error);

/* ---- Tasks: running draws and resamples elsewhere ----------------------- */

/* With options.n_tasks above 0 a test or tree makes no draws itself. It cuts each
 * batch of draws into at most n_tasks tasks, makes them ready together, and waits
 * for their replies. A request holds the spectrum, the options and a range of
 * draws, never the data. Carry it to any process with the same release of gowci,
 * run it with gowci_draws_start and carry the reply back. The result equals the
 * local one.
 *
 * The call "valley_tree" does the same with its resamples, given "n_tasks". Those
 * need the data, which is in `shared`. It is the same for all of a job's tasks, so
 * send it to each worker once. */

typedef struct gowci_task {
  size_t size;
  uint64_t id;            /* 0 if no task is ready */
  const uint8_t *request; /* lasts until the task is completed or the job freed */
  int64_t request_size;
  /* Since ABI 3. It lasts as long as the request, and is empty for draws. */
  const uint8_t *shared;
  int64_t shared_size;
} gowci_task;

/* Hands out each ready task once, without waiting. */
gowci_status gowci_task_next(gowci_job job, gowci_task *out, gowci_error *error);

/* Copies the reply. A reply to another request is refused and the task stays open. */
gowci_status gowci_task_complete(gowci_job job, uint64_t task_id, const uint8_t *reply,
                                 int64_t reply_size, gowci_error *error);

/* The worker's side. `request` is a task's request followed by its shared bytes.
 * It is copied, and the reply belongs to the job. */
gowci_status gowci_draws_start(const uint8_t *request, int64_t request_size, int64_t n_threads,
                               gowci_job *out, gowci_error *error);
gowci_status gowci_draws_get(gowci_job job, const uint8_t **reply, int64_t *reply_size,
                             gowci_error *error);

#ifdef __cplusplus
}
#endif

#endif /* GOWCI_H */
