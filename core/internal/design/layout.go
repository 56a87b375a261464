package design

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Layout is a call's design, checked and applied to its rows. A sample is a row in use, or with
// replicates the mean of some.
type Layout struct {
	terms.Design
	Kept        []int32 // the rows in use, ascending; nil for all
	NIgnored    int
	*Replicates     // nil without
	N           int // samples

	// These are for the rows in use, and then for the samples. A labeling that searches has nil labels.
	RowLabels, Labels [][]int32
	RowBatches        Batches
	Nuisance          Nuisance

	Warnings fault.Warnings
	x        matrix.Source // for its shape alone
}

// Apply lays the design over the rows of x. Only, if not nil, lists the rows to use.
func Apply(x matrix.Source, design terms.Design, labelings []terms.Labeling, only []int32) (*Layout, error) {
	l := &Layout{Design: design, Kept: only, x: x}
	if err := l.leaveOutIgnored(labelings); err != nil {
		return nil, err
	}
	all, _ := x.Dims()
	l.N, _ = l.RowsInUse(x).Dims()
	l.NIgnored = all - l.N
	if l.N < 3 {
		return nil, fault.Invalid("X needs at least 3 rows (observations), but only %d are left in use", l.N)
	}
	for _, given := range labelings {
		l.RowLabels = append(l.RowLabels, l.inUse(given.Labels))
		if err := l.checkLabels(given); err != nil {
			return nil, err
		}
	}
	if err := l.readBatches(); err != nil {
		return nil, err
	}
	l.Labels, l.Nuisance = l.RowLabels, l.RowBatches
	return l, l.readReplicates(labelings)
}

// CodeBytes is the memory of the lists and look-up tables that checking some lists of codes takes.
func CodeBytes(lists ...[]int32) (bytes float64) {
	const perCode, perValue = 32, 160
	for _, codes := range lists {
		if len(codes) > 0 {
			mostValues := min(float64(len(codes)), float64(slices.Max(codes))-float64(slices.Min(codes))+1)
			bytes += perCode*float64(len(codes)) + perValue*mostValues
		}
	}
	return bytes
}

// RowsInUse returns those of x.
func (l *Layout) RowsInUse(x matrix.Source) matrix.Source {
	if l.Kept == nil {
		return x
	}
	return matrix.Subset{Source: x, Rows: l.Kept}
}

func (l *Layout) inUse(values []int32) []int32 {
	if l.Kept == nil {
		return values
	}
	return labeling.Pick(values, l.Kept)
}

// LabelText names the labels.
func (l *Layout) LabelText() labeling.Names { return l.LabelNames }

// BatchesByName lists the rows' batches in the order of their numbers, or is nil if there is one.
func (l *Layout) BatchesByName() []string {
	if !l.RowBatches.Several() {
		return nil
	}
	return labeling.Names(l.BatchNames).Each(labeling.Distinct(l.inUse(l.Batch)))
}

// OfRows gives each row in use its sample's values, of which each sample has as many.
func OfRows[T any](l *Layout, values []T) []T {
	if l.Replicates == nil || values == nil {
		return values
	}
	width := len(values) / l.N
	rows := make([]T, 0, width*len(l.SampleOf))
	for _, sample := range l.SampleOf {
		rows = append(rows, values[int(sample)*width:][:width]...)
	}
	return rows
}

// everyRow gives the samples' values their places among all rows, and blank to the rows left out.
func everyRow[T any](l *Layout, values []T, blank T) []T {
	values = OfRows(l, values)
	if l.Kept == nil || values == nil {
		return values
	}
	width := len(values) / len(l.Kept)
	all := slices.Repeat([]T{blank}, (len(l.Kept)+l.NIgnored)*width)
	for t, i := range l.Kept {
		copy(all[int(i)*width:], values[t*width:][:width])
	}
	return all
}

// AllLabels gives every row its sample's labels, or -1.
func (l *Layout) AllLabels(labels []int32) []int32 { return everyRow(l, labels, -1) }

// AllScores gives every row its sample's scores, or NaN.
func (l *Layout) AllScores(scores []float64) []float64 { return everyRow(l, scores, math.NaN()) }

// RowsOf lists the caller's rows that belong to some samples.
func (l *Layout) RowsOf(samples []int32) (rows []int32) {
	if len(samples) == 0 {
		return nil
	}
	for i, place := range l.AllLabels(labeling.Places(samples, l.N)) {
		if place >= 0 {
			rows = append(rows, int32(i))
		}
	}
	return rows
}
