package limits

import (
	"fmt"
	"math"
	"sync"

	"gowci/core/internal/fault"
)

// reserved is what running calls expect to need. It keeps calls that start
// together from each counting on the same free memory.
var reserved struct {
	sync.Mutex
	bytes float64
}

// small is a need that is worth asking about only under a limit on the address space.
const small = 16 << 20

// Reservation is the memory that one call has set aside. The zero value holds none.
type Reservation struct {
	bytes float64
	// allowed is what the call could have had when it first asked, or 0. What is free later says less,
	// since part of the reservation is then in use.
	allowed float64
}

// Add sets more bytes aside until release is called, or says that they are not there.
func (r *Reservation) Add(need float64) (release func(), err error) {
	reserved.Lock()
	defer reserved.Unlock()
	if need >= small || isAddressLimited() {
		if err := r.ask(need); err != nil {
			return func() {}, err
		}
	}
	need = math.Ceil(min(need, addressSpace)) // whole numbers of this size leave no rounding in the sums
	r.bytes += need
	reserved.bytes += need
	return func() {
		reserved.Lock()
		defer reserved.Unlock()
		r.bytes -= need
		reserved.bytes -= need
	}, nil
}

func (r *Reservation) ask(need float64) error {
	free, stated, err := allowance(need)
	if err != nil {
		return err
	}
	if need >= small {
		ofOtherCalls := reserved.bytes - r.bytes
		free = max(0, free-ofOtherCalls)
	}
	if r.allowed == 0 {
		r.allowed = free
	}
	if available := min(r.allowed, free+r.bytes); r.bytes+need > available {
		return shortage(r.bytes+need, available, stated)
	}
	return nil
}

// CheckMemory says whether need bytes are there for a call that has set none aside.
func CheckMemory(need float64) error {
	release, err := new(Reservation).Add(need)
	release()
	return err
}

func shortage(need, available float64, stated bool) error {
	const remedy = "use fewer features (the most variable, or principal components), fewer rows, a smaller n_sim or " +
		"fewer threads"
	if stated {
		return fault.New(fault.Memory, "this job needs about %s of memory, but %s leaves it only %s; %s",
			formatBytes(need), availableMemory, formatBytes(available), remedy)
	}
	return fault.New(fault.Memory, "this job needs about %s of memory, but only %s is available; %s. If you know "+
		"that more is free, set %s to that amount", formatBytes(need), formatBytes(available), remedy, availableMemory)
}

func formatBytes(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// ResultCopies allows for the copies of a result that the C ABI and its caller make.
const ResultCopies = 3
