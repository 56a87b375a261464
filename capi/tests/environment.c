#define _DEFAULT_SOURCE
#include "check.h"

#ifdef _WIN32
#include <windows.h>
/* Python and R have a C runtime of their own, so only the process's variables change. */
#define set_variable SetEnvironmentVariableA
#else
#define set_variable(name, value) setenv(name, value, 1)
#endif

void test_environment_set_after_loading(void) {
  OK(gowci_check_memory(10000, 100, 0, NULL, &error));
  set_variable("GOWCI_AVAILABLE_MEMORY", "1M");
  FAILS(gowci_check_memory(10000, 100, 0, NULL, &error), GOWCI_ERROR_MEMORY, "only 1 MB");
}
