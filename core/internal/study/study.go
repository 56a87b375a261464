// Package study checks a call's input and applies its design, so that the statistics see only
// independent Euclidean rows that are all in use.
package study

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/memory"
	"gowci/core/internal/reduce"
)

// Metric mirrors the public type.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota
	Correlation
	Cosine
	Precomputed
)

// MetricNames has the word for each metric.
var MetricNames = []string{"euclidean", "correlation", "cosine", "precomputed"}

func (m Metric) String() string { return MetricNames[m] }

// IsAngular says whether rows are scaled to length 1.
func (m Metric) IsAngular() bool { return m == Correlation || m == Cosine }

// Design mirrors the public type, as Names and Labeling do.
type Design struct {
	Batch, Ignore, Dims, Replicate []int32
	Metric                         Metric
	FromClusterer                  bool
	Names
}

// Names are the user's words for things.
type Names struct {
	LabelNames     []string
	BatchNames     []string
	MissingLabels  []int32
	IgnoreNames    []string
	RowNames       []string
	Source         string
	ColumnName     func(column int) string
	Base           int
	ReplicateNames []string
	Loadings       []float64
}

// Labeling is a name and labels, which may be nil.
type Labeling struct {
	Name   string
	Labels []int32
}

// Study is a call's input with its design applied. A sample is a row in use, or with replicates the
// mean of some.
type Study struct {
	Design
	Whole reduce.Source // all rows of the columns in use
	Kept  []int32       // the rows in use, ascending; nil for all
	// Rows are those in use, with their batches. Within [Study.Run] they are in the metric's coordinates.
	Rows       reduce.Source
	RowBatches []int32 // from 0; nil unless there are several

	// X holds the samples, within [Study.Run].
	X       reduce.Source
	N, D    int
	Labels  [][]int32 // of each labeling; nil where there is none
	Batches []int32   // from 0; nil unless there are several

	NBatches, NIgnored, NUnusedFeatures int
	NonEuclideanShare                   float64
	Warnings                            Warnings
	*Replicates                         // nil without
	// DesignBytes is the memory of the design. A job needs as much again, since the collector
	// lets garbage grow to the size of what is held.
	DesignBytes float64

	rowLabels [][]int32
	isTest    bool
}

// New checks the input. Only, if not nil, lists the rows to use.
func New(x reduce.Source, design Design, labelings []Labeling, only []int32) (*Study, error) {
	if err := CheckMatrix(x, 3); err != nil {
		return nil, err
	}
	bytes := design.bytes(x, labelings)
	if err := memory.Check(bytes); err != nil {
		return nil, err
	}
	allRows, allColumns := x.Dims()
	x, err := ChooseColumns(x, design.Dims)
	if err != nil {
		return nil, err
	}
	if err := design.checkMetric(x); err != nil {
		return nil, err
	}
	design.Names = design.Among(design.Dims)
	s := &Study{Design: design, Whole: x, Kept: only, NBatches: 1, DesignBytes: bytes}
	if err := s.leaveOutIgnored(labelings); err != nil {
		return nil, err
	}
	s.Rows = s.rowsInUse()
	s.N, s.D = s.Rows.Dims()
	s.NIgnored, s.NUnusedFeatures = allRows-s.N, allColumns-s.D
	if s.N < 3 {
		return nil, fault.Invalid("X needs at least 3 rows (observations), but only %d are left in use", s.N)
	}
	for _, l := range labelings {
		s.rowLabels = append(s.rowLabels, s.InUse(l.Labels))
		if err := s.checkLabels(l); err != nil {
			return nil, err
		}
	}
	if err := s.readBatches(); err != nil {
		return nil, err
	}
	s.Labels, s.Batches = s.rowLabels, s.RowBatches
	return s, s.readReplicates(labelings)
}

// bytes is the memory that checking and applying the design takes, and that the checks of the matrix do.
func (design *Design) bytes(x reduce.Source, labelings []Labeling) float64 {
	const perColumn = 48
	_, d := x.Dims()
	need := perColumn*float64(d) + CodeBytes(design.Batch) + CodeBytes(design.Replicate) + CodeBytes(design.Dims)
	for _, l := range labelings {
		need += CodeBytes(l.Labels)
	}
	return need
}

// CodeBytes is the memory of the lists and look-up tables that checking some codes takes.
func CodeBytes(codes []int32) float64 {
	const perCode, perValue = 32, 160
	if len(codes) == 0 {
		return 0
	}
	mostValues := min(float64(len(codes)), float64(slices.Max(codes))-float64(slices.Min(codes))+1)
	return perCode*float64(len(codes)) + perValue*mostValues
}

func (s *Study) rowsInUse() reduce.Source {
	if s.Kept == nil {
		return s.Whole
	}
	return reduce.Subset{Source: s.Whole, Rows: s.Kept}
}

// InUse returns the values of the rows in use.
func (s *Study) InUse(values []int32) []int32 {
	if s.Kept == nil {
		return values
	}
	return labeling.Pick(values, s.Kept)
}

// LabelText names the labels.
func (n *Names) LabelText() labeling.Names { return n.LabelNames }

// Context is what the checks of the matrix need to know.
func (s *Study) Context() inspect.Context {
	return inspect.Context{
		Source: s.Source, RowNames: s.RowNames, ColumnName: s.ColumnName, Base: s.Base,
		Metric: s.Metric.String(), Columns: s.Dims, Lenient: s.FromClusterer,
	}
}

// OfRows gives each row in use its sample's values, of which each sample has as many.
func OfRows[T any](s *Study, values []T) []T {
	if s.Replicates == nil || values == nil {
		return values
	}
	width := len(values) / s.N
	rows := make([]T, 0, width*len(s.SampleOf))
	for _, sample := range s.SampleOf {
		rows = append(rows, values[int(sample)*width:][:width]...)
	}
	return rows
}

// everyRow gives the samples' values their places among all rows, and blank to the rows left out.
func everyRow[T any](s *Study, values []T, blank T) []T {
	values = OfRows(s, values)
	if s.Kept == nil || values == nil {
		return values
	}
	width := len(values) / len(s.Kept)
	all := slices.Repeat([]T{blank}, (len(s.Kept)+s.NIgnored)*width)
	for t, i := range s.Kept {
		copy(all[int(i)*width:], values[t*width:][:width])
	}
	return all
}

// AllLabels gives every row its sample's labels, or -1.
func (s *Study) AllLabels(labels []int32) []int32 { return everyRow(s, labels, -1) }

// AllScores gives every row its sample's scores, or NaN.
func (s *Study) AllScores(scores []float64) []float64 { return everyRow(s, scores, math.NaN()) }

// RowsOf lists the caller's rows that belong to some samples.
func (s *Study) RowsOf(samples []int32) (rows []int32) {
	if len(samples) == 0 {
		return nil
	}
	for i, place := range s.AllLabels(labeling.Places(samples, s.N)) {
		if place >= 0 {
			rows = append(rows, int32(i))
		}
	}
	return rows
}
