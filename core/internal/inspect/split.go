package inspect

import (
	"cmp"
	"maps"
	"slices"

	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

const (
	mostValues   = 24  // of a column that codes a year, a plate or a site
	mostCodes    = 32  // more such columns are data of that kind, such as counts or genotypes
	leastRecall  = 0.9 // of each cluster's rows, by a column that reproduces them
	mostClusters = mostValues
)

// Split checks the clusters that were found or given, for a column of a few whole values
// that reproduces them.
func (c Inspector) Split(x matrix.Source, labels []int32) {
	m := c.of(x)
	clusters := clustersOf(labels)
	if m.d < 2 || len(clusters) < 2 || len(clusters) > mostClusters {
		return
	}
	suspects, amongMeasurements := m.screen(pick(clusters, max(2, m.rowsFor(1<<13, 6, 120)/len(clusters))))
	if len(suspects) == 0 {
		return
	}
	sample := pick(clusters, max(10, m.rowsFor(1<<20, 40, 2000)/len(clusters)))
	for _, j := range suspects {
		// Among counts a true marker does this too, so there the column must be most of the difference.
		if values := m.reproduces(j, sample); values > 0 && (amongMeasurements || m.holdsMostOfTheGap(j, sample)) {
			m.Add(terms.WarnColumnSplit, "%s has only %d values, all whole, and they reproduce the clusters; if it "+
				"codes a year, plate or group and is not a measurement, drop it, or name it as batch or labels",
				m.describe(j), values)
			break
		}
	}
}

// clustersOf lists the rows of each cluster. Single rows are left out, since any column
// may tell one apart.
func clustersOf(labels []int32) (clusters [][]int) {
	rowsOf := map[int32][]int{}
	for i, label := range labels {
		rowsOf[label] = append(rowsOf[label], i)
	}
	for _, label := range slices.Sorted(maps.Keys(rowsOf)) {
		if len(rowsOf[label]) > 1 {
			clusters = append(clusters, rowsOf[label])
		}
	}
	return clusters
}

func pick(clusters [][]int, each int) [][]int {
	picked := make([][]int, len(clusters))
	for k, rows := range clusters {
		for _, at := range spread(len(rows), each) {
			picked[k] = append(picked[k], rows[at])
		}
	}
	return picked
}

// screen returns the likeliest columns, and whether columns of a few whole values are the
// exception in this matrix.
func (m *inspection) screen(sample [][]int) (suspects []int, amongMeasurements bool) {
	type code struct {
		column int
		gap    float64
	}
	var codes []code
	rows, measurements := slices.Concat(sample...), 0
	values := make([]float64, len(rows)*min(m.d, stripWidth))
	for s := range m.strips {
		whole := wholeColumns(s, rows, values)
		measurements += len(s.buffer) - len(whole)
		for _, j := range whole {
			column := values[j*len(rows):][:len(rows)]
			if len(rows) > mostValues && distinctCount(column) > mostValues {
				measurements++
			} else if gap := gapOf(column, sample); gap > 0 {
				codes = append(codes, code{s.first + j, gap})
			}
		}
	}
	amongMeasurements = len(codes) <= mostCodes && measurements > 0
	if !amongMeasurements && len(codes) > 0 {
		codes = []code{slices.MaxFunc(codes, func(a, b code) int { return cmp.Compare(a.gap, b.gap) })}
	}
	slices.SortStableFunc(codes, func(a, b code) int { return cmp.Compare(b.gap, a.gap) })
	for _, c := range codes {
		suspects = append(suspects, c.column)
	}
	return suspects, amongMeasurements
}

// wholeColumns returns the strip's columns that are whole in these rows, and stores those
// one after another. In most data the first row rules out all of them.
func wholeColumns(s strip, rows []int, values []float64) []int {
	whole := make([]int, len(s.buffer))
	for j := range whole {
		whole[j] = j
	}
	for k := 0; k < len(rows) && len(whole) > 0; k++ {
		row, kept := s.row(rows[k]), whole[:0]
		for _, j := range whole {
			if isWhole(row[j]) {
				kept, values[j*len(rows)+k] = append(kept, j), row[j]
			}
		}
		whole = kept
	}
	return whole
}

func distinctCount(values []float64) int {
	return len(slices.Compact(slices.Sorted(slices.Values(values))))
}

// gapOf is the sum of squares between the clusters, of values that list one after another.
func gapOf(values []float64, sample [][]int) (gap float64) {
	mean := sum(values) / float64(len(values))
	for _, rows := range sample {
		shift := sum(values[:len(rows)])/float64(len(rows)) - mean
		gap, values = gap+float64(len(rows))*shift*shift, values[len(rows):]
	}
	return gap
}

// reproduces returns how many values column j has, if they are few and whole and each
// stands for one cluster. Otherwise it returns 0.
func (m *inspection) reproduces(j int, sample [][]int) int {
	counts, total := map[float64][]int{}, 0
	for k, rows := range sample {
		for _, value := range m.columnAt(j, rows) {
			if counts[value] == nil {
				if !isWhole(value) || len(counts) == mostValues {
					return 0
				}
				counts[value] = make([]int, len(sample))
			}
			counts[value][k]++
		}
		total += len(rows)
	}
	if 4*len(counts) > total { // values that hardly repeat would fit any clusters
		return 0
	}
	recalled := make([]int, len(sample))
	for _, byCluster := range counts {
		most := slices.Max(byCluster)
		recalled[slices.Index(byCluster, most)] += most
	}
	for k, rows := range sample {
		if float64(recalled[k]) < leastRecall*float64(len(rows)) {
			return 0
		}
	}
	return len(counts)
}

func (m *inspection) holdsMostOfTheGap(j int, sample [][]int) bool {
	const most = 0.8
	rows := slices.Concat(sample...)
	gaps := m.variances(rows)
	for _, cluster := range sample {
		for column, within := range m.variances(cluster) {
			gaps[column] -= within
		}
	}
	return gaps[j] >= most*sum(gaps)
}
