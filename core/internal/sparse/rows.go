package sparse

import (
	"cmp"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// compressed is a [Matrix] of any types.
type compressed interface {
	check(team *work.Team)
	count() int
	isByColumn() bool
	// transposed has this matrix's rows as its columns.
	transposed() Columnar
}

func (m Matrix[I, V]) count() int { return int(m.Starts[len(m.Starts)-1] - m.Starts[0]) }

func (m Matrix[I, V]) isByColumn() bool { return m.ByColumn }

func (m Matrix[I, V]) transposed() Columnar {
	m.Rows, m.Columns, m.ByColumn = m.Columns, m.Rows, !m.ByColumn
	return m
}

// within returns the sparse matrix of which x is some rows and columns, or nil.
func within(x reduce.Source) compressed {
	switch x := x.(type) {
	case compressed:
		return x
	case reduce.Subset:
		return within(x.Source)
	case reduce.Columns:
		return within(x.Source)
	}
	return nil
}

// Is says whether x is a sparse matrix, or some of the rows and columns of one.
func Is(x reduce.Source) bool { return within(x) != nil }

// Count is at least the number of entries of x that are not zero.
func Count(x reduce.Source) float64 {
	n, d := x.Dims()
	if m := within(x); m != nil {
		return min(float64(m.count()), float64(n)*float64(d))
	}
	return float64(n) * float64(d)
}

// Check ends the call if x is sparse and stores an index that lies outside it.
func Check(team *work.Team, x reduce.Source) {
	if m := within(x); m != nil {
		m.check(team)
	}
}

// RowBytes is the working memory of [EachRow].
func RowBytes(x reduce.Source, threads int) float64 {
	if m := within(x); m != nil {
		return m.transposed().Bytes(threads)
	}
	_, d := x.Dims()
	return float64(threads) * float64(d) * (8*float64(rowsAtOnce(d)) + 12)
}

// EachRow calls visit once for each row of any source, from several goroutines, with its entries
// that are not zero. They come by ascending column, and visit may change them. X repeats no row.
func EachRow(team *work.Team, x reduce.Source, visit Visit) {
	if !Is(x) {
		eachDenseRow(team, x, visit)
		return
	}
	switch x := x.(type) {
	case compressed:
		x.transposed().EachColumn(team, func(worker, i int, columns []int32, values []float64) {
			columns, values = withoutZeros(columns, values)
			visit(worker, i, columns, values)
		})
	case reduce.Subset:
		n, _ := x.Source.Dims()
		places := labeling.Places(x.Rows, n)
		EachRow(team, x.Source, func(worker, i int, columns []int32, values []float64) {
			if places[i] >= 0 {
				visit(worker, int(places[i]), columns, values)
			}
		})
	case reduce.Columns:
		_, d := x.Source.Dims()
		places := labeling.Places(x.Chosen, d)
		EachRow(team, x.Source, func(worker, i int, columns []int32, values []float64) {
			for t, j := range columns {
				columns[t] = places[j]
				if places[j] < 0 {
					values[t] = 0
				}
			}
			columns, values = withoutZeros(columns, values)
			sortEntries(columns, values)
			visit(worker, i, columns, values)
		})
	}
}

func withoutZeros(indices []int32, values []float64) ([]int32, []float64) {
	kept := 0
	for t, value := range values {
		if value != 0 {
			indices[kept], values[kept] = indices[t], value
			kept++
		}
	}
	return indices[:kept], values[:kept]
}

// sortEntries keeps those with one index in their order.
func sortEntries(indices []int32, values []float64) {
	if slices.IsSorted(indices) {
		return
	}
	order := labeling.Count(len(indices))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(indices[a], indices[b]) })
	copy(values, labeling.Pick(values, order))
	copy(indices, labeling.Pick(indices, order))
}

// rowsAtOnce is enough to use whole cache lines of a matrix that is stored by column.
func rowsAtOnce(d int) int { return max(1, min(16, 1<<19/d)) }

func eachDenseRow(team *work.Team, x reduce.Source, visit Visit) {
	n, d := x.Dims()
	step, all := rowsAtOnce(d), labeling.Count(d)
	team.Scope(func(team *work.Team) {
		tiles := work.Alloc[float64](team, team.Threads()*step*d)
		lists := work.Alloc[int32](team, team.Threads()*d)
		team.Each((n+step-1)/step, func(worker, k int) {
			tile, list, rows := tiles[worker*step*d:], lists[worker*d:][:d], min(step, n-k*step)
			x.ReadTile(tile, d, k*step, 0, rows, d)
			for i := range rows {
				copy(list, all)
				columns, values := withoutZeros(list, tile[i*d:][:d])
				visit(worker, k*step+i, columns, values)
			}
		})
	})
}

// ByRows returns a copy of any source as sparse rows, on Go's heap.
func ByRows(team *work.Team, x reduce.Source) Matrix[int64, float64] {
	n, d := x.Dims()
	starts := make([]int64, n+1)
	EachRow(team, x, func(_, i int, columns []int32, _ []float64) { starts[i+1] = int64(len(columns)) })
	for i := range n {
		starts[i+1] += starts[i]
	}
	team.Reserve(16 * float64(starts[n]))
	m, err := New(n, d, false, starts, make([]int64, starts[n]), make([]float64, starts[n]))
	work.Must(err)
	EachRow(team, x, func(_, i int, columns []int32, values []float64) {
		for t, j := range columns {
			m.Indices[starts[i]+int64(t)] = int64(j)
		}
		copy(m.Values[starts[i]:], values)
	})
	m.isSorted.Store(true)
	return m
}

// IsByColumn says whether x is sparse, and stored so that its rows are slow to read one by one.
func IsByColumn(x reduce.Source) bool { return Is(x) && within(x).isByColumn() }

// Dense returns a copy of x with its zeros written out. It is valid within the team's scope.
func Dense(team *work.Team, x reduce.Source) reduce.Source {
	n, d := x.Dims()
	dense := linalg.NewDense[float64](team, n, d)
	EachRow(team, x, func(_, i int, columns []int32, values []float64) {
		row := dense.Row(i)
		for t, j := range columns {
			row[j] = values[t]
		}
	})
	return &dense
}
