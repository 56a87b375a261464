package study

import (
	"math"

	"gowci/core/internal/fault"
	"gowci/core/internal/reduce"
)

// MaxCount bounds rows, columns and draws, which are numbered in 32 bits.
const MaxCount = math.MaxInt32

func (design *Design) checkMetric(x reduce.Source) error {
	switch n, d := x.Dims(); {
	case design.Metric < Euclidean || design.Metric > Precomputed:
		return fault.Invalid("metric must be euclidean, correlation, cosine or precomputed, got code %d", design.Metric)
	case design.Metric == Precomputed && design.Dims != nil:
		return fault.Invalid("dims chooses features, and precomputed distances have none; compute the distances from " +
			"those features")
	case design.Metric == Precomputed && n != d:
		return fault.Invalid(`with metric="precomputed", X must be a square matrix of distances, but it is %d by %d`, n,
			d)
	case design.Metric == Correlation && d < 3, design.Metric == Cosine && d < 2:
		return fault.Invalid("with %d feature(s), the %s distance puts every row at one of two points, which would "+
			"look like clusters; "+
			`use metric="euclidean"`, d, design.Metric)
	}
	return nil
}

// Bounded is a matrix that can tell whether its entries all lie within its memory.
type Bounded interface{ CheckBounds() error }

// CheckMatrix fails if x cannot be read, or has fewer than the least rows.
func CheckMatrix(x reduce.Source, least int) error {
	if x == nil {
		return fault.Invalid("X is nil")
	}
	n, d := x.Dims()
	if least < 3 && n < least {
		return fault.Invalid("X needs at least %d row(s), but has n_samples = %d", least, n)
	}
	if n >= least {
		n = max(n, 3)
	}
	if err := CheckShape(n, d); err != nil {
		return err
	}
	if bounded, canTell := x.(Bounded); canTell {
		return bounded.CheckBounds()
	}
	return nil
}

// CheckShape fails unless a test can take n rows of d columns.
func CheckShape(n, d int) error {
	switch {
	case n < 3:
		return fault.Invalid("X needs at least 3 rows (observations), but has n_samples = %d", n)
	case d < 1:
		return fault.Invalid("X has no columns (features)")
	case n > MaxCount || d > MaxCount:
		return fault.New(fault.Memory, "X is %d by %d, but at most %d rows and columns are supported; use a subset", n,
			d, MaxCount)
	}
	return nil
}

// CheckSearch checks the options of Weighted SigClust's search.
func CheckSearch(gs []float64, components, threads int) error {
	if len(gs) == 0 {
		return fault.Invalid("g needs at least one value")
	}
	for _, g := range gs {
		if !(g >= 0 && g <= 1) {
			return fault.Invalid("g must be between 0 and 1, got %v", g)
		}
	}
	if components < 1 {
		return fault.Invalid("n_components must be at least 1, got %d", components)
	}
	return CheckThreads(threads)
}

// CheckAlpha checks a family-wise level.
func CheckAlpha(alpha float64) error {
	if !(alpha > 0 && alpha < 1) {
		return fault.Invalid("alpha must be above 0 and below 1, got %v", alpha)
	}
	return nil
}

// CheckThreads checks a request for threads.
func CheckThreads(threads int) error {
	if threads < 0 {
		return fault.Invalid("n_threads must not be negative, got %d", threads)
	}
	return nil
}
