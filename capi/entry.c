/* The functions of gowci.h, but for Arrow's. Go has no const, hence the casts of structs.
 * Arrays and strings cross as numbers, since an empty one may have an address that Go must not hold. */
#include "_cgo_export.h"
#include "host.h"

#define RETURN_FROM_GO(call)                   \
  do {                                         \
    gowci_status status_ = host_check(error);  \
    CALL_GO(status_, call);                    \
    return status_;                            \
  } while (0)

#define RETURN_FROM_GO_WHEN_FINISHED(call)                      \
  do {                                                          \
    gowci_progress progress_ = {.size = sizeof progress_};      \
    gowci_status status_ = wait_for(job, -1, 0, &progress_, error); \
    CALL_GO(status_, call);                                     \
    return status_;                                             \
  } while (0)

/* Waits in short slices, between which the host's signals are delivered. */
static gowci_status wait_for(gowci_job job, int64_t timeout_ms, int until_task,
                             gowci_progress *out, gowci_error *error) {
  const int64_t slice_ms = 20;
  gowci_status status = host_check(error);
  for (;;) {
    int last = timeout_ms >= 0 && timeout_ms <= slice_ms;
    CALL_GO(status, goJobWait(job, last ? timeout_ms : slice_ms, until_task, out, error));
    if (status != GOWCI_OK || last || out->finished || (until_task && out->tasks_ready > 0))
      return status;
    if (timeout_ms > 0) timeout_ms -= slice_ms;
  }
}

EXPORT int32_t gowci_abi_version(void) { return GOWCI_ABI_VERSION; }

EXPORT const char *gowci_version(void) { return "0.4.0"; }

EXPORT gowci_status gowci_data_from_buffer(const double *values, int64_t n_rows, int64_t n_columns,
                                           int64_t row_stride, int64_t column_stride,
                                           gowci_data *out, gowci_error *error) {
  RETURN_FROM_GO(
      goDataFromBuffer((uintptr_t)values, n_rows, n_columns, row_stride, column_stride, 0, out, error));
}

EXPORT gowci_status gowci_data_from_floats(const float *values, int64_t n_rows, int64_t n_columns,
                                           int64_t row_stride, int64_t column_stride,
                                           gowci_data *out, gowci_error *error) {
  RETURN_FROM_GO(
      goDataFromBuffer((uintptr_t)values, n_rows, n_columns, row_stride, column_stride, 1, out, error));
}

EXPORT gowci_status gowci_data_from_sparse(const gowci_sparse *matrix, gowci_data *out,
                                           gowci_error *error) {
  RETURN_FROM_GO(goDataFromSparse((gowci_sparse *)matrix, out, error));
}

EXPORT gowci_status gowci_data_name_columns(gowci_data data, const char *const *names,
                                            int64_t n_names, gowci_error *error) {
  RETURN_FROM_GO(goDataNameColumns(data, (uintptr_t)names, n_names, error));
}

EXPORT gowci_status gowci_data_describe(gowci_data data, gowci_data_info *out, gowci_error *error) {
  RETURN_FROM_GO(goDataDescribe(data, out, error));
}

EXPORT gowci_status gowci_data_free(gowci_data data, gowci_error *error) {
  RETURN_FROM_GO(goDataFree(data, error));
}

EXPORT gowci_status gowci_options_init(gowci_options *options, gowci_error *error) {
  RETURN_FROM_GO(goOptionsInit(options, error));
}

EXPORT gowci_status gowci_check_memory(int64_t n_rows, int64_t n_columns, double extra_bytes,
                                       const gowci_options *options, gowci_error *error) {
  RETURN_FROM_GO(goCheckMemory(n_rows, n_columns, extra_bytes, (gowci_options *)options, error));
}

EXPORT gowci_status gowci_job_wait(gowci_job job, int64_t timeout_ms, gowci_progress *out,
                                   gowci_error *error) {
  return wait_for(job, timeout_ms, 1, out, error);
}

EXPORT gowci_status gowci_job_cancel(gowci_job job, gowci_error *error) {
  RETURN_FROM_GO(goJobCancel(job, error));
}

EXPORT gowci_status gowci_job_free(gowci_job job, gowci_error *error) {
  RETURN_FROM_GO(goJobFree(job, error));
}

EXPORT gowci_status gowci_wci_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                    double g, const gowci_options *options, gowci_job *out,
                                    gowci_error *error) {
  RETURN_FROM_GO(
      goWCIStart(data, (uintptr_t)labels, n_labels, g, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_wci_get(gowci_job job, double *out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goWCIGet(job, out, error));
}

EXPORT gowci_status gowci_cluster_start(gowci_data data, double g, const gowci_options *options,
                                        gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goClusterStart(data, g, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_cluster_get(gowci_job job, gowci_cluster_result *out,
                                      gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goClusterGet(job, out, error));
}

EXPORT gowci_status gowci_sigclust_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                         const gowci_options *options, gowci_job *out,
                                         gowci_error *error) {
  return gowci_compare_start(data, &labels, &n_labels, NULL, 1, options, out, error);
}

EXPORT gowci_status gowci_compare_start(gowci_data data, const int32_t *const *labelings,
                                        const int64_t *n_labels, const char *const *names,
                                        int64_t n_labelings, const gowci_options *options,
                                        gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goCompareStart(data, (uintptr_t)labelings, (uintptr_t)n_labels, (uintptr_t)names,
                                n_labelings, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_sigclust_get(gowci_job job, int64_t labeling, gowci_sigclust_result *out,
                                       gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goSigClustGet(job, labeling, out, error));
}

EXPORT gowci_status gowci_tree_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                     const int64_t *merges, int64_t n_merges,
                                     const gowci_options *options, gowci_job *out,
                                     gowci_error *error) {
  RETURN_FROM_GO(goTreeStart(data, (uintptr_t)labels, n_labels, (uintptr_t)merges, n_merges,
                             (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_tree_get(gowci_job job, gowci_tree_result *out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goTreeGet(job, out, error));
}

EXPORT gowci_status gowci_valley_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                       const gowci_options *options, gowci_job *out,
                                       gowci_error *error) {
  RETURN_FROM_GO(
      goValleyStart(data, (uintptr_t)labels, n_labels, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_valley_get(gowci_job job, gowci_valley_result *out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goValleyGet(job, out, error));
}

EXPORT gowci_status gowci_pairs_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                      const gowci_options *options, gowci_job *out,
                                      gowci_error *error) {
  RETURN_FROM_GO(
      goPairsStart(data, (uintptr_t)labels, n_labels, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_pairs_get(gowci_job job, gowci_pairs_result *out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goPairsGet(job, out, error));
}

EXPORT gowci_status gowci_valley_tree_start(gowci_data data, const int32_t *labels,
                                            int64_t n_labels, const int64_t *merges,
                                            int64_t n_merges, const gowci_options *options,
                                            gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goValleyTreeStart(data, (uintptr_t)labels, n_labels, (uintptr_t)merges, n_merges,
                                   (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_valley_tree_get(gowci_job job, gowci_valley_tree_result *out,
                                          gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goValleyTreeGet(job, out, error));
}

EXPORT gowci_status gowci_predict_start(gowci_data data, const gowci_classifier *classifier,
                                        const gowci_options *options, gowci_job *out,
                                        gowci_error *error) {
  RETURN_FROM_GO(
      goPredictStart(data, (gowci_classifier *)classifier, (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_predict_get(gowci_job job, gowci_prediction *out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goPredictGet(job, out, error));
}

EXPORT gowci_status gowci_markers_start(gowci_data data, const int32_t *labels, int64_t n_labels,
                                        int64_t n, int32_t direction, const gowci_options *options,
                                        gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goMarkersStart(data, (uintptr_t)labels, n_labels, n, direction,
                                (gowci_options *)options, out, error));
}

EXPORT gowci_status gowci_markers_get(gowci_job job, gowci_markers_result *out,
                                      gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goMarkersGet(job, out, error));
}

EXPORT gowci_status gowci_call_start(const char *call, gowci_data data,
                                     const gowci_value *arguments, int32_t index_base,
                                     gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goCallStart((uintptr_t)call, data, (gowci_value *)arguments, index_base, out, error));
}

EXPORT gowci_status gowci_call_get(gowci_job job, const gowci_value **out, gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goCallGet(job, (gowci_value **)out, error));
}

EXPORT gowci_status gowci_task_next(gowci_job job, gowci_task *out, gowci_error *error) {
  RETURN_FROM_GO(goTaskNext(job, out, error));
}

EXPORT gowci_status gowci_task_complete(gowci_job job, uint64_t task_id, const uint8_t *reply,
                                        int64_t reply_size, gowci_error *error) {
  RETURN_FROM_GO(goTaskComplete(job, task_id, (uintptr_t)reply, reply_size, error));
}

EXPORT gowci_status gowci_draws_start(const uint8_t *request, int64_t request_size,
                                      int64_t n_threads, gowci_job *out, gowci_error *error) {
  RETURN_FROM_GO(goDrawsStart((uintptr_t)request, request_size, n_threads, out, error));
}

EXPORT gowci_status gowci_draws_get(gowci_job job, const uint8_t **reply, int64_t *reply_size,
                                    gowci_error *error) {
  RETURN_FROM_GO_WHEN_FINISHED(goDrawsGet(job, (uint8_t **)reply, reply_size, error));
}
