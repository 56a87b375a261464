package truncated

import (
	"cmp"
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/work"
)

// rankRows goes by the digests where rounding has made rows equal, so that those do not count as copies.
func (w *whole) rankRows(team *work.Team, digests []uint64) {
	n := len(digests)
	var scratches [2]scratch
	compare := func(a, b int32) (sign int) {
		team.Poll()
		for panel := 0; panel < w.panels() && sign == 0; panel++ {
			aColumns, aValues := w.store.entries(&scratches[0], a, panel)
			bColumns, bValues := w.store.entries(&scratches[1], b, panel)
			sign = compareEntries(aColumns, bColumns, aValues, bValues)
		}
		return cmp.Or(sign, cmp.Compare(digests[a], digests[b]))
	}
	sorted := labeling.Range(n)
	slices.SortFunc(sorted, compare)
	w.ranks = make([]float64, n)
	for t := 1; t < n; t++ {
		w.ranks[sorted[t]] = w.ranks[sorted[t-1]] + float64(compare(sorted[t], sorted[t-1]))
	}
}

// compareEntries is -1, 0 or 1 by the first column in which two rows differ.
func compareEntries(aColumns, bColumns []uint16, aValues, bValues []float32) (sign int) {
	for a, b := 0, 0; sign == 0 && (a < len(aColumns) || b < len(bColumns)); {
		switch {
		case b == len(bColumns) || a < len(aColumns) && aColumns[a] < bColumns[b]:
			sign = cmp.Compare(aValues[a], 0)
			a++
		case a == len(aColumns) || bColumns[b] < aColumns[a]:
			sign = cmp.Compare(0, bValues[b])
			b++
		default:
			sign = cmp.Compare(aValues[a], bValues[b])
			a++
			b++
		}
	}
	return sign
}

// Ranks returns each row's place in dictionary order. Equal rows have the same.
func (m *Matrix) Ranks() []float64 { return labeling.Pick(m.ranks, m.rows) }

// VariesWithin says whether any batch holds two rows that differ.
func (m *Matrix) VariesWithin(batches design.Batches) bool {
	return slices.ContainsFunc(batches.Members(), func(rows []int32) bool {
		ranks := m.Pick(rows).Ranks()
		return slices.Min(ranks) < slices.Max(ranks)
	})
}

// EachColumn calls visit with each column of S in these rows, ascending, from several goroutines.
// The rows should be few.
func (m *Matrix) EachColumn(team *work.Team, visit func(j int, sorted []float64)) {
	n := len(m.rows)
	team.Scope(func(team *work.Team) {
		stride := n + 1 // so that the columns fall into different cache sets
		tables := work.Alloc[float32](team, team.Threads()*kernel.PanelRows*stride)
		team.Each(m.panels(), func(worker, panel int) {
			table, sorted := tables[worker*kernel.PanelRows*stride:], make([]float64, n)
			var counts [kernel.PanelRows]int
			var s scratch
			for _, i := range m.rows {
				columns, values := m.store.entries(&s, i, panel)
				for t, j := range columns {
					table[int(j)*stride+counts[j]] = values[t]
					counts[j]++
				}
			}
			for j, count := range counts[:min(len(counts), len(m.kept)-panel*len(counts))] {
				team.Poll()
				sortWithZeros(sorted, table[j*stride:][:count])
				visit(panel*len(counts)+j, sorted)
			}
		})
	})
}

// sortWithZeros fills sorted with the values and as many zeros as it takes.
func sortWithZeros(sorted []float64, values []float32) {
	slices.Sort(values)
	clear(sorted)
	for t, value := range values {
		if value > 0 {
			t += len(sorted) - len(values)
		}
		sorted[t] = float64(value)
	}
}
