package valley

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
)

// dipCuts cuts the rows at the deepest dips along the top components, and along the lines
// between neighbouring groups. Grids and chains of clusters have such splits, whose bounds are poor.
func (c crew) dipCuts(seed uint64) (splits []*fit) {
	t := c[0]
	if t.N < 2*rareRows || t.D == 0 {
		return nil
	}
	directions := append(t.axes(topComponents), t.joins(t.sample(seed))...)
	cuts, logPs := make([]float64, len(directions)), make([]float64, len(directions))
	c.each(len(cuts), func(t *tester, k int) {
		t.dots(t.scores, directions[k])
		t.sortScores()
		l := &t.line
		l.values, l.smaller, l.first, l.last = l.values[:t.N], t.N/2, rareRows, t.N-rareRows
		for at, i := range t.sorted {
			l.values[t.N-1-at] = t.scores[i]
		}
		d := l.valley(1, math.Inf(1))
		cuts[k], logPs[k] = l.widestSpacing(d.window), d.logP
	})
	deepest := labeling.Count(len(cuts))
	slices.SortStableFunc(deepest, func(a, b int32) int { return cmp.Compare(logPs[a], logPs[b]) })
	for _, k := range deepest {
		if len(splits) < dipCutsTried && logPs[k] != 0 {
			t.dots(t.scores, directions[k])
			splits = different(append(splits, t.above(cuts[k])))
		}
	}
	return splits
}

// axes returns the directions of up to count leading components.
func (t *tester) axes(count int) (directions [][]float64) {
	for j := range min(count, t.D) {
		directions = append(directions, make([]float64, t.Columns))
		directions[j][j] = 1
	}
	return directions
}

// joins returns the lines between the groups of the costliest merges in Ward's tree of some rows.
func (t *tester) joins(rows []int32) (directions [][]float64) {
	type group struct {
		mean, line []float64
		size, cost float64
	}
	var groups []group
	for _, i := range rows {
		groups = append(groups, group{mean: t.Row(int(i)), size: 1})
	}
	for _, pair := range hierarchy.WardOfRows(t.team, t.points(t.team, rows)) {
		a, b := groups[pair[0]], groups[pair[1]]
		both := group{mean: make([]float64, t.D), line: make([]float64, t.Columns), size: a.size + b.size}
		for j, length := range t.Lengths {
			both.mean[j] = (a.size*a.mean[j] + b.size*b.mean[j]) / both.size
			both.line[j] = (b.mean[j] - a.mean[j]) * length * length
		}
		both.cost = (linalg.Inner(b.mean[:t.D], both.line) - linalg.Inner(a.mean[:t.D], both.line)) * a.size * b.size /
			both.size
		groups = append(groups, both)
	}
	merged := groups[len(rows):]
	slices.SortStableFunc(merged, func(a, b group) int { return cmp.Compare(b.cost, a.cost) })
	for _, both := range merged[:min(branchesTried, len(merged))] {
		directions = append(directions, both.line)
	}
	return directions
}
