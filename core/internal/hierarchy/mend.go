package hierarchy

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

const (
	// Rows are in doubt if they lie within this part of the distance between the two
	// means from halfway. Each costs a pass over the data, hence the cap.
	doubtfulReach = 0.3
	maxDoubtful   = 256
	// clearGap is a ratio of squared distances.
	clearGap = 1.25
)

// Mend keeps a split in two from tearing a third cluster that lies between them,
// which nothing further down a tree could undo. It changes labels of 0 and 1 in place.
//
// Each row near the boundary takes the side of its nearest neighbour, closest first,
// as in single linkage. That stands only if it leaves a gap between the sides that is
// clearly wider than the distance from any moved row to its neighbour.
func Mend(team *work.Team, x *linalg.Dense[float64], labels []int32) {
	doubtful := doubtfulRows(team, x, labels)
	measure(team, x, labels, doubtful)
	attach(doubtful)

	gap, reach := math.Inf(1), 0.0
	for k, row := range doubtful {
		nearest := min(row.toSide[0], row.toSide[1])
		gap = min(gap, row.toSide[1-row.side])
		for l, other := range doubtful {
			if l != k {
				nearest = min(nearest, row.toDoubtful[l])
			}
			if other.side != row.side {
				gap = min(gap, row.toDoubtful[l])
			}
		}
		if row.side != labels[row.index] {
			reach = max(reach, nearest)
		}
	}
	if gap > clearGap*reach {
		for _, row := range doubtful {
			labels[row.index] = row.side
		}
	}
}

// doubtfulRow holds squared distances.
type doubtfulRow struct {
	index      int
	margin     float64
	toSide     [2]float64 // the nearest row of each side that is not in doubt
	toDoubtful []float64
	side       int32
}

func doubtfulRows(team *work.Team, x *linalg.Dense[float64], labels []int32) (rows []*doubtfulRow) {
	means, _ := groupMeans(team, x, labels, 2)
	first, axis := means[0], means[1]
	kernel.Axpy(axis, -1, first)
	length := kernel.Dot(axis, axis)
	halfway := kernel.Dot(axis, first) + length/2
	for i := range x.N {
		team.Poll()
		if margin := math.Abs(kernel.Dot(axis, x.Row(i))-halfway) / length; margin < doubtfulReach {
			rows = append(rows, &doubtfulRow{index: i, margin: margin})
		}
	}
	slices.SortFunc(rows, func(a, b *doubtfulRow) int { return cmp.Compare(a.margin, b.margin) })
	return rows[:min(len(rows), maxDoubtful)]
}

func measure(team *work.Team, x *linalg.Dense[float64], labels []int32, doubtful []*doubtfulRow) {
	norms, position := work.Alloc[float64](team, x.N), work.Alloc[int32](team, x.N)
	for i := range norms {
		team.Poll()
		norms[i], position[i] = kernel.Dot(x.Row(i), x.Row(i)), -1
	}
	for k, row := range doubtful {
		position[row.index] = int32(k)
	}
	team.Each(len(doubtful), func(_, k int) {
		row := doubtful[k]
		row.toSide, row.toDoubtful = [2]float64{math.Inf(1), math.Inf(1)}, make([]float64, len(doubtful))
		for i, side := range labels {
			team.Poll()
			distance := norms[i] + norms[row.index] - 2*kernel.Dot(x.Row(row.index), x.Row(i))
			if position[i] >= 0 {
				row.toDoubtful[position[i]] = distance
			} else {
				row.toSide[side] = min(row.toSide[side], distance)
			}
		}
	})
}

// attach gives each row a side, by Prim's algorithm.
func attach(doubtful []*doubtfulRow) {
	waiting, nearest := make([]int, len(doubtful)), make([]float64, len(doubtful))
	for k, row := range doubtful {
		if row.toSide[1] < row.toSide[0] {
			row.side = 1
		}
		waiting[k], nearest[k] = k, row.toSide[row.side]
	}
	for len(waiting) > 0 {
		next := slices.MinFunc(waiting, func(a, b int) int { return cmp.Compare(nearest[a], nearest[b]) })
		waiting = slices.DeleteFunc(waiting, func(k int) bool { return k == next })
		for _, k := range waiting {
			if distance := doubtful[next].toDoubtful[k]; distance < nearest[k] {
				nearest[k], doubtful[k].side = distance, doubtful[next].side
			}
		}
	}
}
