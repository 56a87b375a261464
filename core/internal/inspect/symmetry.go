package inspect

import (
	"math"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
)

// square is what some rows of a square matrix, and the columns of the same numbers, show.
type square struct {
	asymmetry, largest float64
	above, below       float64 // the largest magnitudes on each side of the diagonal
	lowest, highest    float64 // off the diagonal
	diagonal           [2]float64
	zeros, entries     int
	values             map[float64]bool // up to three of those off the diagonal
}

func (m *matrix) sampleSquare() square {
	s := square{
		lowest: math.Inf(1), highest: math.Inf(-1), diagonal: [2]float64{math.Inf(1), math.Inf(-1)},
		values: map[float64]bool{},
	}
	for _, i := range spread(m.n, 12) {
		row, column := m.row(i), m.column(i)
		s.diagonal = [2]float64{min(s.diagonal[0], row[i]), max(s.diagonal[1], row[i])}
		for j, value := range row {
			if j == i {
				continue
			}
			upper, lower := math.Abs(value), math.Abs(column[j])
			if j < i {
				upper, lower = lower, upper
			}
			s.above, s.below, s.asymmetry = max(s.above, upper), max(s.below, lower), max(s.asymmetry,
				math.Abs(value-column[j]))
			s.lowest, s.highest = min(s.lowest, value, column[j]), max(s.highest, value, column[j])
			s.entries++
			if upper+lower == 0 {
				s.zeros++
			}
			if len(s.values) < 3 {
				s.values[value] = true
			}
		}
	}
	s.largest = max(s.above, s.below)
	return s
}

// checkSymmetry finds a matrix that compares the rows with each other. Its rows are not
// independent, so as features they have no valid test.
func (m *matrix) checkSymmetry() {
	const leastRows, rounding = 4, 1e-5 // fewer rows may be symmetric by chance
	if m.n != m.d || m.n < leastRows {
		return
	}
	s := m.sampleSquare()
	tolerance := rounding * s.largest
	if len(s.values) < 2 || math.IsInf(tolerance, 0) { // as in an identity matrix
		return
	}
	isSymmetric := s.asymmetry <= tolerance
	hasDiagonal := func(value float64) bool {
		return math.Abs(s.diagonal[0]-value) <= tolerance && math.Abs(s.diagonal[1]-value) <= tolerance
	}
	couldBeDistances := hasDiagonal(0) && s.lowest >= -tolerance && 2*s.zeros < s.entries && len(s.values) > 2
	precomputed := m.spell("metric='precomputed'", "metric = 'precomputed'")
	refuse := func(format string, args ...any) {
		if !m.Lenient {
			work.Abort(fault.New(fault.Value, format, args...))
		}
		m.warn(Symmetric, format, args...)
	}
	switch {
	case couldBeDistances && isSymmetric:
		refuse("X is square and symmetric with zeros on its diagonal, so it looks like distances and not features; "+
			"if so, pass %s, and otherwise pass the data that it was computed from", precomputed)
	case couldBeDistances && min(s.above, s.below) == 0:
		refuse("X looks like one triangle of a matrix of distances, and not like features; if so, pass %s with %s",
			m.spell("X + X.T", "X + t(X)"), precomputed)
	case !isSymmetric:
	case len(s.values) == 2:
		m.warn(Symmetric, "X is square and symmetric, like a graph's adjacency matrix, but the test needs independent "+
			"rows of features; pass the data that it was computed from")
	case hasDiagonal(1) && s.lowest >= 0 && s.highest <= 1+rounding && (s.zeros > 0 || s.highest == 1):
		refuse("X is square and symmetric with shares from 0 to 1, so it looks like a consensus matrix and not " +
			"features; the clustering behind one makes gaps even in one Gaussian, so pass the data that was clustered")
	case hasDiagonal(1) && s.largest <= 1+rounding:
		refuse("X is square and symmetric with ones on its diagonal, so it looks like correlations or other "+
			"similarities and not features; pass the data that it was computed from, with metric='correlation' or "+
			"'cosine' if need be, or pass the distances %s with %s",
			m.spell("numpy.sqrt(numpy.maximum(2 - 2 * X, 0))", "sqrt(pmax(2 - 2 * X, 0))"), precomputed)
	default:
		refuse("X is square and symmetric, so it looks like similarities, covariances or a graph and not features; "+
			"pass the data that it was computed from, or distances with %s", precomputed)
	}
}
