// Package limits says how much memory, and how many threads, a call may use.
package limits

import (
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

// addressSpace stands for the free memory where the system does not say.
const addressSpace = 1 << 47

// available is Linux's answer: the least that the machine, the process's cgroups and its
// address-space limit still allow.
func available(root fs.FS) float64 {
	least := float64(addressSpace)
	consider := func(bytes float64) {
		if bytes < least { // false for NaN, which stands for no limit
			least = max(bytes, 0)
		}
	}
	consider(1024 * number(root, "proc/meminfo", "MemAvailable:"))
	consider(number(root, "proc/self/limits", "Max address space") - 1024*number(root, "proc/self/status", "VmSize:"))

	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		layout, known := layouts[fields[1]]
		// A parent's limit binds too, and in a container only the root is visible.
		for group := path.Join("/", fields[2]); known; group = path.Dir(group) {
			consider(layout.headroom(root, path.Join(layout.mount, group)))
			known = group != "/"
		}
	}
	return least
}

// layout names the files of one version of cgroups.
type layout struct{ mount, limit, usage, statPrefix string }

// layouts is keyed by the controller in /proc/self/cgroup.
var layouts = map[string]layout{
	"":       {"sys/fs/cgroup", "memory.max", "memory.current", ""},
	"memory": {"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"},
}

func (l layout) headroom(root fs.FS, folder string) float64 {
	free := number(root, path.Join(folder, l.limit), "") - number(root, path.Join(folder, l.usage), "")
	// The kernel drops cached files, however lately read, before it kills anything. Shared
	// memory and tmpfs, which it cannot drop, are on neither list.
	for _, reclaimable := range []string{"inactive_file ", "active_file ", "slab_reclaimable "} {
		if bytes := number(root, path.Join(folder, "memory.stat"), l.statPrefix+reclaimable); bytes > 0 {
			free += bytes
		}
	}
	return free
}

// number returns the number after prefix on a line of the file, or NaN.
func number(root fs.FS, file, prefix string) float64 {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		rest, found := strings.CutPrefix(line, prefix)
		if fields := strings.Fields(rest); found && len(fields) > 0 {
			if value, err := strconv.ParseFloat(fields[0], 64); err == nil {
				return value
			}
		}
	}
	return math.NaN()
}
