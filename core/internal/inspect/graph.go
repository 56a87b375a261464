package inspect

import (
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// Distances ends the call if a matrix of distances is mostly zeros that cannot be distances,
// as a graph of nearest neighbours is. Its rows need not be the same observations as its columns.
func Distances(team *work.Team, x reduce.Source, c Context) []Finding {
	m := newMatrix(team, x, c)
	m.checkZeroDistances()
	return m.findings
}

// checkZeroDistances rests on this: two rows at distance 0 from a third coincide, and so
// have their zeros in the same places.
func (m *matrix) checkZeroDistances() {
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
		m.warn(Graph, message, 100*share)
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
func (m *matrix) checkNeighbours() {
	const leastRows = 20
	if m.n != m.d || m.n < leastRows {
		return
	}
	var counts []int
	for _, i := range spread(m.n, 12) {
		counts = append(counts, len(slices.DeleteFunc(m.row(i), func(value float64) bool { return value == 0 })))
	}
	if k := counts[0]; k > 1 && 2*k < m.d && slices.Max(counts) == slices.Min(counts) {
		m.warn(Graph, "X is square and each row has %d values that are not 0, like a graph of nearest neighbours, but "+
			"the test needs independent rows of features; pass the data that it was computed from", k)
	}
}
