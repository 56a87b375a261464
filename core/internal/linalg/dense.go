// Package linalg is the linear algebra that gonum's is too slow for, or that
// must stop when a call is cancelled.
package linalg

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// Dense is an N by D matrix inside a zero-padded block.
type Dense[T kernel.Float] struct {
	kernel.Block[T]
	N, D int
	// Lead is where a lower triangle starts: row i is zero from column
	// Lead+Pad(i+1) on. A full matrix has Lead equal to Columns.
	Lead int
}

// Stride returns the distance between rows of the given width. It avoids large
// powers of two, which would put a whole column into one cache set.
func Stride(columns int) int {
	stride := kernel.Pad(columns)
	if stride%128 == 0 {
		stride += kernel.NormalBatch
	}
	return stride
}

// NewDense returns a zero matrix that lives as long as the team's scope.
func NewDense[T kernel.Float](team *work.Team, n, d int) Dense[T] {
	rows, columns, stride := kernel.Pad(n), kernel.Pad(d), Stride(d)
	block := kernel.Block[T]{Data: work.Alloc[T](team, rows*stride), Stride: stride, Rows: rows, Columns: columns}
	return Dense[T]{Block: block, N: n, D: d, Lead: columns}
}

// Width is how many columns of row i may be non-zero, padded.
func (a *Dense[T]) Width(i int) int { return min(a.Columns, a.Lead+kernel.Pad(i+1)) }

// BandRows is a number of rows that stays in the first-level cache.
func (a *Dense[T]) BandRows() int { return max(kernel.Group, (4096/a.Columns)&^(kernel.Group-1)) }

// Band returns up to count rows from first on, without their zero columns.
func (a *Dense[T]) Band(first, count int) kernel.Block[T] {
	count = min(count, a.Rows-first)
	return a.Part(first, 0, count, a.Width(first+count-1))
}

// Dims returns the shape without padding.
func (a *Dense[T]) Dims() (rows, columns int) { return a.N, a.D }

// ReadTile copies entry (row+i, column+j) to dst[i*stride+j].
func (a *Dense[T]) ReadTile(dst []T, stride, row, column, rows, columns int) {
	for i := range rows {
		copy(dst[i*stride:][:columns], a.Row(row + i)[column:])
	}
}

// Mirror copies the lower triangle of a square matrix into the upper.
func (a *Dense[T]) Mirror(team *work.Team) {
	for first := 0; first < a.Rows; first += kernel.Group {
		team.Poll()
		band := a.Data[first*a.Stride:]
		for j := range first {
			out := a.Data[j*a.Stride+first:][:kernel.Group]
			for i := range out {
				out[i] = band[i*a.Stride+j]
			}
		}
	}
}

// Scale multiplies v by factor.
func Scale[T kernel.Float](v []T, factor T) {
	for i := range v {
		v[i] *= factor
	}
}

// Inner returns the inner product of short or unpadded vectors.
func Inner[T kernel.Float](a, b []T) (sum float64) {
	for i, x := range a {
		sum += float64(x) * float64(b[i])
	}
	return sum
}

// Dots sets each of the padded rows' products with a padded vector.
func (a *Dense[T]) Dots(team *work.Team, dst, v []T) {
	for first := 0; first < a.Rows; first += a.BandRows() {
		team.Poll()
		kernel.RowDots(dst[first:], a.Band(first, a.BandRows()), v)
	}
}

// SquaredNorms returns those of the rows. They live as long as the team's scope.
func SquaredNorms(team *work.Team, a *Dense[float64]) []float64 {
	squares := work.Alloc[float64](team, max(a.N, a.Rows))
	for first := 0; first < a.Rows && a.D > 0; first += a.BandRows() {
		team.Poll()
		kernel.RowNorms(squares[first:], a.Band(first, a.BandRows()))
	}
	return squares[:a.N]
}

// Dot is faster than [Inner] on long vectors, and also takes them unpadded.
func Dot(a, b []float64) (sum float64) {
	whole := len(a) &^ (kernel.Group - 1)
	if whole > 0 {
		sum = kernel.Dot(a[:whole], b[:whole])
	}
	for j := whole; j < len(a); j++ {
		sum += a[j] * b[j]
	}
	return sum
}
