package limits

import (
	"testing"
	"testing/fstest"
)

func TestAvailableTakesTheTightestLimit(t *testing.T) {
	const machine = "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n"
	for want, files := range map[float64]map[string]string{
		addressSpace: {},
		8000 * 1024: {
			"proc/meminfo": machine, "proc/self/cgroup": "0::/\n",
			"proc/self/limits":         "Max address space  unlimited  unlimited  bytes\n",
			"sys/fs/cgroup/memory.max": "max\n", "sys/fs/cgroup/memory.current": "5\n",
		},
		750: {
			"proc/meminfo": machine, "proc/self/cgroup": "0::/jobs/mine\n",
			"sys/fs/cgroup/jobs/mine/memory.max": "5000\n", "sys/fs/cgroup/jobs/mine/memory.current": "100\n",
			"sys/fs/cgroup/jobs/memory.max": "1000\n", "sys/fs/cgroup/jobs/memory.current": "300\n",
			"sys/fs/cgroup/jobs/memory.stat": "anon 250\ninactive_file 50\n",
		},
		600: {
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/\n4:memory:/not/mounted\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "400\n",
		},
		820: { // a large file was read twice, and 100 bytes are on tmpfs
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1000\n",
			"sys/fs/cgroup/memory.current": "1000\n",
			"sys/fs/cgroup/memory.stat": "anon 80\nfile 900\nshmem 100\ninactive_file 50\nactive_file " +
				"750\nslab_reclaimable 20\n",
		},
		700: {
			"proc/self/cgroup": "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.stat": "active_file 1\n" +
				"total_inactive_file 90\ntotal_active_file 600\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "990\n",
		},
		976: {
			"proc/self/limits": "Max address space  2000  unlimited  bytes\n", "proc/self/status": "VmSize:\t 1 kB\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := available(root); got != want {
			t.Errorf("got %v, want %v from %v", got, want, files)
		}
	}
}
