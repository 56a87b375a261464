package study

import (
	"context"
	"errors"

	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Run calls body once the samples are ready, if there is memory for those and for body's own need.
func (s *Study) Run(ctx context.Context, need float64, body func(*work.Team)) error {
	isAmongKept := false // how the rows in an error are counted
	err := work.RunWithin(ctx, s.call.Threads, need+s.bytes(), func(team *work.Team) {
		matrix.CheckIndices(team, s.Whole)
		if s.densifies() {
			s.Whole = matrix.Densify(team, s.Whole)
		}
		s.inspect(team)
		x := s.RowsInUse(s.Whole)
		if s.isDistances() {
			x = s.scale(team)
		}
		isAmongKept = s.Kept != nil
		s.read(team, x)
		body(team)
	})
	var located *fault.Error
	if errors.As(err, &located) && isAmongKept && located.Row >= 0 {
		located.Row = int(s.Kept[located.Row])
	}
	if errors.Is(err, rows.ErrNoVariance) {
		return s.noVariance()
	}
	if !s.call.MayTruncate && !s.isDistances() {
		err = AdviseOnSize(err, s.MeasurementShape.N, s.D)
	}
	return AmongAllColumns(err, s.Dims)
}

func (s *Study) densifies() bool { return matrix.IsSparse(s.Whole) && !s.MeasurementShape.IsLarge }

// bytes is the memory of what Run prepares.
func (s *Study) bytes() float64 {
	threads := limits.Threads(s.call.Threads)
	need := s.DesignBytes + s.MeasurementShape.Bytes(s.RowsInUse(s.Whole), threads)
	if s.densifies() {
		need += matrix.CentredBytes(s.Whole.Dims()) + matrix.RowBytes(s.Whole, threads)
	}
	if s.isDistances() {
		need += matrix.ScalingBytes(s.MeasurementShape.N)
	}
	return need
}

func (s *Study) scale(team *work.Team) (coordinates matrix.Source) {
	const worthWarning = 0.05
	coordinates, s.NonEuclideanShare = matrix.ClassicalScaling(team, s.Whole, s.Kept)
	if s.NonEuclideanShare > worthWarning {
		s.Warnings.Add(terms.WarnNonEuclidean, "%.0f%% of these distances is not Euclidean and was dropped; such "+
			"distances bend one population into curves that can pass for clusters, so confirm a finding on the "+
			"features or their logs", 100*s.NonEuclideanShare)
	}
	return coordinates
}

// read takes the rows in use.
func (s *Study) read(team *work.Team, x matrix.Source) {
	if s.Replicates != nil && matrix.IsByColumn(x) { // their means are read row by row
		x = matrix.ByRows(team, x)
	}
	s.Measurements = s.MeasurementShape.Read(team, x, s.RowBatches, s.Metric, s.call.Seed)
	if s.Replicates != nil {
		s.Measurements.Survey(team) // so that an error names a row, and not a sample
		means := s.Average(s.Measurements.Precise(team))
		s.Samples = s.Shape.Read(team, means, s.Nuisance, terms.MetricEuclidean, s.call.Seed)
		return
	}
	s.Samples = s.Measurements.With(s.Nuisance)
	if s.call.IsTest {
		s.Inspector(team).Copies(s.Measurements, s.Kept)
	}
}

func (s *Study) noVariance() error {
	switch {
	case s.Nuisance.Batches().Several():
		return fault.Invalid("X has no variance within its batches: all the rows of each are identical")
	case matrix.IsAngular(s.Metric):
		return fault.Invalid("X has no variance: all of its rows are the same but for their scale")
	default:
		return fault.Invalid("X has no variance: all of its rows are identical")
	}
}

// AdviseOnSize adds the ways round it to Weighted SigClust's refusal of n by d data, if that is large.
func AdviseOnSize(err error, n, d int) error {
	var failure *fault.Error
	if errors.As(err, &failure) && failure.Kind == fault.Memory && rows.ShapeOf(n, d, true).IsLarge {
		failure.Text += ". Weighted SigClust needs a dense copy and its whole spectrum, so give it principal " +
			"components; or use valley_test, valley_tree or compare_clusters, which read a large matrix in place"
	}
	return err
}
