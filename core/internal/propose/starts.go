package propose

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rng"
	"gowci/core/internal/valley"
)

// proposals returns splits that are worth a test.
func (w crew) proposals(seed uint64) []*valley.Split {
	c := w[0]
	if c.N > sampleRows {
		return w.fromSample(seed)
	}
	var starts []*valley.Split
	for _, direction := range c.axes(sweptComponents) {
		c.Dots(c.team, c.scores, direction)
		starts = append(starts, c.cuts()...)
	}
	rows := labeling.Range(c.N)
	merges := hierarchy.WardOfRows(c.team, c.points(c.team, rows))
	starts = append(starts, c.best(c.subtrees(c.totals(rows, c.N), merges), rows)...)
	w.each(len(starts), func(c *cutter, k int) { starts[k] = c.polish(starts[k], (*valley.Split).IsTestable) })
	return shortlists(starts)
}

func byBound(a, b *valley.Split) int { return cmp.Compare(a.Bound, b.Bound) }

// shortlists keeps the best bounds among rare groups, and again among larger ones. A heavy
// tail offers many rare groups, whose bounds would crowd out a large cluster.
func shortlists(splits []*valley.Split) (kept []*valley.Split) {
	slices.SortStableFunc(splits, byBound)
	listed := map[bool]int{}
	for _, s := range different(splits) {
		isRare := s.Minority < valley.RareRows
		if listed[isRare] < shortlist {
			kept = append(kept, s)
			listed[isRare]++
		}
	}
	return kept
}

// different drops the splits that cannot be tested, or that nearly repeat an earlier one.
func different(splits []*valley.Split) (kept []*valley.Split) {
	for _, s := range splits {
		isAlike := func(other *valley.Split) bool {
			return alikeWithin*disagreements(s.Sides, other.Sides) < min(s.Minority, other.Minority)
		}
		if s.IsTestable() && !slices.ContainsFunc(kept, isAlike) {
			kept = append(kept, s)
		}
	}
	return kept
}

// fromSample proposes splits of a sample, and carries each over to all rows along the line between its sides.
func (w crew) fromSample(seed uint64) []*valley.Split {
	c := w[0]
	rows := c.sample(seed)
	points := matrix.Centre(c.team, c.points(c.team, rows))
	small := valley.NewFrame(c.team, c.Nuisance.Pick(rows).Residuals(c.team, points), nil)
	if small.D == 0 {
		return nil
	}
	proposed := newCrew(c.team, small).proposals(seed)
	carried := make([]*valley.Split, len(proposed))
	w.each(len(proposed), func(c *cutter, k int) {
		sizes, direction := labeling.Sizes(proposed[k].Sides), make([]float64, c.Columns)
		for at, side := range proposed[k].Sides {
			kernel.Axpy(direction, float64(2*side-1)/float64(sizes[side]), c.Row(int(rows[at])))
		}
		c.Dots(c.team, c.scores, direction)
		cuts := append(c.cuts(), &valley.Split{Bound: math.Inf(1)})
		carried[k] = c.polish(slices.MinFunc(cuts, byBound), (*valley.Split).IsTestable)
	})
	return different(carried)
}

// sample returns the rows farthest from the centre, which hold any rare cluster, and random others.
func (c *cutter) sample(seed uint64) []int32 {
	if c.N <= sampleRows {
		return labeling.Range(c.N)
	}
	c.sortBy(linalg.SquaredNorms(c.team, &c.Dense))
	rows := slices.Clone(c.sorted[c.N-farRows:])
	for draw := rng.AtCount(seed); len(rows) < sampleRows; draw++ {
		if i := int32(rng.AtCount(draw) % uint64(c.N)); !slices.Contains(rows, i) {
			rows = append(rows, i)
		}
	}
	slices.Sort(rows)
	return rows
}

// disagreements counts the rows that two splits place differently, whichever side is called 1.
func disagreements(a, b []int32) (count int) {
	for i, side := range a {
		count += int(side ^ b[i])
	}
	return min(count, len(a)-count)
}
