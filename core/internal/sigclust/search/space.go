package search

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Space gives inner products between rows and a running sum of rows, which is
// all that the search needs to know of the data.
type Space interface {
	// Clear sets the sum to zero.
	Clear()
	// Add adds weight times row i to the sum.
	Add(i int, weight float64)
	// Dot returns row i times the sum.
	Dot(i int) float64
	// Dots sets out[i] to Dot(i), or close to it, for every row.
	Dots(out []float64)
	// PrefixDots takes the rows in order, setting out[t] to Dot and then adding the row.
	PrefixDots(out []float64, order []int32)
}

// rowSpace keeps the sum itself: Dot and Add cost one row.
type rowSpace[T kernel.Float] struct {
	team          *work.Team
	rows          *linalg.Dense[T]
	sum           []float64
	rounded, dots []T
}

// NewRowSpace returns the space of the given rows.
func NewRowSpace[T kernel.Float](team *work.Team, rows *linalg.Dense[T]) Space {
	return &rowSpace[T]{team, rows, make([]float64, rows.Columns), make([]T, rows.Columns), make([]T, rows.BandRows())}
}

func (s *rowSpace[T]) row(i int) []T             { return s.rows.Data[i*s.rows.Stride:][:s.rows.Width(i)] }
func (s *rowSpace[T]) Clear()                    { clear(s.sum) }
func (s *rowSpace[T]) Add(i int, weight float64) { kernel.Axpy(s.sum, weight, s.row(i)) }
func (s *rowSpace[T]) Dot(i int) float64         { return kernel.Dot(s.sum, s.row(i)) }

func (s *rowSpace[T]) round() {
	rounded := s.rounded[:len(s.sum)]
	for j, x := range s.sum {
		rounded[j] = T(x)
	}
}

func (s *rowSpace[T]) Dots(out []float64) {
	s.round()
	for first := 0; first < len(out); first += len(s.dots) {
		s.team.Poll()
		kernel.RowDots(s.dots, s.rows.Band(first, len(s.dots)), s.rounded)
		band := out[first:min(len(out), first+len(s.dots))]
		for i, dot := range s.dots[:len(band)] {
			band[i] = float64(dot)
		}
	}
}

func (s *rowSpace[T]) PrefixDots(out []float64, order []int32) {
	chunk := 64 * len(s.dots)
	for first := 0; first < len(order); first += chunk {
		s.team.Poll()
		kernel.PrefixDots(out[first:], s.sum, s.rows.Block, s.rows.Lead, order[first:min(len(order), first+chunk)])
	}
}

// gramSpace keeps every row's product with the sum: Dot is free and Add costs n.
type gramSpace[T kernel.Float] struct {
	gram *linalg.Dense[T]
	dots []float64
}

// NewGramSpace returns the space of rows with the given inner products.
func NewGramSpace[T kernel.Float](gram *linalg.Dense[T]) Space {
	return &gramSpace[T]{gram, make([]float64, gram.Columns)}
}

func (s *gramSpace[T]) Clear()                    { clear(s.dots) }
func (s *gramSpace[T]) Add(i int, weight float64) { kernel.Axpy(s.dots, weight, s.gram.Row(i)) }
func (s *gramSpace[T]) Dot(i int) float64         { return s.dots[i] }
func (s *gramSpace[T]) Dots(out []float64)        { copy(out, s.dots) }

func (s *gramSpace[T]) PrefixDots(out []float64, order []int32) {
	for t, i := range order {
		out[t] = s.dots[i]
		s.Add(int(i), 1)
	}
}
