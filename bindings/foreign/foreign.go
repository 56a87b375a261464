// Package foreign holds addresses that come from another language.
//
// Rust and R give an empty array a small address such as 1 or 8, and Go ends the process
// when it finds such a pointer on a stack. So an address stays a number, which Go never
// inspects, until it is known to lead to memory.
package foreign

import "unsafe"

// Pointer is the address of zero or more values of type T. It does not keep Go's own memory alive.
type Pointer[T any] uintptr

// firstPage is the lowest address that memory can have.
const firstPage = 4096

// In returns the address that a pointer field of a C struct holds, without loading it as a pointer.
func In[T, Field any](field *Field) Pointer[T] { return *(*Pointer[T])(unsafe.Pointer(field)) }

// IsReal is false for a null pointer, and for the stand-in of an empty array.
func (p Pointer[T]) IsReal() bool { return p >= firstPage }

// Get returns the first value, or nil unless the address is real.
func (p Pointer[T]) Get() *T {
	if !p.IsReal() {
		return nil
	}
	return *(**T)(unsafe.Pointer(&p))
}

// Slice views count values. It is nil if there are none, or if the address is not real.
func (p Pointer[T]) Slice(count int64) []T {
	if count <= 0 || !p.IsReal() {
		return nil
	}
	return unsafe.Slice(p.Get(), count)
}

// Text copies a C string. It is empty unless the address is real.
func Text(p Pointer[byte]) string { return string(p.Slice(Length(p))) }

// Length is that of a C string, or 0 unless the address is real.
func Length(p Pointer[byte]) (length int64) {
	for p.IsReal() && *(*byte)(unsafe.Add(unsafe.Pointer(p.Get()), length)) != 0 {
		length++
	}
	return length
}
