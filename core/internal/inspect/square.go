package inspect

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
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

func (m *inspection) sampleSquare() square {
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
			s.above, s.below = max(s.above, upper), max(s.below, lower)
			s.asymmetry = max(s.asymmetry, math.Abs(value-column[j]))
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
func (m *inspection) checkSymmetry() {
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
		m.Add(terms.WarnSymmetric, format, args...)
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
		m.Add(terms.WarnSymmetric, "X is square and symmetric, like a graph's adjacency matrix, but the test needs "+
			"independent rows of features; pass the data that it was computed from")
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

// Distances ends the call if a matrix of distances is mostly zeros that cannot be distances,
// as a graph of nearest neighbours is. Its rows need not be the same observations as its columns.
func (c Inspector) Distances(x matrix.Source) { c.of(x).checkZeroDistances() }

// checkZeroDistances rests on this: two rows at distance 0 from a third coincide, and so
// have their zeros in the same places.
func (m *inspection) checkZeroDistances() {
	const doubted, refused = 0.1, 0.5 // shares of zeros; rounded distances have a few that conflict
	var zeros [][]bool
	count, conflict := 0, false
	for _, i := range spread(m.n, 12) {
		row, mirror := m.row(i), make([]float64, m.d)
		if m.n == m.d && row[i] == 0 { // one triangle of distances has its own message
			mirror = m.column(i)
		}
		own := make([]bool, m.d)
		for j := range own {
			own[j] = row[j] == 0 && mirror[j] == 0
			if own[j] && (j != i || m.n != m.d) {
				count++
			}
		}
		conflict = conflict || slices.ContainsFunc(zeros, func(other []bool) bool { return overlapInPart(own, other) })
		zeros = append(zeros, own)
	}
	share := float64(count) / float64(len(zeros)*m.d)
	const message = "about %.0f%% of X is 0, for rows that cannot all coincide: a sparse graph of neighbours lacks " +
		"most distances, and they would be read as 0; pass the data that it was computed from, or the distance of " +
		"every pair"
	switch {
	case conflict && share >= refused:
		work.Abort(fault.New(fault.Value, message, 100*share))
	case conflict && share >= doubted:
		m.Add(terms.WarnNeighbourGraph, message, 100*share)
	}
}

func overlapInPart(a, b []bool) bool {
	shared := false
	for j := range a {
		shared = shared || a[j] && b[j]
	}
	return shared && !slices.Equal(a, b)
}

// checkNeighbours finds a graph of each row's nearest neighbours among the features.
func (m *inspection) checkNeighbours() {
	const leastRows = 20
	if m.n != m.d || m.n < leastRows {
		return
	}
	var counts []int
	for _, i := range spread(m.n, 12) {
		counts = append(counts, len(slices.DeleteFunc(m.row(i), func(value float64) bool { return value == 0 })))
	}
	if k := counts[0]; k > 1 && 2*k < m.d && slices.Max(counts) == slices.Min(counts) {
		m.Add(terms.WarnNeighbourGraph, "X is square and each row has %d values that are not 0, like a graph of "+
			"nearest neighbours, but the test needs independent rows of features; pass the data that it was computed "+
			"from", k)
	}
}
