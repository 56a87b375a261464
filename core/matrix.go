package core

import (
	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/matrix"
)

// Matrix is data with observations in rows. A call reads it in place, a tile at
// a time and from several goroutines.
type Matrix interface {
	Dims() (rows, columns int)
	// ReadTile stores entry (row+i, column+j) at dst[i*stride+j], for i below
	// rows and j below columns.
	ReadTile(dst []float64, stride, row, column, rows, columns int)
}

// Strided is a [Matrix] whose entry (i, j) is
// Data[Offset+i*RowStride+j*ColumnStride]. Strides may be negative or zero.
type Strided struct {
	Data                            []float64
	Rows, Columns                   int
	Offset, RowStride, ColumnStride int
}

// RowMajor wraps data that holds one row after another.
func RowMajor(data []float64, rows, columns int) Strided {
	return Strided{Data: data, Rows: rows, Columns: columns, RowStride: columns, ColumnStride: 1}
}

// ColumnMajor wraps data that holds one column after another.
func ColumnMajor(data []float64, rows, columns int) Strided {
	return Strided{Data: data, Rows: rows, Columns: columns, RowStride: 1, ColumnStride: rows}
}

// Dims implements [Matrix].
func (m Strided) Dims() (rows, columns int) { return m.Rows, m.Columns }

// ReadTile implements [Matrix].
func (m Strided) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	matrix.Strided[float64](m).ReadTile(dst, stride, row, column, rows, columns)
}

// CheckBounds fails if an entry would lie outside Data. Every call checks that first.
func (m Strided) CheckBounds() error { return matrix.Strided[float64](m).CheckBounds() }

// Strided32 is [Strided] in single precision.
type Strided32 struct {
	Data                            []float32
	Rows, Columns                   int
	Offset, RowStride, ColumnStride int
}

// Dims implements [Matrix].
func (m Strided32) Dims() (rows, columns int) { return m.Rows, m.Columns }

// ReadTile implements [Matrix].
func (m Strided32) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	matrix.Strided[float32](m).ReadTile(dst, stride, row, column, rows, columns)
}

// CheckBounds is as for [Strided].
func (m Strided32) CheckBounds() error { return matrix.Strided[float32](m).CheckBounds() }

// SparseIndex is a type of a sparse matrix's offsets and indices.
type SparseIndex = matrix.Index

// SparseValue is a type of its stored values.
type SparseValue = matrix.Number

// SparseRows wraps a matrix in compressed sparse row form: row i has its columns and values at
// starts[i] to starts[i+1]. Its columns may be in any order, and repeated ones add up.
// [Markers] and [Predict] read it in place, as the valley calls do a large one. The others make a dense copy.
func SparseRows[I SparseIndex, V SparseValue](rows, columns int, starts, indices []I, values []V) (Matrix, error) {
	return matrix.NewSparse(rows, columns, false, starts, indices, values)
}

// SparseColumns is [SparseRows] for compressed sparse columns.
func SparseColumns[I SparseIndex, V SparseValue](rows, columns int, starts, indices []I, values []V) (Matrix, error) {
	return matrix.NewSparse(rows, columns, true, starts, indices, values)
}

// FromGonum wraps any gonum matrix without copying it. A [mat.Dense], a view of one
// or its transpose is read straight from its memory.
func FromGonum(m mat.Matrix) Matrix {
	if m == nil {
		return nil
	}
	switch m := m.(type) {
	case mat.RawMatrixer:
		raw := m.RawMatrix()
		return Strided{Data: raw.Data, Rows: raw.Rows, Columns: raw.Cols, RowStride: raw.Stride, ColumnStride: 1}
	case mat.Transpose:
		if s, isStrided := FromGonum(m.Matrix).(Strided); isStrided {
			s.Rows, s.Columns, s.RowStride, s.ColumnStride = s.Columns, s.Rows, s.ColumnStride, s.RowStride
			return s
		}
	}
	return byEntry{m}
}

type byEntry struct{ mat.Matrix }

func (m byEntry) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	for i := range rows {
		for j := range columns {
			dst[i*stride+j] = m.At(row+i, column+j)
		}
	}
}
