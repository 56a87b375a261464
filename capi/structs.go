package main

// #include "gowci.h"
import "C"

import (
	"reflect"
	"slices"
	"unsafe"

	"gowci/bindings"
)

// firstSizes holds the size of each struct that has grown, as it was when it first appeared.
var firstSizes = map[reflect.Type]uintptr{
	reflect.TypeFor[cOptions]():                   unsafe.Offsetof(cOptions{}.reserved) + 4,
	reflect.TypeFor[C.gowci_cluster_result]():     unsafe.Offsetof(C.gowci_cluster_result{}.scores) + 8,
	reflect.TypeFor[cTestValue]():                 unsafe.Offsetof(cTestValue{}.refine) + 8,
	reflect.TypeFor[C.gowci_valley_result]():      unsafe.Offsetof(C.gowci_valley_result{}.route),
	reflect.TypeFor[C.gowci_pairs_result]():       unsafe.Offsetof(C.gowci_pairs_result{}.route),
	reflect.TypeFor[C.gowci_valley_tree_result](): unsafe.Offsetof(C.gowci_valley_tree_result{}.route),
	reflect.TypeFor[C.gowci_task]():               unsafe.Offsetof(C.gowci_task{}.request_size) + 8,
	reflect.TypeFor[cTreeValue]():                 unsafe.Offsetof(cTreeValue{}.collapsed) + 8,
}

// maxStructSize is beyond any release's, so a larger size was never set.
const maxStructSize = 1 << 14

// held returns the memory of a struct that starts with its size. The caller may have been
// compiled with an older or a newer header, so that can be less or more than a T.
func held[T any](pointer *T, name string) ([]byte, error) {
	if err := required(pointer, name); err != nil {
		return nil, err
	}
	least, hasGrown := firstSizes[reflect.TypeFor[T]()]
	if !hasGrown {
		least = unsafe.Sizeof(*pointer)
	}
	size := uintptr(*(*cSize)(unsafe.Pointer(pointer)))
	if size < least || size > maxStructSize || size%unsafe.Alignof(*pointer) != 0 {
		return nil, bindings.Misuse("%s.size is %d, which no release of gowci.h gives it; use GOWCI_INIT", name, size)
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(pointer)), size), nil
}

func bytesOf[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// write gives the caller as much of what build makes as its struct holds, and zeroes any rest.
func write[T any](out *T, name string, build func(*T) error) error {
	memory, err := held(out, name)
	if err != nil {
		return err
	}
	var value T
	if err := build(&value); err != nil {
		return err
	}
	memory = memory[C.sizeof_size_t:]
	clear(memory[copy(memory, bytesOf(&value)[C.sizeof_size_t:]):])
	return nil
}

// read lays the caller's struct over the defaults. Go's collector takes the copy for plain
// numbers, so read its pointers with [addressIn].
func read[T any](in *T, name string, defaults T) (*T, error) {
	numbers := make([]uint64, (unsafe.Sizeof(defaults)+7)/8)
	copied := (*T)(unsafe.Pointer(&numbers[0]))
	copy(bytesOf(copied), bytesOf(&defaults))
	memory, err := held(in, name)
	unknown := memory[copy(bytesOf(copied), memory):]
	if slices.ContainsFunc(unknown, func(b byte) bool { return b != 0 }) {
		err = bindings.Misuse("%s sets a field from a newer gowci.h than this library's; upgrade the library", name)
	}
	return copied, err
}

// members yields the fields of a C struct after its size, settable and by their names in the core.
func members(target reflect.Value) func(func(string, reflect.Value) bool) {
	renamed := map[string]string{"null_model": "null", "node_size": "size"}
	return func(yield func(string, reflect.Value) bool) {
		for k := range target.NumField() {
			name := target.Type().Field(k).Name
			if name == "size" || name == "reserved" || name == "_" {
				continue
			}
			if other, differs := renamed[name]; differs {
				name = other
			}
			// cgo's fields are unexported, and so can be set only through their addresses.
			field := target.Field(k)
			if !yield(name, reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()) {
				return
			}
		}
	}
}
