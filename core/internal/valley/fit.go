package valley

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// fit is the regression of a split on the batches and the leading components.
type fit struct {
	sides []int32   // 0 or 1 for each row
	ones  []int     // the rows of side 1 in each batch
	sum   []float64 // of side 1's scores, which is also the regression's coefficients
	// minority counts the rows that are on the smaller side of their own batch, and mixed
	// the batches that have any.
	minority, mixed int
	spread          float64 // the sum of squares of sides within batches

	// bounds has, for each rung, the log of a p-value against one Gaussian that holds however
	// the split was chosen. It may be positive. The least is bound, on so many components.
	bounds     []float64
	bound      float64
	components int
}

// fit regresses sides, which it keeps.
func (f *frame) fit(team *work.Team, sides []int32) *fit {
	ones, total := make([]int, len(f.batchSizes)), 0
	for i, side := range sides {
		ones[f.batch[i]] += int(side)
		total += int(side)
	}
	// The scores sum to 0, so the smaller side gives either side's sum.
	summed, sign, sum := int32(1), 1.0, make([]float64, f.Columns)
	if 2*total > f.N {
		summed, sign = 0, -1
	}
	team.Poll()
	for i, side := range sides {
		if side == summed && f.D > 0 {
			kernel.Axpy(sum, sign, f.Row(i))
		}
	}
	split := f.fitSums(ones, sum)
	split.sides = sides
	return split
}

// fitSums is [frame.fit] for a split of which only ones and sum are known.
//
// Under one Gaussian, the R² of a fixed split on K components is Beta(K/2, (freedom-K)/2).
// The bound pays for every rung, and for every split that could have been chosen.
func (f *frame) fitSums(ones []int, sum []float64) *fit {
	s := f.count(ones, sum)
	if s.mixed == 0 || f.D == 0 {
		return s
	}
	// Size k gets a share of 1/k, over the harmonic sum. Each mixed batch but the first may
	// have either side as its minority.
	sizes := float64(s.minority) * (math.Log(float64(f.N)/2) + 1)
	charge := f.logChoose(s.minority) + math.Log(sizes*float64(len(f.ladder))) + float64(s.mixed-1)*math.Ln2
	for _, count := range f.ladder {
		bound := charge + logBetaCDF(unexplained(s.explained(count)), float64(f.freedom()-count)/2, float64(count)/2)
		s.bounds = append(s.bounds, bound)
		if bound < s.bound {
			s.bound, s.components = bound, count
		}
	}
	return s
}

// count returns a fit without its bounds.
func (f *frame) count(ones []int, sum []float64) *fit {
	s := &fit{ones: ones, sum: sum, bound: math.Inf(1)}
	for batch, count := range ones {
		if size := f.batchSizes[batch]; count > 0 && count < size {
			s.minority += min(count, size-count)
			s.mixed++
			s.spread += float64(count) * float64(size-count) / float64(size)
		}
	}
	return s
}

// roughBound ranks splits much as the bound does, by Chernoff's limit on its tail.
func (f *frame) roughBound(r2 float64, components, minority int) float64 {
	k, all := float64(components), float64(f.freedom())
	r2 = max(r2, k/all)
	return (k*math.Log(r2*all/k)+(all-k)*math.Log(unexplained(r2)*all/(all-k)))/2 + f.logChoose(minority)
}

// explained returns the R² on the given number of leading components. It is also the distance
// between the sides' mean scores.
func (s *fit) explained(components int) float64 {
	return linalg.Inner(s.sum[:components], s.sum) / s.spread
}

// isTestable is false for a single row, which is an outlier, and where nothing varies.
func (s *fit) isTestable() bool { return s.minority >= 2 && s.components > 0 }

// unexplained keeps 1-R² above its rounding error.
func unexplained(r2 float64) float64 { return max(1-r2, 1e-12) }

func (f *frame) logChoose(k int) float64 {
	return f.logFactorials[f.N] - f.logFactorials[k] - f.logFactorials[f.N-k]
}

// share is the part of a batch's rows that are on side 1.
func (f *frame) share(s *fit, batch int32) float64 {
	return float64(s.ones[batch]) / float64(f.batchSizes[batch])
}

// mixes says whether a batch holds both sides.
func (f *frame) mixes(s *fit, batch int32) bool {
	return s.ones[batch] > 0 && s.ones[batch] < f.batchSizes[batch]
}

// largerSide counts only the batches that hold both sides. In a tie it is the first row's.
func (f *frame) largerSide(s *fit) int32 {
	lead := 0
	for batch, size := range f.batchSizes {
		if f.mixes(s, int32(batch)) {
			lead += 2*s.ones[batch] - size
		}
	}
	if lead == 0 {
		return s.sides[f.first]
	}
	return int32(max(0, min(1, lead)))
}

// heldOut sets each row's score on the discriminant of the leading components that is
// fitted without the row. Each batch's fitted offset is removed, so that side 0 lies
// about 0 and side 1 about [fit.explained]. Scores has room for the padded rows.
func (f *frame) heldOut(team *work.Team, scores []float64, s *fit, components int) {
	const bandRows = 64
	width, whole := kernel.Pad(components), components&^(kernel.Group-1)
	if components == f.D {
		whole = width
	}
	weights := make([]float64, width)
	copy(weights, s.sum[:components])
	shares, inverses := make([]float64, len(s.ones)), make([]float64, len(s.ones))
	for batch, size := range f.batchSizes {
		shares[batch], inverses[batch] = f.share(s, int32(batch)), 1/float64(size)
	}
	distance := s.explained(components)
	var norms [bandRows]float64
	for first := 0; first < f.N; first += bandRows {
		team.Poll()
		count := min(bandRows, f.Rows-first)
		kernel.RowDots(scores[first:], f.Part(first, 0, count, width), weights)
		if whole > 0 {
			kernel.RowNorms(norms[:], f.Part(first, 0, count, whole))
		}
		for i := first; i < min(f.N, first+bandRows); i++ {
			batch, rest := f.batch[i], f.Row(i)[min(whole, components):components]
			leverage := inverses[batch] + norms[i-first] + linalg.Inner(rest, rest)
			own := float64(s.sides[i]) - shares[batch]
			scores[i] = (scores[i]-leverage*own)/max(1-leverage, 1e-9) + distance*shares[batch]
		}
	}
}
