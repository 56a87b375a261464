package propose

import (
	"cmp"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/valley"
)

// dipCuts cuts the rows at the deepest dips along the top components, and along the lines
// between neighbouring groups. Grids and chains of clusters have such splits, whose bounds are poor.
func (w crew) dipCuts(seed uint64) (splits []*valley.Split) {
	c := w[0]
	if c.N < 2*valley.RareRows || c.D == 0 {
		return nil
	}
	directions := append(c.axes(valley.TopComponents), c.joins(c.sample(seed))...)
	cuts, logPs := make([]float64, len(directions)), make([]float64, len(directions))
	w.each(len(cuts), func(c *cutter, k int) {
		c.Dots(c.team, c.scores, directions[k])
		c.sortBy(c.scores)
		cuts[k], logPs[k] = c.line.DeepestDip(c.scores, c.sorted)
	})
	deepest := labeling.Range(len(cuts))
	slices.SortStableFunc(deepest, func(a, b int32) int { return cmp.Compare(logPs[a], logPs[b]) })
	for _, k := range deepest {
		if len(splits) < dipCutsTried && logPs[k] != 0 {
			c.Dots(c.team, c.scores, directions[k])
			splits = different(append(splits, c.above(cuts[k])))
		}
	}
	return splits
}

// axes returns the directions of up to count leading components.
func (c *cutter) axes(count int) (directions [][]float64) {
	for j := range min(count, c.D) {
		directions = append(directions, make([]float64, c.Columns))
		directions[j][j] = 1
	}
	return directions
}

// joins returns the lines between the groups of the costliest merges in Ward's tree of some rows.
func (c *cutter) joins(rows []int32) (directions [][]float64) {
	type group struct {
		mean, line []float64
		size, cost float64
	}
	var groups []group
	for _, i := range rows {
		groups = append(groups, group{mean: c.Row(int(i)), size: 1})
	}
	for _, pair := range hierarchy.WardOfRows(c.team, c.points(c.team, rows)) {
		a, b := groups[pair[0]], groups[pair[1]]
		both := group{mean: make([]float64, c.D), line: make([]float64, c.Columns), size: a.size + b.size}
		for j, length := range c.Lengths {
			both.mean[j] = (a.size*a.mean[j] + b.size*b.mean[j]) / both.size
			both.line[j] = (b.mean[j] - a.mean[j]) * length * length
		}
		apart := linalg.Inner(b.mean[:c.D], both.line) - linalg.Inner(a.mean[:c.D], both.line)
		both.cost = apart * a.size * b.size / both.size
		groups = append(groups, both)
	}
	merged := groups[len(rows):]
	slices.SortStableFunc(merged, func(a, b group) int { return cmp.Compare(b.cost, a.cost) })
	for _, both := range merged[:min(branchesTried, len(merged))] {
		directions = append(directions, both.line)
	}
	return directions
}
