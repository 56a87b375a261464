package rows

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows/truncated"
	"gowci/core/internal/work"
)

// Linear is rows as the fit of a hyperplane needs them.
type Linear interface {
	matrix.Source
	// Dots returns the weights times each of some rows.
	Dots(team *work.Team, rows []int32, weights []float64) []float64
	// Sample takes few enough rows to copy, ascending.
	Sample(team *work.Team, rows []int32) *Sample
}

// Sample is some rows, shifted to where they lie and near unit scale.
type Sample struct {
	linalg.Dense[float64]                        // empty unless [Shape.CopiesSamples]
	Gram                  *linalg.Dense[float64] // if there are no more rows than columns
	Picked                []int32
	// Hyperplane takes a coefficient for each column, or with Gram for each of the rows at these places.
	// It returns the weights that those stand for, in the caller's units, and the mean score of those rows.
	Hyperplane func(team *work.Team, places []int32, coefficients []float64) (weights []float64, origin float64)
}

// widestCopied is the most columns at which a sample of a large matrix is copied. A sample of a wider
// one has fewer rows than columns, and needs only their inner products.
const widestCopied = 512

func (e exact) Dots(team *work.Team, rows []int32, weights []float64) []float64 {
	dots := make([]float64, len(rows))
	matrix.EachRow(team, matrix.Subset{Source: e.Source, Rows: rows}, func(_, t int, row []float64) {
		dots[t] = linalg.Dot(weights, row)
	})
	return dots
}

func (e exact) Sample(team *work.Team, rows []int32) *Sample {
	_, d := e.Dims()
	s := &Sample{Dense: linalg.NewDense[float64](team, len(rows), d), Picked: rows}
	first, scale := s.read(team, matrix.Subset{Source: e.Source, Rows: rows})
	if s.N <= d {
		gram := linalg.RowProducts(team, &s.Dense)
		gram.Mirror(team)
		s.Gram = &gram
	}
	s.Hyperplane = func(_ *work.Team, places []int32, coefficients []float64) (weights []float64, origin float64) {
		weights = coefficients
		if s.Gram != nil {
			weights = make([]float64, s.Columns)
			for t, place := range places {
				kernel.Axpy(weights, coefficients[t], s.Row(int(place)))
			}
		}
		for _, place := range places {
			origin += kernel.Dot(weights, s.Row(int(place))) / float64(len(places))
		}
		linalg.Scale(weights, scale)
		return weights[:d], origin + kernel.Dot(weights, first)
	}
	return s
}

// read copies the rows of x less the first of them, times scale.
func (s *Sample) read(team *work.Team, x matrix.Source) (first []float64, scale float64) {
	first = make([]float64, s.Columns)
	x.ReadTile(first, s.D, 0, 0, 1, s.D)
	widest := make([]float64, matrix.StripCount(s.D))
	team.Each(len(widest), func(_, strip int) {
		column, reach := strip*matrix.TileColumns, 0.0
		width := min(matrix.TileColumns, s.D-column)
		x.ReadTile(s.Data[column:], s.Stride, 0, column, s.N, width)
		for i := range s.N {
			row := s.Row(i)[column:][:width]
			for j, origin := range first[column:][:width] {
				row[j] -= origin
				if math.Abs(row[j]) > reach {
					reach = math.Abs(row[j])
				}
			}
		}
		widest[strip] = reach
	})
	// Only extreme units need the pass that keeps their squares in range.
	scale = 1
	if _, exponent := math.Frexp(slices.Max(widest)); exponent < -100 || exponent > 100 {
		scale = math.Ldexp(1, -max(exponent, -900))
		linalg.Scale(s.Data, scale)
	}
	return first, scale
}

// largeLinear takes the offsets out of its products, so that the rows keep their zeros.
type largeLinear struct {
	Linear  // the same rows, to be read one by one
	m       *truncated.Matrix
	groups  []int32 // nil without offsets
	offsets [][]float64
}

func (l large) Less(groups []int32, offsets [][]float64) Linear {
	if offsets == nil {
		groups = nil
	}
	return largeLinear{exact{l}.Less(groups, offsets), l.Matrix, groups, offsets}
}

func (l largeLinear) Dots(team *work.Team, rows []int32, weights []float64) []float64 {
	dots, shifts := l.m.Pick(rows).Dots(team, weights), make([]float64, len(l.offsets))
	for group, offset := range l.offsets {
		shifts[group] = linalg.Dot(weights, offset)
	}
	for t, group := range labeling.Pick(l.groups, rows) {
		dots[t] -= shifts[group]
	}
	return dots
}

func (l largeLinear) Sample(team *work.Team, rows []int32) *Sample {
	_, d := l.Dims()
	if d <= widestCopied {
		return l.Linear.Sample(team, rows)
	}
	gram, scale := l.m.Pick(rows).Gram(team)
	if l.offsets != nil {
		l.removeOffsets(team, gram, rows, scale)
	}
	hyperplane := func(team *work.Team, places []int32, coefficients []float64) (weights []float64, origin float64) {
		rows := labeling.Pick(rows, places)
		weights = l.m.Pick(rows).Combine(team, coefficients[:len(rows)])
		for t, group := range labeling.Pick(l.groups, rows) {
			kernel.Axpy(weights, -coefficients[t], l.offsets[group])
		}
		linalg.Scale(weights, scale) // twice, since its square could overflow
		linalg.Scale(weights, scale)
		for _, score := range l.Dots(team, rows, weights[:d]) {
			origin += score / float64(len(rows))
		}
		return weights[:d], origin
	}
	return &Sample{Gram: gram, Picked: rows, Hyperplane: hyperplane}
}

// removeOffsets uses (x - o)·(y - p) = x·y - (x - o/2)·p - (y - p/2)·o.
func (l largeLinear) removeOffsets(team *work.Team, gram *linalg.Dense[float64], rows []int32, scale float64) {
	groups, distinct := labeling.Ranks(labeling.Pick(l.groups, rows))
	picked := l.m.Pick(rows)
	centre := picked.Mean(team)
	for own, group := range distinct {
		offset := slices.Clone(l.offsets[group])
		linalg.Scale(offset, scale)
		dots, halves := picked.Dots(team, offset), make([]float64, len(distinct))
		for k, other := range distinct {
			halves[k] = kernel.Dot(offset, centre) + kernel.Dot(offset, l.offsets[other])/2
		}
		for u := range rows {
			for t := 0; t < len(rows) && int(groups[u]) == own; t++ {
				term := (dots[t] - halves[groups[t]]) * scale
				gram.Row(t)[u] -= term
				gram.Row(u)[t] -= term
			}
		}
	}
}
