package matrix

import (
	"cmp"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// compressed is a [Sparse] of any types.
type compressed interface {
	check(team *work.Team)
	count() int
	isByColumn() bool
	// transposed has this matrix's rows as its columns.
	transposed() Columnar
}

func (m Sparse[I, V]) count() int { return int(m.Starts[len(m.Starts)-1] - m.Starts[0]) }

func (m Sparse[I, V]) isByColumn() bool { return m.ByColumn }

func (m Sparse[I, V]) transposed() Columnar {
	m.Rows, m.Columns, m.ByColumn = m.Columns, m.Rows, !m.ByColumn
	return m
}

// within returns the sparse matrix of which x is some rows and columns, or nil.
func within(x Source) compressed {
	switch x := x.(type) {
	case compressed:
		return x
	case Subset:
		return within(x.Source)
	case Columns:
		return within(x.Source)
	}
	return nil
}

// IsSparse says whether x is a sparse matrix, or some of the rows and columns of one.
func IsSparse(x Source) bool { return within(x) != nil }

// MostStored is at least the number of entries of x that are not zero.
func MostStored(x Source) float64 {
	n, d := x.Dims()
	if m := within(x); m != nil {
		return min(float64(m.count()), float64(n)*float64(d))
	}
	return float64(n) * float64(d)
}

// CheckIndices ends the call if x is sparse and stores an index that lies outside it.
func CheckIndices(team *work.Team, x Source) {
	if m := within(x); m != nil {
		m.check(team)
	}
}

// RowBytes is the working memory of [EachRow] or [EachStoredRow].
func RowBytes(x Source, threads int) float64 {
	if m := within(x); m != nil {
		return m.transposed().Bytes(threads)
	}
	_, d := x.Dims()
	return float64(threads) * float64(d) * (8*float64(rowsAtOnce(d)) + 12)
}

// rowsAtOnce fill the cache, or are enough to use whole cache lines of a matrix that is stored by column.
func rowsAtOnce(d int) int { return max(1, min(16, 1<<19/d), min(256, 1<<16/d)) }

// EachRow calls visit once for each row of any source, from several goroutines. Visit may change
// the row. X repeats no row.
func EachRow(team *work.Team, x Source, visit func(worker, i int, row []float64)) {
	n, d := x.Dims()
	team.Scope(func(team *work.Team) {
		if IsSparse(x) {
			rows := work.Alloc[float64](team, team.Threads()*d)
			EachStoredRow(team, x, func(worker, i int, columns []int32, values []float64) {
				row := rows[worker*d:][:d]
				clear(row)
				for t, j := range columns {
					row[j] = values[t]
				}
				visit(worker, i, row)
			})
			return
		}
		step := min(n, rowsAtOnce(d))
		tiles := work.Alloc[float64](team, team.Threads()*step*d)
		team.Each((n+step-1)/step, func(worker, k int) {
			tile, rows := tiles[worker*step*d:], min(step, n-k*step)
			x.ReadTile(tile, d, k*step, 0, rows, d)
			for i := range rows {
				visit(worker, k*step+i, tile[i*d:][:d])
			}
		})
	})
}

// EachStoredRow is [EachRow] for the entries that are not zero. They come by ascending column.
func EachStoredRow(team *work.Team, x Source, visit Visit) {
	if !IsSparse(x) {
		_, d := x.Dims()
		team.Scope(func(team *work.Team) {
			all, lists := labeling.Range(d), work.Alloc[int32](team, team.Threads()*d)
			EachRow(team, x, func(worker, i int, row []float64) {
				copy(lists[worker*d:], all)
				columns, values := withoutZeros(lists[worker*d:], row)
				visit(worker, i, columns, values)
			})
		})
		return
	}
	switch x := x.(type) {
	case compressed:
		x.transposed().EachColumn(team, func(worker, i int, columns []int32, values []float64) {
			columns, values = withoutZeros(columns, values)
			visit(worker, i, columns, values)
		})
	case Subset:
		n, _ := x.Source.Dims()
		places := labeling.Places(x.Rows, n)
		EachStoredRow(team, x.Source, func(worker, i int, columns []int32, values []float64) {
			if places[i] >= 0 {
				visit(worker, int(places[i]), columns, values)
			}
		})
	case Columns:
		_, d := x.Source.Dims()
		places := labeling.Places(x.Chosen, d)
		EachStoredRow(team, x.Source, func(worker, i int, columns []int32, values []float64) {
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
	order := labeling.Range(len(indices))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(indices[a], indices[b]) })
	copy(values, labeling.Pick(values, order))
	copy(indices, labeling.Pick(indices, order))
}

// ByRows returns a copy of any source as sparse rows, on Go's heap.
func ByRows(team *work.Team, x Source) Sparse[int64, float64] {
	n, d := x.Dims()
	starts := make([]int64, n+1)
	EachStoredRow(team, x, func(_, i int, columns []int32, _ []float64) { starts[i+1] = int64(len(columns)) })
	for i := range n {
		starts[i+1] += starts[i]
	}
	team.Reserve(16 * float64(starts[n]))
	m, err := NewSparse(n, d, false, starts, make([]int64, starts[n]), make([]float64, starts[n]))
	work.Must(err)
	EachStoredRow(team, x, func(_, i int, columns []int32, values []float64) {
		for t, j := range columns {
			m.Indices[starts[i]+int64(t)] = int64(j)
		}
		copy(m.Values[starts[i]:], values)
	})
	m.isSorted.Store(true)
	return m
}

// IsByColumn says whether x is sparse, and stored so that its rows are slow to read one by one.
func IsByColumn(x Source) bool { return IsSparse(x) && within(x).isByColumn() }

// Densify returns a copy of x with its zeros written out. It is valid within the team's scope.
func Densify(team *work.Team, x Source) Source {
	n, d := x.Dims()
	dense := linalg.NewDense[float64](team, n, d)
	EachStoredRow(team, x, func(_, i int, columns []int32, values []float64) {
		row := dense.Row(i)
		for t, j := range columns {
			row[j] = values[t]
		}
	})
	return &dense
}
