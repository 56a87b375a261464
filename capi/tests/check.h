#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gowci.h"

/* Each test runs in a process of its own, and ends at its first failure. */
#define CHECK(condition)                                                                  \
  do {                                                                                    \
    if (!(condition)) {                                                                   \
      fprintf(stderr, "%s:%d: %s (%s)\n", __FILE__, __LINE__, #condition, error.message); \
      exit(1);                                                                            \
    }                                                                                     \
  } while (0)

#define OK(call) CHECK((call) == GOWCI_OK)
#define FAILS(call, expected, text) CHECK((call) == (expected) && strstr(error.message, text) != NULL)

extern gowci_error error;

typedef struct {
  int rows, columns;
  double by_row[2000], by_column[2000];
  int32_t groups[50], rare[50];
} data_set;

/* Reads "tall", "wide" or "apart" from the shared cases. */
void read_data_set(const char *name, data_set *out);
gowci_data wrap(const data_set *set);
gowci_options default_options(void);
FILE *open_case_file(const char *name);
const gowci_value *entry(const gowci_value *record, const char *name);

void test_shared_cases(void);
void test_arrow_releases_once(void);
void test_arrow_array(void);
void test_arrow_except(void);
void test_valleys(void);
void test_large_matrix(void);
void test_trust_by_name(void);
void test_stale_out_pointers(void);
void test_misuse(void);
void test_errors_count_from_the_base(void);
void test_structs_from_a_newer_header(void);
void test_calls_by_name(void);
void test_markers_of_sparse_rows(void);
void test_predict(void);
void test_cancel(void);
void test_fault_in_a_worker(void);
void test_fork(void);
void test_many_threads(void);
void test_tasks(void);
void test_signals(void);
void test_huge_input(void);
void test_empty_arrow_buffers(void);
void test_empty_arrow_lists(void);
void test_empty_arguments(void);
void test_empty_members(void);
void test_environment_set_after_loading(void);

#endif
