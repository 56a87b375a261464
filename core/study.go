package core

import (
	"context"
	"errors"
	"math"
	"slices"

	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/metric"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// maxNonEuclidean is the share from which classical scaling is worth a warning.
const maxNonEuclidean = 0.05

// study is a call's input with its [Design] applied, so that the statistics see only
// Euclidean rows that are all in use.
type study struct {
	design *Design
	whole  Matrix  // all rows of the columns in use
	kept   []int32 // the rows in use, ascending; nil for all
	n, d   int
	isTest bool // a p-value rests on the rows being independent

	x        Matrix    // the rows in use; in the metric's coordinates, within run
	labels   [][]int32 // of each labeling; nil where there is none
	batches  []int32   // nil unless there are several
	reading  Reading
	warnings warnings
}

// newStudy checks the input. Only, if not nil, lists the rows to use.
func newStudy(x Matrix, design *Design, labelings []Labeling, only []int32) (*study, error) {
	if err := checkMatrix(x); err != nil {
		return nil, err
	}
	_, allColumns := x.Dims()
	x, err := chooseColumns(x, design.Dims)
	if err != nil {
		return nil, err
	}
	if err := design.checkMetric(x); err != nil {
		return nil, err
	}
	own := *design
	own.Names = design.among(design.Dims)
	s := &study{design: &own, isTest: true, whole: x, x: x, kept: only, reading: Reading{Source: design.Source, Metric: design.Metric, NBatches: 1}}
	if err := s.leaveOutIgnored(labelings); err != nil {
		return nil, err
	}
	if s.n, s.d = x.Dims(); s.kept != nil {
		s.x, s.n, s.reading.NIgnored = reduce.Subset{Source: x, Rows: s.kept}, len(s.kept), s.n-len(s.kept)
	}
	s.reading.NFeatures, s.reading.NUnusedFeatures = s.d, allColumns-s.d
	if s.n < 3 {
		return nil, invalid("X needs at least 3 rows (observations), but only %d are left in use", s.n)
	}
	for _, l := range labelings {
		s.labels = append(s.labels, s.inUse(l.Labels))
		if err := s.checkLabels(l); err != nil {
			return nil, err
		}
	}
	return s, s.readBatches()
}

func (s *study) inUse(labels []int32) []int32 {
	if s.kept == nil {
		return labels
	}
	return labeling.Pick(labels, s.kept)
}

// run calls body once s.x is ready, if the memory that it needs is there.
func (s *study) run(ctx context.Context, threads int, need float64, body func(*work.Team)) error {
	if s.design.Metric == MetricPrecomputed {
		need += metric.ScalingBytes(s.n)
	}
	amongKept := false // how the rows in an error are counted
	err := run(ctx, threads, need, func(team *work.Team) {
		s.warnings.addFindings(inspect.Data(team, s.whole, s.context()))
		for _, labels := range s.labels {
			s.warnings.addFindings(inspect.Given(team, s.x, labels, s.context()))
		}
		if s.design.Metric == MetricPrecomputed {
			s.scale(team)
		}
		if amongKept = s.kept != nil; s.design.Metric == MetricCorrelation || s.design.Metric == MetricCosine {
			s.x = metric.UnitRows(team, s.x, s.design.Metric == MetricCorrelation)
		}
		body(team)
	})
	var located *Error
	if errors.As(err, &located) && amongKept && located.Row >= 0 {
		located.Row = int(s.kept[located.Row])
	}
	return amongAllColumns(err, s.design.Dims)
}

func (s *study) scale(team *work.Team) {
	s.x, s.reading.NonEuclideanShare = metric.Scale(team, s.whole, s.kept)
	if share := s.reading.NonEuclideanShare; share > maxNonEuclidean {
		s.warnings.add(WarnNonEuclidean, "%.0f%% of these distances is not Euclidean and was dropped; such distances bend one "+
			"population into curves that can pass for clusters, so confirm a finding on the features or their logs", 100*share)
	}
}

func (s *study) context() inspect.Context {
	d := s.design
	return inspect.Context{
		Source: d.Source, RowNames: d.RowNames, ColumnName: d.ColumnName, Base: d.Base,
		Metric: d.Metric.Choices()[d.Metric], Columns: d.Dims, Lenient: !s.isTest || d.FromClusterer,
	}
}

// doubts returns the warnings about the input, and about these clusters of the rows in use.
func (s *study) doubts(team *work.Team, labels []int32) warnings {
	found := slices.Clone(s.warnings)
	if s.design.Metric != MetricPrecomputed {
		features := s.whole
		if s.kept != nil {
			features = reduce.Subset{Source: s.whole, Rows: s.kept}
		}
		found.addFindings(inspect.Split(team, features, labels, s.context()))
	}
	return found
}

// everyRow gives the values of the rows in use their places among all, and blank to the rest.
func everyRow[T any](s *study, values []T, blank T) []T {
	if s.kept == nil || values == nil {
		return values
	}
	width := len(values) / s.n
	all := slices.Repeat([]T{blank}, (s.n+s.reading.NIgnored)*width)
	for t, i := range s.kept {
		copy(all[int(i)*width:], values[t*width:][:width])
	}
	return all
}

func (s *study) allLabels(labels []int32) []int32     { return everyRow(s, labels, -1) }
func (s *study) allScores(scores []float64) []float64 { return everyRow(s, scores, math.NaN()) }
