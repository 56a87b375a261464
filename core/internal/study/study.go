// Package study checks a call's input, and turns it into the [rows.Rows] that the statistics take.
package study

import (
	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows"
	"gowci/core/terms"
)

// Call is what a public function was given beside its matrix, and what it needs.
type Call struct {
	terms.Design
	Threads     int
	IsTest      bool // a p-value rests on the samples being independent
	MayTruncate bool // it can do with the leading components of a large matrix, which start from Seed
	Seed        uint64
}

// Study is a call's input, checked.
type Study struct {
	*design.Layout
	Whole              matrix.Source // all rows of the columns in use
	D, NUnusedFeatures int
	// Measurements are the rows in use, and Samples what the tests see of them. They exist within [Study.Run].
	Measurements, Samples   rows.Rows
	MeasurementShape, Shape rows.Shape
	NonEuclideanShare       float64
	// DesignBytes is the memory of the design. A job needs as much again, since the collector
	// lets garbage grow to the size of what is held.
	DesignBytes float64

	call Call
}

// New checks the input.
func New(x matrix.Source, call Call, labelings ...terms.Labeling) (*Study, error) {
	return newStudy(x, call, labelings, nil)
}

// newStudy uses only the listed rows, unless that list is nil.
func newStudy(x matrix.Source, call Call, labelings []terms.Labeling, only []int32) (s *Study, err error) {
	const perColumn = 48 // for the checks of the matrix
	if err := matrix.Check(x, 3); err != nil {
		return nil, err
	}
	_, allColumns := x.Dims()
	s = &Study{call: call}
	s.DesignBytes = perColumn*float64(allColumns) + design.CodeBytes(call.Batch, call.Replicate, call.Dims)
	for _, given := range labelings {
		s.DesignBytes += design.CodeBytes(given.Labels)
	}
	if err := limits.CheckMemory(s.DesignBytes); err != nil {
		return nil, err
	}
	if s.Whole, err = ChooseColumns(x, call.Dims); err != nil {
		return nil, err
	}
	if err := checkMetric(s.Whole, &call.Design); err != nil {
		return nil, err
	}
	call.Names = NamesAmong(call.Names, call.Dims)
	if s.Layout, err = design.Apply(s.Whole, call.Design, labelings, only); err != nil {
		return nil, err
	}
	_, s.D = s.Whole.Dims()
	s.NUnusedFeatures = allColumns - s.D
	mayTruncate := call.MayTruncate && !s.isDistances()
	s.MeasurementShape = rows.ShapeOf(len(s.RowBatches.Of), s.D, mayTruncate)
	s.Shape = rows.ShapeOf(s.N, s.D, mayTruncate)
	return s, nil
}

func (s *Study) isDistances() bool { return s.Metric == terms.MetricPrecomputed }

func checkMetric(x matrix.Source, given *terms.Design) error {
	switch n, d := x.Dims(); {
	case given.Metric < terms.MetricEuclidean || given.Metric > terms.MetricPrecomputed:
		return fault.Invalid("metric must be euclidean, correlation, cosine or precomputed, got code %d", given.Metric)
	case given.Metric == terms.MetricPrecomputed && given.Dims != nil:
		return fault.Invalid("dims chooses features, and precomputed distances have none; " +
			"compute the distances from those features")
	case given.Metric == terms.MetricPrecomputed && n != d:
		return fault.Invalid(`with metric="precomputed", X must be a square matrix of distances, but it is %d by %d`,
			n, d)
	case given.Metric == terms.MetricCorrelation && d < 3, given.Metric == terms.MetricCosine && d < 2:
		return fault.Invalid("with %d feature(s), the %s distance puts every row at one of two points, which would "+
			`look like clusters; use metric="euclidean"`, d, given.Metric.Choices()[given.Metric])
	}
	return nil
}
