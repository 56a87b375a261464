// Package bindings presents foreign memory, strided buffers and Arrow arrays, as
// a [core.Matrix] without copying it.
package bindings

import (
	"fmt"
	"math"
	"unsafe"

	"gowci/core"
)

// UsageError is a breach of an interface's rules by the calling program.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// Misuse formats a [UsageError].
func Misuse(format string, args ...any) error { return UsageError(fmt.Sprintf(format, args...)) }

// TypeError is data of a type that cannot be read.
type TypeError string

func (e TypeError) Error() string { return string(e) }

func badValue(row int, format string, args ...any) error {
	return &core.Error{Kind: core.ErrorValue, Row: row, Column: -1, Text: fmt.Sprintf(format, args...)}
}

// Buffer wraps doubles whose entry (i, j) is i*rowStride + j*columnStride from corner.
func Buffer(corner unsafe.Pointer, rows, columns, rowStride, columnStride int) (core.Matrix, error) {
	values, offset, err := reach[float64](corner, rows, columns, rowStride, columnStride)
	if err != nil {
		return nil, err
	}
	return core.Strided{
		Data: values, Rows: rows, Columns: columns, Offset: offset, RowStride: rowStride, ColumnStride: columnStride,
	}, nil
}

// Buffer32 is [Buffer] for floats.
func Buffer32(corner unsafe.Pointer, rows, columns, rowStride, columnStride int) (core.Matrix, error) {
	values, offset, err := reach[float32](corner, rows, columns, rowStride, columnStride)
	if err != nil {
		return nil, err
	}
	return core.Strided32{
		Data: values, Rows: rows, Columns: columns, Offset: offset, RowStride: rowStride, ColumnStride: columnStride,
	}, nil
}

// reach returns all the memory that a buffer spans, and the corner's place in it.
func reach[T float32 | float64](corner unsafe.Pointer, rows, columns, rowStride, columnStride int) ([]T, int, error) {
	const firstPage, maxSpan = 4096, 1 << 47
	width := unsafe.Sizeof(T(0))
	switch {
	case rows < 0 || columns < 0:
		return nil, 0, Misuse("the buffer's shape is negative: %d by %d", rows, columns)
	case rows == 0 || columns == 0:
		return nil, 0, nil
	case corner == nil:
		return nil, 0, Misuse("values is a null pointer")
	case uintptr(corner)%width != 0:
		return nil, 0, Misuse("values is not aligned for its type")
	}
	// Floats cannot overflow, and are exact over any span that passes.
	down, across := float64(rows-1)*float64(rowStride), float64(columns-1)*float64(columnStride)
	before, span := -min(down, 0)-min(across, 0), math.Abs(down)+math.Abs(across)+1
	if span*float64(width) > maxSpan || float64(uintptr(corner))-before*float64(width) < firstPage {
		return nil, 0, Misuse("strides of %d and %d take a %d by %d buffer outside the address space",
			rowStride, columnStride, rows, columns)
	}
	return unsafe.Slice((*T)(unsafe.Add(corner, -int(before)*int(width))), int(span)), int(before), nil
}
