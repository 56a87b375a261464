package inspect

import (
	"math"
	"slices"

	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Given finds a column of x that is the given labels themselves, however either is numbered.
func (c Inspector) Given(x matrix.Source, labels []int32) {
	m := c.of(x)
	if m.d < 2 || len(labels) != m.n || c.IsDistances {
		return
	}
	clusters := clustersOf(labels)
	if len(clusters) < 2 {
		return
	}
	sample := slices.Concat(pick(clusters[:min(len(clusters), 4)], 3)...)
	rows := make([][]float64, len(sample))
	for k, i := range sample {
		rows[k] = m.row(i)
	}
	// In a few rows of counts, some gene equals any labels by chance.
	if logArrangements(clusters) < math.Log(1e4*float64(m.d)) && !mostlyFractions(rows[0]) {
		return
	}
	for j := range m.d {
		inSample := func(k int) (float64, int32) { return rows[k][j], labels[sample[k]] }
		inAll := func(i int) (float64, int32) { return m.at(i, j), labels[i] }
		if isOneToOne(len(sample), inSample) && isOneToOne(m.n, inAll) {
			remedy := "drop it from X"
			if m.name(j) != "" && m.Source == "" {
				remedy += ", or pass its name as labels"
			}
			m.Add(terms.WarnColumnSplit, "%s of X holds the labels themselves, and as a feature it makes any labels "+
				"look real; unless it is a measurement, %s", m.describe(j), remedy)
			break
		}
	}
}

func mostlyFractions(values []float64) bool { return 2*countWhole(values) < len(values) }

// isOneToOne says whether each label goes with one value, and each value with one label.
func isOneToOne(count int, pair func(i int) (value float64, label int32)) bool {
	valueOf, taken := map[int32]float64{}, map[float64]bool{}
	for i := range count {
		value, label := pair(i)
		own, isKnown := valueOf[label]
		if math.IsInf(value, 0) || isKnown && own != value || !isKnown && taken[value] {
			return false
		}
		valueOf[label], taken[value] = value, true
	}
	return true
}

// logArrangements is the log of the number of labelings with clusters of these sizes.
func logArrangements(clusters [][]int) float64 {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value
	}
	n, within := 0, 0.0
	for _, rows := range clusters {
		n, within = n+len(rows), within+logFactorial(len(rows))
	}
	return logFactorial(n) - within
}
