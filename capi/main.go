// Command capi is the C library, built with -buildmode=c-shared.
//
// The functions of gowci.h are in entry.c, which guards against forks and signals
// before it calls the Go functions exported here.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include
// #include "gowci.h"
import "C"

import (
	"runtime"
	"runtime/debug"
)

// Tests cannot use cgo, so they need Go names for the C types.
type (
	status     = C.gowci_status
	handle     = C.uint64_t
	address    = C.uintptr_t // of the caller's array or string: see package foreign
	cInt       = C.int64_t
	cInt32     = C.int32_t
	cDouble    = C.double
	cSize      = C.size_t
	cError     = C.gowci_error
	cValue     = C.gowci_value
	cOptions   = C.gowci_options
	cTestValue = C.gowci_sigclust_result
	cTreeValue = C.gowci_tree_result
)

const (
	statusOK        = C.GOWCI_OK
	statusValue     = C.GOWCI_ERROR_VALUE
	statusType      = C.GOWCI_ERROR_TYPE
	statusMemory    = C.GOWCI_ERROR_MEMORY
	statusCancelled = C.GOWCI_ERROR_CANCELLED
	statusUsage     = C.GOWCI_ERROR_USAGE
	statusInternal  = C.GOWCI_ERROR_INTERNAL
)

// Under a limit on its address space, the process ends if Go's heap cannot grow. Growing it now, which
// touches no memory, lets small calls go ahead however little is left by then.
func init() {
	const smallCalls = 56 << 20
	if runtime.GOOS == "linux" {
		runtime.KeepAlive(make([]byte, smallCalls))
		debug.FreeOSMemory()
	}
}

func main() {}
