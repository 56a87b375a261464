package null

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// spreader turns n-b free rows into n rows that sum to zero within each of b batches,
// and keeps all sums of products between columns. So a Gaussian draw becomes one centred
// within batches, and a uniform frame one that is orthogonal to the batch indicators.
//
// A batch of m rows takes m-1 free ones. With r of its rows still to come and those so far
// summing to S, free row z becomes √((r-1)/r)·z - S/r, and the last row is -S. A row depends
// only on earlier ones and the last rows all go at the end, so a triangle stays a triangle.
type spreader struct {
	batches []int32 // of each row
	free    int
	ends    []int     // of each batch's free rows
	weights []float32 // for each free row: its own, and that of -S
}

func newSpreader(team *work.Team, plan *Plan) *spreader {
	s := &spreader{
		batches: work.Alloc[int32](team, plan.N), free: plan.N - len(plan.Batches),
		weights: work.Alloc[float32](team, 2*plan.N),
	}
	i := 0
	for batch, size := range plan.Batches {
		team.Poll()
		for r := float64(size); r > 1; r, i = r-1, i+1 {
			s.batches[i], s.weights[2*i], s.weights[2*i+1] = int32(batch), float32(math.Sqrt((r-1)/r)), float32(1/r)
		}
		s.batches[s.free+batch], s.ends = int32(batch), append(s.ends, i)
	}
	return s
}

// spread changes a band of the rows in place, and sets their squared norms. The bands must come
// in order, and the rows beyond the free ones start as zero.
func (s *spreader) spread(rows *linalg.Dense[float32], first, count int, norms []float32) {
	band := rows.Band(first, count)
	for i, end := first, 0; i < min(s.free, first+count); i = end {
		batch := int(s.batches[i])
		end = min(s.ends[batch], first+count)
		kernel.Blend(rows.Part(i, 0, end-i, band.Columns), rows.Row(s.free+batch), s.weights[2*i:])
	}
	kernel.RowNorms(norms[first:], band)
}
