// Package order sorts rows by their values. Work that follows that order gives the same result
// however the caller's rows were shuffled.
package order

import (
	"cmp"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/search"
	"gowci/core/internal/work"
)

// Order sorts the rows as a dictionary sorts words, and equal ones by batch.
type Order struct {
	Rows    []int32
	Repeats []bool // whether the row at each place equals the one before it, batch and all
}

// Of sorts rows whose values are finite.
func Of(team *work.Team, x reduce.Source, batches []int32) Order {
	n, _ := x.Dims()
	o := Order{labeling.Count(n), make([]bool, n)}
	team.Scope(func(team *work.Team) {
		halves := work.Alloc[float64](team, n) // of the first column, so that its range cannot overflow
		x.ReadTile(halves, 1, 0, 0, n, 1)
		for i := range halves {
			halves[i] /= 2
		}
		search.NewSorter(team, n).Sort(o.Rows, halves)
		for from, to := range Runs(n, func(a, b int) bool { return halves[o.Rows[a]] == halves[o.Rows[b]] }) {
			o.settle(team, x, batches, from, to, 0)
		}
	})
	return o
}

// settle sorts some places whose rows agree before the given column.
func (o Order) settle(team *work.Team, x reduce.Source, batches []int32, from, to, column int) {
	const entriesAtOnce = 1 << 20
	team.Poll()
	rows := o.Rows[from:to]
	_, d := x.Dims()
	if column == d {
		slices.SortStableFunc(rows, func(a, b int32) int {
			return cmp.Compare(batchOf(batches, a), batchOf(batches, b))
		})
		for t := 1; t < len(rows); t++ {
			o.Repeats[from+t] = batchOf(batches, rows[t]) == batchOf(batches, rows[t-1])
		}
		return
	}
	width := min(d-column, max(8, column), max(1, entriesAtOnce/len(rows)))
	values := make([]float64, len(rows)*width)
	reduce.Subset{Source: x, Rows: rows}.ReadTile(values, width, 0, column, len(rows), width)
	compare := func(a, b int32) int {
		return slices.Compare(values[int(a)*width:][:width], values[int(b)*width:][:width])
	}
	sorted := labeling.Count(len(rows))
	slices.SortStableFunc(sorted, compare)
	copy(rows, labeling.Pick(rows, sorted))
	for start, end := range Runs(len(rows), func(a, b int) bool { return compare(sorted[a], sorted[b]) == 0 }) {
		o.settle(team, x, batches, from+start, from+end, column+width)
	}
}

func batchOf(batches []int32, row int32) int32 {
	if batches == nil {
		return 0
	}
	return batches[row]
}

// Runs yields the ends of each stretch of two or more equal places.
func Runs(n int, equal func(a, b int) bool) func(yield func(from, to int) bool) {
	return func(yield func(from, to int) bool) {
		for from, to := 0, 1; from < n; from, to = to, to+1 {
			for to < n && equal(from, to) {
				to++
			}
			if to-from > 1 && !yield(from, to) {
				return
			}
		}
	}
}

// EqualRows yields the ends of each stretch of equal rows.
func (o Order) EqualRows() func(yield func(from, to int) bool) {
	return Runs(len(o.Rows), func(_, b int) bool { return o.Repeats[b] })
}

// By returns the order with equal rows sorted by their labels.
func (o Order) By(labels []int32) Order {
	o.Rows = slices.Clone(o.Rows)
	for from, to := range o.EqualRows() {
		slices.SortStableFunc(o.Rows[from:to], func(a, b int32) int { return cmp.Compare(labels[a], labels[b]) })
	}
	return o
}
