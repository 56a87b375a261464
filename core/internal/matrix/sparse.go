package matrix

import (
	"slices"
	"sync/atomic"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
)

// Index is a type of offsets and indices.
type Index interface{ int32 | int64 }

// Number is a type of stored values.
type Number interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float32 | float64
}

// Sparse stores line k, a row or with ByColumn a column, at Starts[k] to Starts[k+1] of
// Indices and Values. The indices of a line may be in any order, and repeated ones add up.
type Sparse[I Index, V Number] struct {
	Rows, Columns   int
	ByColumn        bool
	Starts, Indices []I
	Values          []V

	isSorted *atomic.Bool // as [CheckIndices] last found every line
}

// NewSparse returns a matrix, and an error unless every line lies within the arrays.
func NewSparse[I Index, V Number](n, d int, byColumn bool, starts, indices []I, values []V) (Sparse[I, V], error) {
	m := Sparse[I, V]{n, d, byColumn, starts, indices, values, new(atomic.Bool)}
	count, _ := m.lines()
	isValid := count >= 0 && len(starts) == count+1 && starts[0] >= 0 && slices.IsSorted(starts) &&
		int(starts[count]) <= min(len(indices), len(values))
	if !isValid {
		return m, fault.New(fault.Value,
			"X is not a valid sparse matrix: its offsets must ascend, and stay within its stored values")
	}
	return m, nil
}

// Dims returns the shape.
func (m Sparse[I, V]) Dims() (rows, columns int) { return m.Rows, m.Columns }

func (m Sparse[I, V]) lines() (count, length int) {
	if m.ByColumn {
		return m.Columns, m.Rows
	}
	return m.Rows, m.Columns
}

func (m Sparse[I, V]) check(team *work.Team) {
	count, length := m.lines()
	var isUnsorted atomic.Bool
	team.Each(count, func(_, k int) {
		previous, inOrder := I(0), true
		for _, index := range m.Indices[m.Starts[k]:m.Starts[k+1]] {
			if index < previous || int(index) >= length {
				inOrder = false
				if index < 0 || int(index) >= length {
					work.Abort(fault.Invalid("X is not a valid sparse matrix: it is %d by %d, but stores the index %d",
						m.Rows, m.Columns, index))
				}
			}
			previous = index
		}
		if !inOrder {
			isUnsorted.Store(true)
		}
	})
	m.isSorted.Store(!isUnsorted.Load())
}

// ReadTile stores entry (row+i, column+j) at dst[i*stride+j]. It leaves invalid indices to [CheckIndices].
func (m Sparse[I, V]) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	for i := range rows {
		clear(dst[i*stride:][:columns])
	}
	isSorted := m.isSorted.Load()
	firstLine, lines, first, count, lineStep, step := row, rows, column, columns, stride, 1
	if m.ByColumn {
		firstLine, lines, first, count, lineStep, step = column, columns, row, rows, 1, stride
	}
	for k := range lines {
		from, to := int(m.Starts[firstLine+k]), int(m.Starts[firstLine+k+1])
		if isSorted {
			skipped, _ := slices.BinarySearch(m.Indices[from:to], I(first))
			from += skipped
		}
		for at := from; at < to; at++ {
			switch place := int(m.Indices[at]) - first; {
			case place >= 0 && place < count:
				dst[k*lineStep+place*step] += float64(m.Values[at])
			case isSorted:
				to = at
			}
		}
	}
}
