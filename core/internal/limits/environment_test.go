package limits

import (
	"runtime"
	"testing"
)

func TestThreadsFollowTheEnvironment(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(16))
	names := [...]string{"SLURM_CPUS_PER_TASK", "OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "_R_CHECK_LIMIT_CORES_"}
	for values, want := range map[[len(names)]string]int{
		{}: 16, {"4"}: 4, {"64"}: 16, {"4", "3"}: 3, {"", " 6,2"}: 6, {"", "", "5"}: 5, {"0", "many", "-1"}: 16,
		{"8", "", "", "TRUE"}: 2, {"", "1", "", "warn"}: 1, {"", "", "", "FALSE"}: 16,
	} {
		for k, name := range names {
			t.Setenv(name, values[k])
		}
		if got := Threads(0); got != want {
			t.Errorf("%q gives %d threads, want %d", values, got, want)
		}
		if got := Threads(12); got != 12 {
			t.Errorf("%q turns a request for 12 threads into %d", values, got)
		}
	}
}
