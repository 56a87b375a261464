package main

// #include "gowci.h"
import "C"

import (
	"runtime"
	"sync"
	"unsafe"

	"gowci/bindings"
)

// pins lends Go memory to C until a handle is freed.
type pins struct {
	mutex    sync.Mutex
	pinner   runtime.Pinner
	released bool
}

func (p *pins) pin(pointer unsafe.Pointer) unsafe.Pointer {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.released {
		// A pin that is never released would kill the process at a later collection.
		panic(bindings.Misuse("the handle was freed during this call"))
	}
	p.pinner.Pin(pointer)
	return pointer
}

// lendAddress lends the values, and is nil if there are none.
func lendAddress[Go any](p *pins, values []Go) unsafe.Pointer {
	if len(values) == 0 {
		return nil
	}
	return p.pin(unsafe.Pointer(&values[0]))
}

func lend[Foreign, Go any](p *pins, values []Go) *Foreign { return (*Foreign)(lendAddress(p, values)) }

// hand sets a pointer of the caller's. A plain assignment would show its old value to Go's
// collector, and if that is something lent earlier and since freed, the process would die.
func hand[T any](out **T, pointer *T) {
	*(*uintptr)(unsafe.Pointer(out)) = uintptr(unsafe.Pointer(pointer))
}

func (p *pins) release() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.pinner.Unpin()
	p.released = true
}

func (p *pins) text(value *string) *C.char {
	if value == nil {
		return nil
	}
	return lend[C.char](p, append([]byte(*value), 0))
}

func (p *pins) texts(values []*string) **C.char { return lend[*C.char](p, collect(values, p.text)) }

func collect[From, To any](values []From, convert func(From) To) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}
