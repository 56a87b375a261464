// Package order sorts rows by their values. Work that follows that order gives the same result
// however the caller's rows were shuffled.
package order

import (
	"cmp"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// Order sorts the rows as a dictionary sorts words.
type Order struct {
	Rows    []int32
	Repeats []bool // whether the row at each place equals the one before it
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

// Of sorts rows whose values are finite.
func Of(team *work.Team, x matrix.Source) Order {
	n, _ := x.Dims()
	o := Order{labeling.Range(n), make([]bool, n)}
	team.Scope(func(team *work.Team) {
		halves := work.Alloc[float64](team, n) // of the first column, so that its range cannot overflow
		x.ReadTile(halves, 1, 0, 0, n, 1)
		linalg.Scale(halves, 0.5)
		NewSorter(team, n).Sort(o.Rows, halves)
		for from, to := range Runs(n, func(a, b int) bool { return halves[o.Rows[a]] == halves[o.Rows[b]] }) {
			o.settle(team, x, from, to, 0)
		}
	})
	return o
}

// settle sorts some places whose rows agree before the given column.
func (o Order) settle(team *work.Team, x matrix.Source, from, to, column int) {
	const entriesAtOnce = 1 << 20
	team.Poll()
	_, d := x.Dims()
	if column == d {
		for place := from + 1; place < to; place++ {
			o.Repeats[place] = true
		}
		return
	}
	rows := o.Rows[from:to]
	width := min(d-column, max(8, column), max(1, entriesAtOnce/len(rows)))
	values := make([]float64, len(rows)*width)
	matrix.Subset{Source: x, Rows: rows}.ReadTile(values, width, 0, column, len(rows), width)
	compare := func(a, b int32) int {
		return slices.Compare(values[int(a)*width:][:width], values[int(b)*width:][:width])
	}
	sorted := labeling.Range(len(rows))
	slices.SortStableFunc(sorted, compare)
	copy(rows, labeling.Pick(rows, sorted))
	for start, end := range Runs(len(rows), func(a, b int) bool { return compare(sorted[a], sorted[b]) == 0 }) {
		o.settle(team, x, from+start, from+end, column+width)
	}
}

// By returns the order with equal rows sorted by their labels.
func (o Order) By(labels []int32) Order {
	o.Rows = slices.Clone(o.Rows)
	for from, to := range o.EqualRows() {
		slices.SortStableFunc(o.Rows[from:to], func(a, b int32) int { return cmp.Compare(labels[a], labels[b]) })
	}
	return o
}

// Within is [Order.By] for batches. Rows of different batches no longer count as equal.
func (o Order) Within(batches []int32) Order {
	within := Order{o.By(batches).Rows, make([]bool, len(o.Rows))}
	for place, isRepeat := range o.Repeats {
		within.Repeats[place] = isRepeat && batches[within.Rows[place]] == batches[within.Rows[place-1]]
	}
	return within
}
