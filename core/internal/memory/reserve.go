package memory

import (
	"fmt"
	"sync"

	"gowci/core/internal/environment"
	"gowci/core/internal/fault"
)

// reserved is what running calls expect to need. It keeps calls that start
// together from each counting on the same free memory.
var reserved struct {
	sync.Mutex
	bytes float64
}

// Reserve sets need bytes aside until release is called, or says that they are not there.
func Reserve(need float64) (release func(), err error) {
	const notWorthAsking = 16 << 20
	if need < notWorthAsking {
		return func() {}, nil
	}
	available, stated, err := allowance()
	if err != nil {
		return func() {}, err
	}
	reserved.Lock()
	defer reserved.Unlock()
	available = max(0, available-reserved.bytes)
	if need > available {
		return func() {}, shortage(need, available, stated)
	}
	reserved.bytes += need
	return func() {
		reserved.Lock()
		defer reserved.Unlock()
		reserved.bytes -= need
	}, nil
}

func shortage(need, available float64, stated bool) error {
	const remedy = "use fewer features (the most variable, or principal components), fewer rows, a smaller n_sim or " +
		"fewer threads"
	if stated {
		return fault.New(fault.Memory, "this job needs about %s of memory, but %s leaves it only %s; %s",
			formatBytes(need), environment.AvailableMemory, formatBytes(available), remedy)
	}
	return fault.New(fault.Memory, "this job needs about %s of memory, but only %s is available; %s. "+
		"If you know that more is free, set %s to that amount", formatBytes(need), formatBytes(available), remedy,
		environment.AvailableMemory)
}

func formatBytes(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// Check says whether need bytes are there, and sets nothing aside.
func Check(need float64) error {
	release, err := Reserve(need)
	release()
	return err
}
