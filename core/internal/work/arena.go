package work

import (
	"sync"
	"unsafe"

	"gowci/core/internal/fault"
)

// mapFrom is the size in bytes from which a buffer bypasses Go's heap. Mapped
// memory goes back to the system at once, and a refusal is an error where the
// heap's would kill the process.
const mapFrom = 256 << 10

type arena struct {
	mutex    sync.Mutex
	mapped   [][]byte
	reserved []func()
	inner    []*arena
}

// Reserve adds to the call's need of memory until the team's scope ends. It ends the call if that much is not there.
func (t *Team) Reserve(bytes float64) { Must(t.TryReserve(bytes)) }

// TryReserve is [Team.Reserve] for memory that the call can do without.
func (t *Team) TryReserve(bytes float64) error {
	release, err := t.room.Add(bytes)
	t.arena.mutex.Lock()
	defer t.arena.mutex.Unlock()
	t.arena.reserved = append(t.arena.reserved, release)
	return err
}

// Plain is a type without pointers, which may live outside Go's heap.
type Plain interface {
	float32 | float64 | int32 | uint64 | uint16 | uint8
}

// Alloc returns count zeros. They are valid only until the team's scope ends, so
// a result must never refer to them.
func Alloc[T Plain](t *Team, count int) []T {
	size := count * int(unsafe.Sizeof(T(0)))
	if size < mapFrom {
		return make([]T, count)
	}
	memory, err := mapMemory(size)
	if err != nil {
		Abort(fault.New(fault.Memory, "the system refused %d MB of working memory (%v); "+
			"use fewer threads, rows or features", size/1e6, err))
	}
	t.arena.mutex.Lock()
	defer t.arena.mutex.Unlock()
	t.arena.mapped = append(t.arena.mapped, memory)
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), count)
}

func (a *arena) release() {
	for _, memory := range a.mapped {
		unmapMemory(memory)
	}
	for _, release := range a.reserved {
		release()
	}
	for _, inner := range a.inner {
		inner.release()
	}
	a.mapped, a.reserved, a.inner = nil, nil, nil
}
