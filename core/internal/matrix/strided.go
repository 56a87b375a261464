package matrix

import "gowci/core/internal/fault"

// Strided has entry (i, j) at Data[Offset+i*RowStride+j*ColumnStride].
type Strided[T float32 | float64] struct {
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
func (m Strided[T]) ReadTile(dst []float64, stride, row, column, rows, columns int) {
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
func (m Strided[T]) CheckBounds() error {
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

// RowMajor wraps values that hold one row after another.
func RowMajor(values []float64, columns int) Strided[float64] {
	rows := len(values) / columns
	return Strided[float64]{Data: values, Rows: rows, Columns: columns, RowStride: columns, ColumnStride: 1}
}

// Dims implements [Source].
func (m Strided[T]) Dims() (rows, columns int) { return m.Rows, m.Columns }
