package classify

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// widestRead is the most columns at which a sample of a large matrix is copied. A sample of a wider
// one has fewer rows than columns, and needs only their inner products.
const widestRead = 512

// sample is some rows of the data, less the first of them and near unit scale.
type sample struct {
	linalg.Dense[float64]
	rows  []int32 // ascending
	first []float64
	scale float64
	gram  *linalg.Dense[float64] // if there are no more rows than columns
	owner *fitter                // if the rows were not copied
}

func readSample(team *work.Team, x reduce.Source, rows []int32) *sample {
	_, d := x.Dims()
	s := &sample{Dense: linalg.NewDense[float64](team, len(rows), d), rows: rows}
	source := reduce.Subset{Source: x, Rows: rows}
	s.first = make([]float64, s.Columns)
	source.ReadTile(s.first, d, 0, 0, 1, d)
	widest := make([]float64, (d+reduce.TileColumns-1)/reduce.TileColumns)
	team.Each(len(widest), func(_, strip int) {
		column, reach := strip*reduce.TileColumns, 0.0
		width := min(reduce.TileColumns, d-column)
		source.ReadTile(s.Data[column:], s.Stride, 0, column, s.N, width)
		for i := range s.N {
			row := s.Row(i)[column:][:width]
			for j, origin := range s.first[column:][:width] {
				row[j] -= origin
				if math.Abs(row[j]) > reach {
					reach = math.Abs(row[j])
				}
			}
		}
		widest[strip] = reach
	})
	// Only extreme units need the pass that keeps their squares in range.
	s.scale = 1
	if _, exponent := math.Frexp(slices.Max(widest)); exponent < -100 || exponent > 100 {
		s.scale = math.Ldexp(1, -max(exponent, -900))
		linalg.Scale(s.Data, s.scale)
	}
	if s.N <= d {
		gram := linalg.RowProducts(team, &s.Dense)
		gram.Mirror(team)
		s.gram = &gram
	}
	return s
}

func (f *fitter) sample(team *work.Team, rows []int32) *sample {
	if _, d := f.x.Dims(); f.large == nil || d <= widestRead {
		return readSample(team, f.x, rows)
	}
	s := &sample{rows: rows, owner: f}
	picked := f.large.Pick(rows)
	s.gram, s.scale = picked.Gram(team)
	if f.offsets == nil {
		return s
	}
	// (x - o)·(y - p) is x·y - (x - o/2)·p - (y - p/2)·o.
	batches, distinct := labeling.Ranks(labeling.Pick(f.Batches, rows))
	centre := picked.Mean(team)
	for own, batch := range distinct {
		offset := slices.Clone(f.offsets[batch])
		linalg.Scale(offset, s.scale)
		dots, halves := picked.Dots(team, offset), make([]float64, len(distinct))
		for k, other := range distinct {
			halves[k] = kernel.Dot(offset, centre) + kernel.Dot(offset, f.offsets[other])/2
		}
		for u := range rows {
			for t := 0; t < len(rows) && int(batches[u]) == own; t++ {
				term := (dots[t] - halves[batches[t]]) * s.scale
				s.gram.Row(t)[u] -= term
				s.gram.Row(u)[t] -= term
			}
		}
	}
	return s
}

// dots returns the weights times each of some rows.
func (f *fitter) dots(team *work.Team, rows []int32, weights []float64) []float64 {
	if f.large == nil {
		dots := make([]float64, len(rows))
		EachRow(team, reduce.Subset{Source: f.x, Rows: rows}, func(t int, row []float64) {
			dots[t] = dot(weights, row)
		})
		return dots
	}
	dots, shifts := f.large.Pick(rows).Dots(team, weights), f.cuts(weights, 0)
	for t, batch := range labeling.Pick(f.Batches, rows) {
		dots[t] -= shifts[batch]
	}
	return dots
}

// hyperplane returns the weights that a fit's coefficients stand for, in the caller's units, and the
// mean score of the rows at these places.
func (s *sample) hyperplane(
	team *work.Team, places []int32, coefficients []float64,
) (weights []float64, origin float64) {
	if f := s.owner; f != nil {
		rows := labeling.Pick(s.rows, places)
		weights = f.large.Pick(rows).Combine(team, coefficients[:len(rows)])
		for t, batch := range labeling.Pick(f.Batches, rows) {
			kernel.Axpy(weights, -coefficients[t], f.offsets[batch])
		}
		linalg.Scale(weights, s.scale)
		linalg.Scale(weights, s.scale)
		_, d := f.x.Dims()
		for _, score := range f.dots(team, rows, weights[:d]) {
			origin += score / float64(len(rows))
		}
		return weights[:d], origin
	}
	weights = coefficients
	if s.gram != nil {
		weights = make([]float64, s.Columns)
		for t, place := range places {
			kernel.Axpy(weights, coefficients[t], s.Row(int(place)))
		}
	}
	for _, place := range places {
		origin += kernel.Dot(weights, s.Row(int(place))) / float64(len(places))
	}
	linalg.Scale(weights, s.scale)
	return weights[:s.D], origin + kernel.Dot(weights, s.first)
}
