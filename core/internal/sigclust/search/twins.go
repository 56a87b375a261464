package search

import (
	"math"
	"slices"

	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/work"
)

// FindTwins links identical rows in rings for [Points], or returns nil if there
// are none.
func FindTwins(team *work.Team, rows *linalg.Dense[float64]) []int32 {
	sorted, keys := work.Alloc[int32](team, rows.N), work.Alloc[float64](team, rows.N)
	twins := work.Alloc[int32](team, rows.N)
	for i := range sorted {
		team.Poll()
		sorted[i], twins[i], keys[i] = int32(i), int32(i), hashRow(rows.Row(i))
	}
	order.NewSorter(team, rows.N).Sort(sorted, keys)
	found := false
	for t := 1; t < len(sorted); t++ {
		team.Poll()
		previous, i := sorted[t-1], sorted[t]
		if keys[previous] == keys[i] && slices.Equal(rows.Row(int(previous)), rows.Row(int(i))) {
			twins[previous], twins[i], found = i, twins[previous], true
		}
	}
	if !found {
		return nil
	}
	return twins
}

// hashRow returns 53 bits as a float, so that the sorter can take them.
func hashRow(row []float64) float64 {
	var hash uint64
	for _, x := range row {
		hash = (hash ^ math.Float64bits(x+0)) * 0x9e3779b97f4a7c15 // adding 0 turns -0 into 0
		hash ^= hash >> 32
	}
	return float64(hash >> 11)
}
