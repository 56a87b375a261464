package rows

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// table is one side's values, row by row.
type table struct {
	values       []float64
	count, width int
}

func (t table) row(i int) []float64 { return t.values[i*t.width:][:t.width] }

// tables holds the values of both sides.
type tables struct {
	data, given table
	tolerances  []tolerance // for each column
	kinds       [][]int32   // the given entries with equal values, in the order of those
}

func newTables(data, given Side) *tables {
	width := len(given.Values) / max(given.Count, 1)
	t := &tables{data: table{data.Values, data.Count, width}, given: table{given.Values, given.Count, width}}
	for j := range width {
		t.tolerances = append(t.tolerances, toleranceOf(t.data, j).or(toleranceOf(t.given, j)))
	}
	sorted := make([]int32, given.Count)
	for entry := range sorted {
		sorted[entry] = int32(entry)
	}
	compare := func(a, b int32) int { return slices.Compare(t.given.row(int(a)), t.given.row(int(b))) }
	slices.SortFunc(sorted, func(a, b int32) int { return cmp.Or(compare(a, b), cmp.Compare(a, b)) })
	for from, to := 0, 1; to <= len(sorted); to++ {
		if to == len(sorted) || compare(sorted[from], sorted[to]) != 0 {
			t.kinds, from = append(t.kinds, sorted[from:to]), to
		}
	}
	return t
}

// agree says whether a row of the data could be a given entry, saved or rounded.
func (t *tables) agree(row, entry int) bool {
	before := t.given.row(entry)
	for j, now := range t.data.row(row) {
		if cmp.Compare(now, before[j]) != 0 && !(math.Abs(now-before[j]) < t.tolerances[j].at(before[j])) {
			return false
		}
	}
	return true
}

// search is where the data's rows were found among the given entries.
type search struct {
	order          []int32
	found, exactly int
	isAmbiguous    bool
}

// search finds each row by its values. Entries with the same cluster may stand in for each other.
func (t *tables) search(clusters []int32) search {
	s, used := search{order: slices.Repeat([]int32{-1}, t.data.count)}, make([]int, len(t.kinds))
	isAlike := func(a, b int32) bool { return a == b || clusters != nil && clusters[a] == clusters[b] }
	isMixed := make([]bool, len(t.kinds))
	for k, entries := range t.kinds {
		isMixed[k] = slices.ContainsFunc(entries, func(entry int32) bool { return !isAlike(entry, entries[0]) })
	}
	// Values that were rounded too coarsely to be found would otherwise take quadratic time.
	looksLeft := 1<<24 + 200*t.data.count
	for row := range s.order {
		kinds, isExact := t.kindsOf(row, &looksLeft)
		if kinds == nil {
			continue
		}
		k := slices.MaxFunc(kinds, func(a, b int) int { return len(t.kinds[a]) - used[a] - len(t.kinds[b]) + used[b] })
		for _, other := range kinds {
			s.isAmbiguous = s.isAmbiguous || isMixed[other] || !isAlike(t.kinds[other][0], t.kinds[k][0])
		}
		entries := t.kinds[k]
		// Unless the data has more rows, a rounded one whose entry is taken has only changed places with a neighbour.
		if used[k] >= len(entries) && (isExact || clusters == nil || t.data.count > t.given.count) {
			s.isAmbiguous = true
			continue
		}
		s.order[row] = entries[min(used[k], len(entries)-1)]
		used[k]++
		s.found++
		if isExact {
			s.exactly++
		}
	}
	return s
}

// kindsOf returns the kind that a row equals, or else those that it agrees with.
func (t *tables) kindsOf(row int, looksLeft *int) (kinds []int, isExact bool) {
	values := t.data.row(row)
	valuesOf := func(k int) []float64 { return t.given.row(int(t.kinds[k][0])) }
	if k, isFound := sort.Find(len(t.kinds), func(k int) int { return slices.Compare(values, valuesOf(k)) }); isFound {
		return []int{k}, true
	}
	slack := 2 * t.tolerances[0].at(values[0])
	k := sort.Search(len(t.kinds), func(k int) bool { return valuesOf(k)[0] >= values[0]-slack })
	for ; k < len(t.kinds) && valuesOf(k)[0] <= values[0]+slack; k++ {
		*looksLeft--
		if *looksLeft < 0 {
			return nil, false
		}
		if t.agree(row, int(t.kinds[k][0])) {
			kinds = append(kinds, k)
		}
	}
	return kinds, false
}
