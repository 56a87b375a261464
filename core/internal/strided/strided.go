// Package strided reads dense matrices in place, in either precision.
package strided

import "gowci/core/internal/fault"

// Matrix has entry (i, j) at Data[Offset+i*RowStride+j*ColumnStride].
type Matrix[T float32 | float64] struct {
	Data                            []T
	Rows, Columns                   int
	Offset, RowStride, ColumnStride int
}

func widen[T float32 | float64](dst []float64, values []T) {
	if same, isDouble := any(&values).(*[]float64); isDouble {
		copy(dst, *same)
		return
	}
	dst = dst[:len(values)]
	for j, value := range values {
		dst[j] = float64(value)
	}
}

// ReadTile stores entry (row+i, column+j) at dst[i*stride+j].
func (m Matrix[T]) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	corner := m.Offset + row*m.RowStride + column*m.ColumnStride
	if m.ColumnStride == 1 {
		for i := range rows {
			widen(dst[i*stride:][:columns], m.Data[corner+i*m.RowStride:][:columns])
		}
		return
	}
	// A few columns at a time, so that reads and writes both use whole cache lines.
	const band = 8
	for first := 0; first < columns; first += band {
		for i := range rows {
			at := corner + i*m.RowStride + first*m.ColumnStride
			out := dst[i*stride+first:][:min(band, columns-first)]
			for j := range out {
				out[j] = float64(m.Data[at])
				at += m.ColumnStride
			}
		}
	}
}

// CheckBounds fails if an entry would lie outside Data.
func (m Matrix[T]) CheckBounds() error {
	down := float64(m.Rows-1) * float64(m.RowStride)
	across := float64(m.Columns-1) * float64(m.ColumnStride)
	lowest := float64(m.Offset) + min(down, 0) + min(across, 0)
	highest := float64(m.Offset) + max(down, 0) + max(across, 0)
	if lowest < 0 || highest >= float64(len(m.Data)) {
		return fault.New(fault.Value, "X is %d by %d with strides %d and %d, which reaches outside its %d values",
			m.Rows, m.Columns, m.RowStride, m.ColumnStride, len(m.Data))
	}
	return nil
}
