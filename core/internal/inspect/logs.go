package inspect

import (
	"math"
	"slices"

	"gowci/core/terms"
)

// checkLogs finds abundances that were scaled but not logged. Whole numbers are left to
// the warning about raw counts.
func (m *inspection) checkLogs() {
	const (
		leastColumns, leastUnscaledColumns = 10, 50
		aboveAnyLog                        = 40 // 2^40 reads
		leastSkew                          = 8  // of the 99th percentile to the median
	)
	if m.d < leastColumns {
		return
	}
	var positive []float64
	columns, whole := spread(m.d, 128), true
	for _, i := range spread(m.n, 8) {
		for _, j := range columns {
			switch value := m.at(i, j); {
			case !(value >= 0):
				return
			case value > 0:
				positive, whole = append(positive, value), whole && isWhole(value)
			}
		}
	}
	if whole {
		return
	}
	slices.Sort(positive)
	median, top := positive[len(positive)/2], positive[len(positive)*99/100]
	isSkewed := top > leastSkew*median
	if !isSkewed && top <= aboveAnyLog {
		return
	}
	switch total := m.commonTotal(); {
	case total > 0 && isSkewed && total < 1000:
		m.Add(terms.WarnUnlogged, "each row of X sums to %.4g, like unlogged proportions, but the test assumes "+
			"roughly Gaussian values and will mistake skew for clusters; take logs first, after adding a small "+
			"constant if there are zeros", total)
	case total >= 1000 && top > aboveAnyLog && (isSkewed || isPowerOfTen(total)):
		m.Add(terms.WarnUnlogged, "each row of X sums to %.0f, like unlogged CPM or TPM, %s", total, m.takeLogs())
	case m.d >= leastUnscaledColumns && top > aboveAnyLog && isSkewed:
		m.Add(terms.WarnUnlogged, "X is never negative and is skewed far to the right, like unlogged CPM, TPM or "+
			"intensities, %s", m.takeLogs())
	}
}

func (m *inspection) takeLogs() string {
	return "but the test assumes roughly Gaussian values and will mistake skew for clusters; " +
		"take logs first, as with " + m.spell("numpy.log1p", "log1p()")
}

// commonTotal returns what the rows sum to if that is always the same, and otherwise 0.
func (m *inspection) commonTotal() float64 {
	const rounding = 1e-4
	rowSum := func(i int) (total float64) {
		for s := range m.strips {
			total += sum(s.row(i))
		}
		return total
	}
	rows := spread(m.n, 6)
	first := rowSum(rows[0])
	for _, i := range rows[1:] {
		if !(math.Abs(rowSum(i)-first) <= rounding*first) {
			return 0
		}
	}
	return first
}

func isPowerOfTen(value float64) bool {
	exponent := math.Log10(value)
	return math.Abs(exponent-math.Round(exponent)) < 1e-4
}
