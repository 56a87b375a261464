package inspect

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gowci/core/terms"
)

// checkHeader finds a file without a header, whose first row was taken for one.
func (m *inspection) checkHeader() {
	const mostColumns = 20
	var names []float64
	rows := spread(m.n, 50)
	for j := range min(m.d, mostColumns) {
		name := m.name(j)
		if rest, isMangled := strings.CutPrefix(name, "X"); isMangled { // R turns -1.5 into X.1.5
			name = strings.Replace("^"+rest, "^.", "-", 1)
			name = strings.TrimPrefix(name, "^")
		}
		value, err := strconv.ParseFloat(name, 64)
		if err != nil {
			return
		}
		column := m.columnAt(j, rows)
		low, high := slices.Min(column), slices.Max(column)
		if !(value >= low-2*(high-low) && value <= high+2*(high-low)) {
			return
		}
		names = append(names, value)
	}
	// Wavelengths, times and doses name columns too, but come in order.
	reversed := slices.Clone(names)
	slices.Reverse(reversed)
	if slices.IsSorted(names) || slices.IsSorted(reversed) || 2*countWhole(names) > len(names) {
		return
	}
	m.Add(terms.WarnNumericHeader, "the columns have names like '%s', which look like a row of the data; if the file "+
		"has no header, read it with %s",
		m.name(0), m.spell("header=None (in polars, has_header=False)", "header = FALSE"))
}

func countWhole(values []float64) (count int) {
	for _, value := range values {
		if isWhole(value) {
			count++
		}
	}
	return count
}

// checkTotals finds a spreadsheet's last row, which sums the others.
func (m *inspection) checkTotals() {
	const leastRows, leastColumns, rounding = 5, 2, 1e-3
	if m.n < leastRows {
		return
	}
	matches := 0
	for _, j := range spread(m.d, 16) {
		last := m.at(m.n-1, j)
		if last == 0 {
			continue
		}
		others := m.column(j)[:m.n-1]
		if !(math.Abs(sum(others)-last) <= rounding*math.Abs(last)) {
			return
		}
		if !slices.Contains(others, last) { // in sparse counts, 1 is often the sum of the rest
			matches++
		}
	}
	if matches >= leastColumns {
		m.Add(terms.WarnTotalRow, "the last row of X is the sum of the others, like a spreadsheet's totals, and not "+
			"an observation; drop it")
	}
}
