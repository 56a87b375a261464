package inspect

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/terms"
)

// A first component is meant to hold the most variance, and V1 is what R calls any column.
var (
	component = pattern(`(?i)(^|[^a-z])(pca?|pco|comp|component|dim|axis|mds|svd|lsi|ld)([^a-z]|$)`)
	numbered  = pattern(`^(|V|X|column_)\d*$`)
)

// checkDominance finds a column beside which the others do not count.
func (m *inspection) checkDominance() {
	// Clusters that lie far apart along one axis reach the lower share, so that is for a column with a name.
	const nearlyAll, oddOneOut = 0.99, 0.95
	if m.d < 2 {
		return
	}
	if _, share := largest(m.variances(spread(m.n, m.rowsFor(1<<15, 3, 200)))); !(share > 0.5) {
		return
	}
	variances := m.variances(spread(m.n, m.rowsFor(1<<21, 20, 5000)))
	top, share := largest(variances)
	if !(share >= oddOneOut) || component().MatchString(m.name(top)) || component().MatchString(m.Source) {
		return
	}
	// Components under any name come in descending order.
	descends := top == 0 && slices.IsSortedFunc(variances[:min(m.d, 5)], func(a, b float64) int {
		return cmp.Compare(b, a)
	})
	others := slices.DeleteFunc(slices.Delete(variances, top, top+1), func(variance float64) bool {
		return variance <= 0
	})
	isOdd := len(others) >= 3 && !descends && !numbered().MatchString(m.name(top))
	if len(others) > 0 && share >= nearlyAll || isOdd {
		m.Add(terms.WarnDominantColumn, "%s holds %.4g%% of the variance, so the others hardly count in the distances "+
			"between rows; drop it if it is not a measurement, and otherwise put the columns on one scale",
			m.describe(top), math.Floor(1e4*share)/100)
	}
}

// largest returns the position of the largest value, and its share of their sum.
func largest(values []float64) (top int, share float64) {
	for j, value := range values {
		if value > values[top] {
			top = j
		}
	}
	return top, values[top] / sum(values)
}
