/* Tests of the C library through its header alone. Run from the repository's root, with
 * the name of a test, with --list for the names, or with nothing for all of them. */
#define _DEFAULT_SOURCE
#ifdef _WIN32
#include <process.h>
#else
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "check.h"

gowci_error error;

#define TEST(name) {#name, test_##name}
static const struct {
  const char *name;
  void (*run)(void);
} tests[] = {
#ifndef _WIN32
             TEST(fork), TEST(signals),
#endif
             TEST(shared_cases), TEST(valleys), TEST(stale_out_pointers), TEST(arrow_releases_once),
             TEST(arrow_array), TEST(arrow_except), TEST(misuse), TEST(large_matrix), TEST(trust_by_name),
             TEST(errors_count_from_the_base), TEST(cancel), TEST(fault_in_a_worker),
             TEST(many_threads), TEST(tasks), TEST(huge_input),
             TEST(structs_from_a_newer_header), TEST(calls_by_name),
             TEST(markers_of_sparse_rows), TEST(predict), TEST(environment_set_after_loading),
             TEST(empty_arrow_buffers), TEST(empty_arrow_lists), TEST(empty_arguments), TEST(empty_members)};

static int passes_in_a_new_process(const char *program, const char *name) {
#ifdef _WIN32
  return _spawnl(_P_WAIT, program, "c-tests", name, (char *)NULL) == 0;
#else
  const int time_limit_s = 120;
  int status;
  if (fork() == 0) {
    alarm(time_limit_s);
    execl(program, program, name, (char *)NULL);
    _exit(1);
  }
  return wait(&status) > 0 && status == 0;
#endif
}

int main(int argc, char **argv) {
  const int count = sizeof tests / sizeof *tests, lists = argc > 1 && strcmp(argv[1], "--list") == 0;
  int failed = 0;
  GOWCI_INIT(error);
  for (int i = 0; i < count; i++) {
    if (lists) {
      puts(tests[i].name);
    } else if (argc > 1 && strcmp(argv[1], tests[i].name) == 0) {
      tests[i].run();
      return 0;
    } else if (argc == 1 && !passes_in_a_new_process(argv[0], tests[i].name)) {
      printf("FAILED %s\n", tests[i].name);
      failed++;
    }
  }
  if (argc > 1) return !lists;
  printf("C: %d passed, %d failed\n", count - failed, failed);
  return failed > 0;
}
