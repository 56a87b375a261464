//go:build !windows

package main

// #include <stdlib.h>
import "C"

import (
	"unsafe"

	"gowci/core"
)

// readEnvironment shows the core what the host has set since the library was loaded. Call
// it only on the host's own thread, which then cannot be changing the environment.
func readEnvironment() {
	core.AdoptEnvironment(func(name string) string {
		terminated := append([]byte(name), 0)
		return C.GoString(C.getenv((*C.char)(unsafe.Pointer(&terminated[0]))))
	})
}
