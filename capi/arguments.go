package main

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"gowci/bindings"
	"gowci/bindings/foreign"
	"gowci/core"
)

// maxShortList bounds lists that are copied before their use is known.
const maxShortList = 1 << 20

// mostStored bounds the arrays of the data itself.
const mostStored = 1 << 43

func required[T any](pointer *T, name string) error {
	if pointer == nil {
		return bindings.Misuse("%s is a null pointer", name)
	}
	return nil
}

// view returns the caller's array of C values as Go values of the same layout.
func view[T any](at address, count cInt, limit int, name string) ([]T, error) {
	pointer := foreign.Pointer[T](at)
	switch {
	case count < 0 || count > cInt(limit):
		return nil, bindings.Misuse("%s cannot have length %d", name, count)
	case count == 0 && at != 0:
		return []T{}, nil
	case count == 0:
		return nil, nil
	}
	return pointer.Slice(int64(count)), required(pointer.Get(), name)
}

// optional copies an array that may be null, and ought to have the given length.
// The core refuses any other length without reading the array, so that is not copied.
func optional[T any](at address, count cInt, want int, name string) ([]T, error) {
	values, err := view[T](at, count, math.MaxInt32, name)
	if len(values) != want {
		return values, err
	}
	if err := core.CheckBytes(float64(want) * float64(unsafe.Sizeof(*new(T)))); err != nil {
		return nil, err
	}
	return slices.Clone(values), err
}

// addressIn reads a pointer field of one of the caller's structs.
func addressIn[Field any](field *Field) address { return address(foreign.In[byte](field)) }

func copyString(at address) string { return foreign.Text(foreign.Pointer[byte](at)) }

func copyStrings(at address, count cInt, limit int, name string) ([]string, error) {
	addresses, err := view[address](at, count, limit, name)
	if err = cmp.Or(err, core.CheckBytes(textBytes(addresses))); err != nil {
		return nil, err
	}
	return collect(addresses, copyString), nil
}

// textBytes is the memory that copies of some C strings take.
func textBytes(addresses []address) (bytes float64) {
	const perText = 56
	for _, at := range addresses {
		bytes += perText + 1.25*float64(foreign.Length(foreign.Pointer[byte](at)))
	}
	return bytes
}
