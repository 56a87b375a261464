package classify

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// cholesky holds L, where LL' is a matrix plus a penalty on its diagonal.
type cholesky struct {
	lower   linalg.Dense[float64]
	inverse linalg.Dense[float64] // of L', so upper triangular
	penalty float64
}

func newCholesky(team *work.Team, size int) *cholesky {
	return &cholesky{
		lower: linalg.NewDense[float64](team, size, size), inverse: linalg.NewDense[float64](team, size, size),
	}
}

// factorise reads the lower triangle of a, which is positive semidefinite but for rounding.
func (c *cholesky) factorise(team *work.Team, a *linalg.Dense[float64], penalty float64) {
	c.penalty = penalty
	clear(c.lower.Data)
	clear(c.inverse.Data)
	// Entries not yet found are zero, so each product may run on to a whole group.
	for i := range a.N {
		team.Poll()
		row, given := c.lower.Row(i), a.Row(i)
		for j := range i {
			other := c.lower.Row(j)[:kernel.Pad(j+1)]
			row[j] = (given[j] - kernel.Dot(other, row[:len(other)])) / other[j]
		}
		row[i] = math.Sqrt(max(penalty, given[i]+penalty-kernel.Dot(row, row)))
	}
	team.Each(a.N, func(_, j int) {
		column, from := c.inverse.Row(j), j&^(kernel.Group-1)
		column[j] = 1 / c.lower.Row(j)[j]
		for i := j + 1; i < a.N; i++ {
			row, end := c.lower.Row(i), kernel.Pad(i)
			column[i] = -kernel.Dot(row[from:end], column[from:end]) / row[i]
		}
	})
}

// solve returns the inverse of LL' times a padded vector.
func (c *cholesky) solve(b []float64) []float64 {
	half, x := make([]float64, len(b)), make([]float64, len(b))
	kernel.AddRows(half, c.inverse.Block, b)
	kernel.RowDots(x, c.inverse.Block, half)
	return x
}

// medianPivot is the size of the matrix's ordinary eigenvalues, whatever its few largest.
func (c *cholesky) medianPivot() float64 {
	pivots := make([]float64, c.lower.N)
	for j := range pivots {
		pivots[j] = c.lower.Row(j)[j] * c.lower.Row(j)[j]
	}
	slices.Sort(pivots)
	return pivots[len(pivots)/2]
}
