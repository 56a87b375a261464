package truncated

import (
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// Single precision keeps seven digits of a row's distance from the origin of S. Rows that lie close
// together and far from that origin would be left with rounding, in which the test finds clusters.

// mostOffset is the squared distance from the origin, over the rows' own variance, that leaves them five digits.
const mostOffset = 1e4

// isCoarse takes the rows' squared distances from their means, and the variance of any noise that they would get.
// The mean notices a few distant rows, and the median is not misled by a wild one.
func (m *Matrix) isCoarse(radii []float64, noise float64) bool {
	squares := labeling.Pick(m.squares, m.rows)
	return mean(squares)+noise >= mostOffset*mean(radii) || roughMedian(squares) > mostOffset*roughMedian(radii)
}

// roughMedian passes over zeros, which rows that are alone in their group have.
func roughMedian(values []float64) float64 {
	const judged = 256
	values = labeling.Pick(values, labeling.Spaced(len(values), judged))
	values = slices.DeleteFunc(values, func(value float64) bool { return value == 0 })
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// Sharpened returns the rows with enough digits about their batches' means, and their squared distances from
// those. That is m itself, or else the rows read afresh and shifted to where they lie. Noise is as for [Matrix.Scores].
func (m *Matrix) Sharpened(team *work.Team, batches design.Batches, noise []float64) (*Matrix, []float64) {
	radii := m.SquaredRadii(team, batches)
	if !m.isCoarse(radii, linalg.Inner(noise, noise)) || !m.VariesWithin(batches) {
		return m, radii
	}
	read := func(x matrix.Source, s Settings) {
		team.Reserve(storeBytes(x, team.Threads()))
		m = New(team, x, s)
		radii = m.SquaredRadii(team, batches)
	}
	read(m.Source(), m.Settings)
	if batches.Several() && m.isCoarse(radii, 0) { // the batches lie far apart, so each needs its own shift
		x := matrix.InMetric(team, m.Source(), m.Metric)
		means := matrix.GroupMeans(team, x, batches.Of, len(batches.Sizes))
		read(matrix.Shifted{Source: x, Groups: batches.Of, Offsets: means}, Settings{Seed: m.Seed})
	}
	return m, radii
}

// HasDigitsFor says whether the rows have enough digits about the means of these groups.
func (m *Matrix) HasDigitsFor(team *work.Team, groups design.Batches) bool {
	const judgedRows = 2048
	judged := labeling.Spaced(len(m.rows), judgedRows)
	return !m.isCoarse(m.Pick(judged).SquaredRadii(team, groups.Pick(judged).Batches()), 0)
}
