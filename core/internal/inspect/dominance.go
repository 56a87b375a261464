package inspect

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"sync"
)

// A first component is meant to hold the most variance, and V1 is what R calls any column.
var (
	component = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)(^|[^a-z])(pca?|pco|comp|component|dim|axis|mds|svd|lsi|ld)([^a-z]|$)`)
	})
	numbered = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(|V|X|column_)\d*$`) })
)

// checkDominance finds a column beside which the others do not count.
func (m *matrix) checkDominance() {
	// Measurements in mixed units, and clusters far apart along one axis, reach 99.8%. The lower
	// share is for a named column that alone is off the scale that the others have in common.
	const nearlyAll, oddOneOut, commonScale = 0.999, 0.95, 10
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
	slices.Sort(others)
	isOdd := len(others) >= 3 && !descends && !numbered().MatchString(m.name(top)) &&
		others[len(others)*9/10] <= commonScale*others[len(others)/2]
	if len(others) > 0 && share >= nearlyAll || isOdd {
		m.warn(DominantColumn, "%s holds %.4g%% of the variance, so the result is about that column alone; drop it "+
			"if it is not a measurement, and otherwise put the columns on one scale", m.describe(top),
			math.Floor(1e4*share)/100)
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
