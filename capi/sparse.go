package main

// #include "gowci.h"
import "C"

import (
	"errors"
	"math"
	"unsafe"

	"gowci/bindings"
	"gowci/core"
)

//export goDataFromSparse
func goDataFromSparse(given *C.gowci_sparse, out *handle, report *cError) status {
	return guard(report, func() error {
		s, err := read(given, "matrix", C.gowci_sparse{})
		if err = errors.Join(err, required(out, "out")); err != nil {
			return err
		}
		var matrix core.Matrix
		switch s.index_type {
		case C.GOWCI_INT32:
			matrix, err = sparseOf[int32](s)
		case C.GOWCI_INT64:
			matrix, err = sparseOf[int64](s)
		default:
			err = bindings.Misuse("matrix.index_type must be GOWCI_INT32 or GOWCI_INT64, got %d", s.index_type)
		}
		if err == nil {
			*out = addData(matrix, nil)
		}
		return err
	})
}

func sparseOf[I core.SparseIndex](s *C.gowci_sparse) (core.Matrix, error) {
	wrappers := map[cInt32]func(*C.gowci_sparse) (core.Matrix, error){
		C.GOWCI_INT8: wrapSparse[I, int8], C.GOWCI_INT16: wrapSparse[I, int16], C.GOWCI_INT32: wrapSparse[I, int32],
		C.GOWCI_INT64: wrapSparse[I, int64],
		C.GOWCI_UINT8: wrapSparse[I, uint8], C.GOWCI_UINT16: wrapSparse[I, uint16],
		C.GOWCI_UINT32: wrapSparse[I, uint32], C.GOWCI_UINT64: wrapSparse[I, uint64],
		C.GOWCI_FLOAT32: wrapSparse[I, float32], C.GOWCI_FLOAT64: wrapSparse[I, float64],
	}
	if wrap, known := wrappers[s.value_type]; known {
		return wrap(s)
	}
	return nil, bindings.Misuse("matrix.value_type cannot be %d", s.value_type)
}

func wrapSparse[I core.SparseIndex, V core.SparseValue](s *C.gowci_sparse) (core.Matrix, error) {
	lines, wrap := s.n_rows, core.SparseRows[I, V]
	if s.by_column != 0 {
		lines, wrap = s.n_columns, core.SparseColumns[I, V]
	}
	if min(s.n_rows, s.n_columns) < 0 || max(s.n_rows, s.n_columns) > math.MaxInt32 {
		return nil, bindings.Misuse("a sparse matrix cannot be %d by %d", s.n_rows, s.n_columns)
	}
	starts, badStarts := aligned[I](addressIn(&s.starts), lines+1, "matrix.starts")
	indices, badIndices := aligned[I](addressIn(&s.indices), s.n_stored, "matrix.indices")
	values, badValues := aligned[V](addressIn(&s.values), s.n_stored, "matrix.values")
	if err := errors.Join(badStarts, badIndices, badValues); err != nil {
		return nil, err
	}
	return wrap(int(s.n_rows), int(s.n_columns), starts, indices, values)
}

func aligned[T any](at address, count cInt, name string) ([]T, error) {
	if count > 0 && uintptr(at)%unsafe.Alignof(*new(T)) != 0 {
		return nil, bindings.Misuse("%s is not aligned for its type", name)
	}
	return view[T](at, count, mostStored, name)
}
