package inspect

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// usualCode matches what surveys and instruments write for a missing value: 9, 99, 998, 777, 99.9, -1, -8 and so on.
var usualCode = pattern(`^(-[1-9]|[789]|-?(9+[5-9]|77+|88+|9+\.9+))$`)

func isUsualCode(value float64) bool {
	return usualCode().MatchString(strconv.FormatFloat(value, 'f', -1, 32))
}

// Codes looks for a number that stands for a missing value. A test would take the rows that hold it for a cluster.
func (c Inspector) Codes(x matrix.Source) {
	m := c.of(x)
	rows := spread(m.n, 5000)
	for _, j := range m.roundEnded() {
		if code, isFound := codeAmong(m.columnAt(j, rows), m.d); isFound {
			m.Add(terms.WarnMissingCode, "%s holds %v far from its other values, which looks like a code for "+
				"missing; if so, impute it in every column that has it, or drop those rows or columns",
				m.describe(j), float32(code))
			break
		}
	}
}

// roundEnded returns a few columns whose lowest or highest value could be a code, the largest first.
func (m *inspection) roundEnded() []int {
	const mostSuspects = 24
	type suspect struct {
		column int
		size   float64
	}
	var suspects []suspect
	rows := spread(m.n, m.rowsFor(1<<18, 16, 5000))
	var lows, highs [stripWidth]float64
	for s := range m.strips {
		copy(lows[:], s.row(rows[0]))
		highs = lows
		for _, i := range rows[1:] {
			for j, value := range s.row(i) {
				if value < lows[j] {
					lows[j] = value
				} else if value > highs[j] {
					highs[j] = value
				}
			}
		}
		for j := range s.buffer {
			size := max(roundSize(lows[j]), roundSize(highs[j]))
			if size > 0 && lows[j] < highs[j] {
				suspects = append(suspects, suspect{s.first + j, size})
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.size, a.size) })
	columns := make([]int, min(len(suspects), mostSuspects))
	for k := range columns {
		columns[k] = suspects[k].column
	}
	return columns
}

// roundSize is the size of a value that could be a code, and otherwise 0.
func roundSize(value float64) float64 {
	size := math.Abs(value)
	isNearlyWhole := size-math.Floor(size) > 0.899 && math.Abs(100*size-math.Round(100*size)) < 1e-6*size
	if (value >= 7 || value <= -1) && (isWhole(value) || isNearlyWhole && isUsualCode(value)) {
		return size
	}
	return 0
}

// codeAmong judges the values at either end of one of d columns. It changes their order.
func codeAmong(values []float64, d int) (code float64, isFound bool) {
	const mostCodes = 3 // such as "refused", "does not know" and "not asked"
	values = slices.DeleteFunc(values, func(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) })
	slices.Sort(values)
	distinct := slices.Compact(slices.Clone(values))
	for low := range mostCodes + 1 {
		for high := len(distinct); high >= max(low+2, len(distinct)-mostCodes); high-- {
			below, others, above := distinct[:low], distinct[low:high], distinct[high:]
			isCode := func(ends []float64) bool { return len(ends) == 0 || standApart(ends, others, values, d) }
			switch {
			case !isCode(below) || !isCode(above):
			case len(above) > 0:
				return above[len(above)-1], true
			case len(below) > 0:
				return below[0], true
			}
		}
	}
	return 0, false
}

// standApart says whether the ends are too far from the others, and too often repeated, to be measurements.
// All three lists are ascending, and the first two are distinct ones among the values.
func standApart(ends, others, values []float64, d int) bool {
	const leastRepeats, farOut, chance = 3, 10, 1e-3
	lowest, highest := others[0], others[len(others)-1]
	gap, span := max(lowest-ends[len(ends)-1], ends[0]-highest), highest-lowest
	from, _ := slices.BinarySearch(values, ends[0])
	to, _ := slices.BinarySearch(values, math.Nextafter(ends[len(ends)-1], math.Inf(1)))
	repeats := (to - from) / len(ends)
	if slices.ContainsFunc(ends, func(value float64) bool { return !isUsualCode(value) }) {
		return len(ends) == 1 && roundSize(ends[0]) > 0 && repeats >= leastRepeats && gap >= farOut*span
	}
	isFar := 2*gap >= span || ends[0] < 0 && lowest >= 0
	isRepeated := repeats > 1 || math.Abs(ends[0]) >= 77
	// A count's tail can reach a 9, but does not pile up there after skipping the steps below.
	step := span / float64(len(others)-1)
	return isFar && isRepeated && float64(repeats)*math.Log(gap/step) > math.Log(float64(d)/chance)
}
