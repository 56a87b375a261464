package core

import (
	"math"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
)

// maxCount bounds rows, columns and draws, which are numbered in 32 bits.
const maxCount = math.MaxInt32

func invalid(format string, args ...any) error { return fault.New(fault.Value, format, args...) }

// requireVariance ends the call unless the rows vary.
func (s *study) requireVariance(varies bool) {
	switch {
	case varies:
	case s.batches != nil:
		work.Abort(invalid("X has no variance within its batches: all the rows of each are identical"))
	case s.design.Metric == MetricCorrelation || s.design.Metric == MetricCosine:
		work.Abort(invalid("X has no variance: all of its rows are the same but for their scale"))
	default:
		work.Abort(invalid("X has no variance: all of its rows are identical"))
	}
}

func (design *Design) checkMetric(x Matrix) error {
	switch n, d := x.Dims(); {
	case design.Metric < MetricEuclidean || design.Metric > MetricPrecomputed:
		return invalid("metric must be euclidean, correlation, cosine or precomputed, got code %d", design.Metric)
	case design.Metric == MetricPrecomputed && design.Dims != nil:
		return invalid("dims chooses features, and precomputed distances have none; compute the distances from those features")
	case design.Metric == MetricPrecomputed && n != d:
		return invalid(`with metric="precomputed", X must be a square matrix of distances, but it is %d by %d`, n, d)
	case design.Metric == MetricCorrelation && d < 3, design.Metric == MetricCosine && d < 2:
		return invalid("with %d feature(s), the %s distance puts every row at one of two points, which would look like clusters; "+
			`use metric="euclidean"`, d, design.Metric.Choices()[design.Metric])
	}
	return nil
}

func checkMatrix(x Matrix) error {
	if x == nil {
		return invalid("X is nil")
	}
	n, d := x.Dims()
	if err := checkShape(n, d); err != nil {
		return err
	}
	if strided, ok := x.(interface{ checkBounds() error }); ok {
		return strided.checkBounds()
	}
	return nil
}

func checkShape(n, d int) error {
	switch {
	case n < 3:
		return invalid("X needs at least 3 rows (observations), but has n_samples = %d", n)
	case d < 1:
		return invalid("X has no columns (features)")
	case n > maxCount || d > maxCount:
		return fault.New(fault.Memory, "X is %d by %d, but at most %d rows and columns are supported; use a subset", n, d, maxCount)
	}
	return nil
}

func checkSearch(gs []float64, components, threads int) error {
	if len(gs) == 0 {
		return invalid("g needs at least one value")
	}
	for _, g := range gs {
		if !(g >= 0 && g <= 1) {
			return invalid("g must be between 0 and 1, got %v", g)
		}
	}
	if components < 1 {
		return invalid("n_components must be at least 1, got %d", components)
	}
	return checkThreads(threads)
}

func checkAlpha(alpha float64) error {
	if !(alpha > 0 && alpha < 1) {
		return invalid("alpha must be above 0 and below 1, got %v", alpha)
	}
	return nil
}

func checkThreads(threads int) error {
	if threads < 0 {
		return invalid("n_threads must not be negative, got %d", threads)
	}
	return nil
}

func (o *Options) check() error {
	switch {
	case o.NSim < 2:
		return invalid("n_sim must be at least 2, got %d", o.NSim)
	case o.NSim > maxCount:
		return fault.New(fault.Memory, "n_sim is %d, but at most %d draws are supported; lower n_sim", o.NSim, maxCount)
	case o.Null < NullAuto || o.Null > NullRotation:
		return invalid("null must be auto, sample, soft, hard or rotation, got code %d", o.Null)
	case o.Noise < NoiseAuto || o.Noise > NoiseGiven:
		return invalid("noise must be auto, mad or a variance, got code %d", o.Noise)
	case o.Noise == NoiseGiven && !(o.NoiseVariance >= 0 && o.NoiseVariance <= math.MaxFloat64):
		return invalid("noise must be a finite variance of at least 0, got %v", o.NoiseVariance)
	case o.Metric == MetricPrecomputed && (o.Null == NullSoft || o.Null == NullHard):
		return invalid(`null="%s" needs a noise floor over the features, and distances have no features; `+
			`use "sample" or "rotation"`, o.Null.Choices()[o.Null])
	}
	return checkSearch(o.G, o.NComponents, o.NThreads)
}
