package valley

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

// Search tests the best split that it finds, and gives its best attempt if that has no dip.
func (s *Space) Search(team *work.Team) Evidence {
	var labels []int32
	team.Scope(func(team *work.Team) {
		c := newCrew(team, s.frame)
		found := c.search(s.seed, math.Log(usualLevel), 2)
		// A cut at the dip is tidier, but may cost some significance.
		if again := c[0].test(c[0].atTheDip(found), true); again.logP <= nearlyAsGood*found.logP {
			found = again
		}
		labels = s.foundSides(s.frame.placeWholeBatches(found.fit))
	})
	if !slices.Contains(labels, 0) || !slices.Contains(labels, 1) {
		labels = labeling.OfMembers(s.order.Rows[:1], len(labels))
	}
	return s.test(team, labeling.LargerFirst(labels), true)
}

// crew is a tester for each thread.
type crew []*tester

func newCrew(team *work.Team, f *frame) (c crew) {
	for range team.Threads() {
		c = append(c, newTester(team, f))
	}
	return c
}

// each calls task for every k below count, spread over the threads.
func (c crew) each(count int, task func(t *tester, k int)) {
	c[0].team.Each(count, func(worker, k int) { task(c[worker], k) })
}

// search tests the splits that it proposes. Of those that reach the limit and are nearly as significant
// as the best, it returns the most prominent, since a clump within a cluster often has the deeper dip.
func (c crew) search(seed uint64, limit float64, fewestRows int) finding {
	t := c[0]
	var splits []*fit
	if t.N >= 4 && t.D > 0 {
		splits = append(c.proposals(seed), c.dipCuts(seed)...)
	}
	splits = slices.DeleteFunc(splits, func(s *fit) bool { return s.minority < fewestRows })
	if len(splits) == 0 {
		return finding{fit: t.fit(t.team, labeling.OfMembers([]int32{0}, t.N))}
	}
	findings, best := c.testAll(splits, true)
	enough := min(limit, nearlyAsGood*best.logP)
	for _, found := range findings {
		if found.logP <= enough && t.prominence(found.fit) > t.prominence(best.fit) {
			best = found
		}
	}
	return best
}

func (c crew) testAll(splits []*fit, isSearch bool) (findings []finding, best finding) {
	findings = make([]finding, len(splits))
	c.each(len(splits), func(t *tester, k int) { findings[k] = t.test(splits[k], isSearch) })
	return findings, slices.MinFunc(findings, func(a, b finding) int { return cmp.Compare(a.logP, b.logP) })
}

// prominence grows with the distance between the sides and, more slowly, with their balance.
func (f *frame) prominence(s *fit) (squares float64) {
	for j, length := range f.Lengths {
		step := s.sum[j] * length / s.spread
		squares += step * step
	}
	return squares * math.Sqrt(s.spread)
}

// proposals returns splits that are worth a test.
func (c crew) proposals(seed uint64) []*fit {
	t := c[0]
	if t.N > sampleRows {
		return c.fromSample(seed)
	}
	var starts []*fit
	for _, direction := range t.axes(sweptComponents) {
		t.dots(t.scores, direction)
		starts = append(starts, t.cuts()...)
	}
	rows := labeling.Count(t.N)
	merges := hierarchy.WardOfRows(t.team, t.points(t.team, rows))
	starts = append(starts, t.best(t.subtrees(t.totals(rows, t.N), merges), rows)...)
	c.each(len(starts), func(t *tester, k int) { starts[k] = t.polish(starts[k], (*fit).isTestable) })
	return shortlists(starts)
}

func byBound(a, b *fit) int { return cmp.Compare(a.bound, b.bound) }

// shortlists keeps the best bounds among rare groups, and again among larger ones. A heavy
// tail offers many rare groups, whose bounds would crowd out a large cluster.
func shortlists(splits []*fit) (kept []*fit) {
	slices.SortStableFunc(splits, byBound)
	listed := map[bool]int{}
	for _, s := range different(splits) {
		isRare := s.minority < rareRows
		if listed[isRare] < shortlist {
			kept = append(kept, s)
			listed[isRare]++
		}
	}
	return kept
}

// different drops the splits that cannot be tested, or that nearly repeat an earlier one.
func different(splits []*fit) (kept []*fit) {
	for _, s := range splits {
		isAlike := func(other *fit) bool {
			return alikeWithin*disagreements(s.sides, other.sides) < min(s.minority, other.minority)
		}
		if s.isTestable() && !slices.ContainsFunc(kept, isAlike) {
			kept = append(kept, s)
		}
	}
	return kept
}

// fromSample proposes splits of a sample, and carries each over to all rows along the line between its sides.
func (c crew) fromSample(seed uint64) []*fit {
	t := c[0]
	rows := t.sample(seed)
	points := reduce.Centre(t.team, t.points(t.team, rows)).WithinBatches(t.team, labeling.Pick(t.batch, rows))
	small := newFrame(t.team, points, nil)
	if small.D == 0 {
		return nil
	}
	proposed := newCrew(t.team, small).proposals(seed)
	carried := make([]*fit, len(proposed))
	c.each(len(proposed), func(t *tester, k int) {
		sizes, direction := labeling.Sizes(proposed[k].sides), make([]float64, t.Columns)
		for at, side := range proposed[k].sides {
			kernel.Axpy(direction, float64(2*side-1)/float64(sizes[side]), t.Row(int(rows[at])))
		}
		t.dots(t.scores, direction)
		cuts := append(t.cuts(), &fit{bound: math.Inf(1)})
		carried[k] = t.polish(slices.MinFunc(cuts, byBound), (*fit).isTestable)
	})
	return different(carried)
}

// sample returns the rows farthest from the centre, which hold any rare cluster, and random others.
func (t *tester) sample(seed uint64) []int32 {
	if t.N <= sampleRows {
		return labeling.Count(t.N)
	}
	copy(t.scores, squaredRadii(t.team, &t.Dense))
	t.sortScores()
	rows := slices.Clone(t.sorted[t.N-farRows:])
	for draw := rng.AtCount(seed); len(rows) < sampleRows; draw++ {
		if i := int32(rng.AtCount(draw) % uint64(t.N)); !slices.Contains(rows, i) {
			rows = append(rows, i)
		}
	}
	slices.Sort(rows)
	return rows
}
