package matrix

import (
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/work"
)

// Visit takes the stored entries of a column or a row, by ascending index. They last until it returns.
type Visit func(worker, line int, indices []int32, values []float64)

// Columnar is a matrix that can list what it stores, a column at a time.
type Columnar interface {
	EachColumn(team *work.Team, visit Visit)
	// Bytes is the working memory of EachColumn.
	Bytes(threads int) float64
}

// blockSize is how many entries a thread transposes at once. All together hold an eighth.
func (m Sparse[I, V]) blockSize(threads int) int { return max(1<<16, len(m.Values)/8/threads) }

// Bytes implements [Columnar].
func (m Sparse[I, V]) Bytes(threads int) float64 {
	transposing := 12 * float64(m.blockSize(threads))
	if m.ByColumn {
		transposing = 0
	}
	return float64(threads) * (transposing + 40*float64(m.Rows) + 24*float64(m.Columns))
}

// EachColumn calls visit once for each column, from several goroutines. It follows [CheckIndices].
func (m Sparse[I, V]) EachColumn(team *work.Team, visit Visit) {
	if !m.ByColumn {
		m.transposeBlocks(team, visit)
		return
	}
	rows, values := make([][]int32, team.Threads()), make([][]float64, team.Threads())
	team.Each(m.Columns, func(worker, j int) {
		indices, stored := m.Indices[m.Starts[j]:m.Starts[j+1]], m.Values[m.Starts[j]:m.Starts[j+1]]
		rows[worker] = slices.Grow(rows[worker][:0], len(indices))
		values[worker] = slices.Grow(values[worker][:0], len(indices))
		r, v := rows[worker][:len(indices)], values[worker][:len(indices)]
		for t, i := range indices {
			r[t], v[t] = int32(i), float64(stored[t])
		}
		sortEntries(r, v)
		r, v = addRepeats(r, v)
		visit(worker, j, r, v)
	})
}

func addRepeats(rows []int32, values []float64) ([]int32, []float64) {
	kept := 0
	for t, row := range rows {
		if kept > 0 && rows[kept-1] == row {
			values[kept-1] += values[t]
		} else {
			rows[kept], values[kept] = row, values[t]
			kept++
		}
	}
	return rows[:kept], values[:kept]
}

// columnStarts returns where each column would start if the matrix were stored by column.
func (m Sparse[I, V]) columnStarts(team *work.Team) []int {
	starts := make([]int, m.Columns+1)
	for i := range m.Rows {
		team.Poll()
		for _, j := range m.Indices[m.Starts[i]:m.Starts[i+1]] {
			starts[j+1]++
		}
	}
	for j := range m.Columns {
		starts[j+1] += starts[j]
	}
	return starts
}

// transposeBlocks gathers a few columns at a time, so that the matrix is never copied whole.
func (m Sparse[I, V]) transposeBlocks(team *work.Team, visit Visit) {
	starts, sorted := m.columnStarts(team), m.isSorted.Load()
	edges := []int{0}
	for j := 1; j <= m.Columns; j++ {
		if j == m.Columns || starts[j+1]-starts[edges[len(edges)-1]] > m.blockSize(team.Threads()) {
			edges = append(edges, j)
		}
	}
	team.Each(len(edges)-1, func(worker, block int) {
		team.Scope(func(team *work.Team) {
			first, end := edges[block], edges[block+1]
			size, next := starts[end]-starts[first], slices.Clone(starts[first:end])
			rows, values := work.Alloc[int32](team, size), work.Alloc[float64](team, size)
			for i := range m.Rows {
				team.Poll()
				indices, stored := m.Indices[m.Starts[i]:m.Starts[i+1]], m.Values[m.Starts[i]:]
				if sorted {
					from, _ := slices.BinarySearch(indices, I(first))
					indices, stored = indices[from:], stored[from:]
				}
				for t, j := range indices {
					if k := int(j) - first; uint(k) < uint(len(next)) {
						at := next[k] - starts[first]
						rows[at], values[at] = int32(i), float64(stored[t])
						next[k]++
					} else if sorted {
						break
					}
				}
			}
			for j := first; j < end; j++ {
				team.Poll()
				from, to := starts[j]-starts[first], starts[j+1]-starts[first]
				r, v := addRepeats(rows[from:to], values[from:to])
				visit(worker, j, r, v)
			}
		})
	})
}

// ByColumns returns x itself if it is [Columnar], and otherwise lists all its entries.
func ByColumns(x Source) Columnar {
	if columnar, is := x.(Columnar); is {
		return columnar
	}
	return denseColumns{x}
}

type denseColumns struct{ Source }

const stripColumns, stripRows = 8, 1024

func (x denseColumns) Bytes(threads int) float64 {
	n, _ := x.Dims()
	return float64(n) * float64(4+8*stripColumns*threads)
}

func (x denseColumns) EachColumn(team *work.Team, visit Visit) {
	n, d := x.Dims()
	rows, each := labeling.Range(n), stripColumns*(n+stripRows)
	buffers := work.Alloc[float64](team, team.Threads()*each)
	team.Each((d+stripColumns-1)/stripColumns, func(worker, strip int) {
		columns, tile := buffers[worker*each:], buffers[worker*each+stripColumns*n:]
		width := min(stripColumns, d-strip*stripColumns)
		for first := 0; first < n; first += stripRows {
			team.Poll()
			height := min(stripRows, n-first)
			x.ReadTile(tile, width, first, strip*stripColumns, height, width)
			for j := range width {
				for i := range height {
					columns[j*n+first+i] = tile[i*width+j]
				}
			}
		}
		for j := range width {
			team.Poll()
			visit(worker, strip*stripColumns+j, rows, columns[j*n:][:n])
		}
	})
}
