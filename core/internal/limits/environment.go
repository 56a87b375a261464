package limits

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"

	"gowci/core/internal/fault"
)

// The variables that gowci reads.
const (
	slurmCPUs       = "SLURM_CPUS_PER_TASK"
	openMPThreads   = "OMP_NUM_THREADS"
	openMPLimit     = "OMP_THREAD_LIMIT"
	rCheckLimit     = "_R_CHECK_LIMIT_CORES_"
	availableMemory = "GOWCI_AVAILABLE_MEMORY"
)

var hosts atomic.Pointer[map[string]string]

// AdoptEnvironment makes [getenv] answer with what lookup gives now.
func AdoptEnvironment(lookup func(name string) string) {
	values := map[string]string{}
	for _, name := range []string{slurmCPUs, openMPThreads, openMPLimit, rCheckLimit, availableMemory} {
		values[name] = lookup(name)
	}
	hosts.Store(&values)
}

// getenv returns a variable's value, or "" if it is not set.
func getenv(name string) string {
	if values := hosts.Load(); values != nil {
		return (*values)[name]
	}
	return os.Getenv(name)
}

// Threads lets a request overrule the environment, but not the number of cores.
func Threads(requested int) int {
	cores := runtime.GOMAXPROCS(0)
	if requested != 0 {
		return min(requested, cores)
	}
	for _, name := range []string{slurmCPUs, openMPThreads, openMPLimit} {
		outermost, _, _ := strings.Cut(getenv(name), ",") // OpenMP lists a count for each level
		if limit, err := strconv.Atoi(strings.TrimSpace(outermost)); err == nil && limit > 0 {
			cores = min(cores, limit)
		}
	}
	if limit := getenv(rCheckLimit); limit != "" && !strings.EqualFold(limit, "false") {
		cores = min(cores, 2)
	}
	return cores
}

// CheckThreads checks a request for threads.
func CheckThreads(requested int) error {
	if requested < 0 {
		return fault.Invalid("n_threads must not be negative, got %d", requested)
	}
	return nil
}
