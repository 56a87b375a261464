package inspect

import (
	"math"

	"gowci/core/internal/matrix"
)

// spread returns up to count ascending numbers below n, one from each of as many equal
// stretches. Their places in those vary, so as not to fall in step with a repeating design.
func spread(n, count int) []int {
	picks := make([]int, min(n, count))
	for k := range picks {
		first, end := k*n/len(picks), (k+1)*n/len(picks)
		_, place := math.Modf(float64(k) * math.Phi)
		picks[k] = first + int(place*float64(end-first))
	}
	return picks
}

// rowsFor says how many whole rows make about that many values, within bounds.
func (m *inspection) rowsFor(values, least, most int) int { return max(least, min(values/m.d, most)) }

func (m *inspection) at(row, column int) float64 {
	var value [1]float64
	m.x.ReadTile(value[:], 1, row, column, 1, 1)
	return value[0]
}

func (m *inspection) row(i int) []float64 {
	values := make([]float64, m.d)
	m.x.ReadTile(values, m.d, i, 0, 1, m.d)
	return values
}

func (m *inspection) column(j int) []float64 {
	m.Team.Poll()
	values := make([]float64, m.n)
	m.x.ReadTile(values, 1, 0, j, m.n, 1)
	return values
}

func (m *inspection) columnAt(j int, rows []int) []float64 {
	values := make([]float64, len(rows))
	for k, i := range rows {
		m.x.ReadTile(values[k:], 1, i, j, 1, 1)
	}
	return values
}

// strip is some neighbouring columns.
type strip struct {
	x      matrix.Source
	first  int
	buffer []float64
}

// row returns the strip's part of a row. It is valid until the next call.
func (s strip) row(i int) []float64 {
	s.x.ReadTile(s.buffer, len(s.buffer), i, s.first, 1, len(s.buffer))
	return s.buffer
}

const stripWidth = 256

// strips yields all of the columns, a few at a time so that they stay in the cache.
func (m *inspection) strips(yield func(strip) bool) {
	buffer := make([]float64, stripWidth)
	for first := 0; first < m.d; first += stripWidth {
		m.Team.Poll()
		if !yield(strip{m.x, first, buffer[:min(stripWidth, m.d-first)]}) {
			return
		}
	}
}

// variances returns each column's sum of squares about its mean over the rows.
func (m *inspection) variances(rows []int) []float64 {
	squares := make([]float64, m.d)
	var origins, sums [stripWidth]float64
	for s := range m.strips {
		own := squares[s.first:][:len(s.buffer)]
		copy(origins[:], s.row(rows[0])) // so that an offset costs no digits
		clear(sums[:])
		for _, i := range rows[1:] {
			for j, value := range s.row(i) {
				value -= origins[j]
				sums[j] += value
				own[j] += value * value
			}
		}
		for j := range own {
			own[j] -= sums[j] * sums[j] / float64(len(rows))
		}
	}
	return squares
}

func isWhole(value float64) bool { return value == math.Trunc(value) && !math.IsInf(value, 0) }

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
