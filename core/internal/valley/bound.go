package valley

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Split is two sides, with their regression on the batches and the leading components.
type Split struct {
	Sides    []int32   // y: 0 or 1 for each row
	Ones     []int     // the rows of side 1 in each batch
	Sum      []float64 // w: of side 1's scores, which is also the regression's coefficients
	Spread   float64   // Σ (y - ȳ)²
	Minority int       // k: the rows that are on the smaller side of their own batch
	mixed    int       // q: the batches that have any

	// bounds has, for each rung, the log of a p-value against one Gaussian that holds however the
	// split was chosen. It may be positive. The least is Bound, on BoundOn components.
	bounds  []float64
	Bound   float64
	BoundOn int
}

// Fit regresses sides, which it keeps.
func (f *Frame) Fit(team *work.Team, sides []int32) *Split {
	ones, total := make([]int, len(f.Batches.Sizes)), 0
	for i, side := range sides {
		ones[f.Batches.Of[i]] += int(side)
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
	return f.Bounded(f.Tally(ones, sum), sides)
}

// Tally returns a split of which only ones and sum are known. It has no sides and no bounds.
func (f *Frame) Tally(ones []int, sum []float64) Split {
	s := Split{Ones: ones, Sum: sum, Bound: math.Inf(1)}
	for batch, count := range ones {
		if size := f.Batches.Sizes[batch]; count > 0 && count < size {
			s.Minority += min(count, size-count)
			s.mixed++
			s.Spread += float64(count) * float64(size-count) / float64(size)
		}
	}
	return s
}

// Bounded is step 2. It gives a tally its sides and its bounds.
//
// Under one Gaussian, the R² of a fixed split on K components is Beta(K/2, (freedom-K)/2).
// The bound pays for every rung, and for every split that could have been chosen.
func (f *Frame) Bounded(s Split, sides []int32) *Split {
	s.Sides = sides
	if s.mixed == 0 || f.D == 0 {
		return &s
	}
	// Size k gets a share of 1/k, over the harmonic sum. Each mixed batch but the first may
	// have either side as its minority.
	sizes := float64(s.Minority) * (math.Log(float64(f.N)/2) + 1)
	charge := f.LogChoose(s.Minority) + math.Log(sizes*float64(len(f.Ladder))) + float64(s.mixed-1)*math.Ln2
	for _, k := range f.Ladder {
		bound := charge + logBetaCDF(Unexplained(s.Explained(k)), float64(f.Freedom-k)/2, float64(k)/2)
		s.bounds = append(s.bounds, bound)
		if bound < s.Bound {
			s.Bound, s.BoundOn = bound, k
		}
	}
	return &s
}

// Explained returns the R² on the given number of leading components. It is also the distance
// between the sides' mean scores.
func (s *Split) Explained(components int) float64 {
	return linalg.Inner(s.Sum[:components], s.Sum) / s.Spread
}

// Unexplained keeps 1-R² above its rounding error.
func Unexplained(r2 float64) float64 { return max(1-r2, leastUnexplained) }

// IsTestable is false for a single row, which is an outlier, and where nothing varies.
func (s *Split) IsTestable() bool { return s.Minority >= FewestMinority && s.BoundOn > 0 }

// Mixes says whether a batch holds both sides.
func (f *Frame) Mixes(s *Split, batch int32) bool {
	return s.Ones[batch] > 0 && s.Ones[batch] < f.Batches.Sizes[batch]
}

// Confounds says whether there are several batches, and none holds both sides.
func (f *Frame) Confounds(s *Split) bool { return f.Batches.Several() && s.mixed == 0 }

// share is ȳ: the part of a batch's rows that are on side 1.
func (f *Frame) share(s *Split, batch int32) float64 {
	return float64(s.Ones[batch]) / float64(f.Batches.Sizes[batch])
}

// logBetaCDF returns log P(X <= x) for X from Beta(a, b), and 0 < x <= 1.
func logBetaCDF(x, a, b float64) float64 {
	const underflowsBelow = -500
	leading := a*math.Log(x) + b*math.Log1p(-x) - math.Log(a) - mathext.Lbeta(a, b)
	if leading > underflowsBelow || x >= a/(a+b) {
		return math.Log(mathext.RegIncBeta(a, b, x))
	}
	series := 1.0 // DLMF 8.17.8, whose terms fall geometrically
	for k, term := 0.0, 1.0; term > 1e-16; k++ {
		term *= x * (a + b + k) / (a + 1 + k)
		series += term
	}
	return leading + math.Log(series)
}
