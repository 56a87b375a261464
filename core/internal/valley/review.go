package valley

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// Review is what a reader should know of a tree's final clusters.
type Review struct {
	Outliers  []int32 // rows that stand far out from their own cluster, ascending
	Scattered []int32 // places among the distinct given labels
	// Unused has the sizes of the sides of each valley inside a final cluster, which what was given does not follow.
	Unused [][2]int
	// ConfoundedRows is the size of the largest cluster in which a valley parts two batches, by a
	// shift that no other cluster has; 0 if there is none.
	ConfoundedRows int
}

func (g *grower) review(grown *tree.Result[Findings]) Review {
	r, clusters := Review{Scattered: g.scattered()}, labeling.Members(grown.Labels, grown.NClusters)
	var parts [][]part
	g.team.Scope(func(team *work.Team) {
		var radii []float64
		radii, parts = g.partsOf(team, grown)
		for _, rows := range clusters {
			r.Outliers = append(r.Outliers, stragglers(team, rows, radii)...)
		}
	})
	slices.Sort(r.Outliers)
	if cluster := slices.IndexFunc(parts, func(own []part) bool { return g.partsBatches(own, parts) }); cluster >= 0 {
		r.ConfoundedRows = len(clusters[cluster])
	}
	if g.Labels == nil && g.Merges == nil { // the search has already looked inside every cluster
		return r
	}
	r.Unused = g.unused(clusters, r.Scattered, len(grown.Labels))
	return r
}

// unused searches inside each of the clusters, which it changes. They have n rows in all.
func (g *grower) unused(clusters [][]int32, scattered []int32, n int) (found [][2]int) {
	sizes := make([][2]int, len(clusters))
	size := func(k int) int { return len(clusters[k]) }
	sideBySide(g.team, len(clusters), size, n, func(team *work.Team, k int) {
		rows := slices.DeleteFunc(clusters[k], func(i int32) bool {
			return g.Labels != nil && (g.isAstray[i] || slices.Contains(scattered, g.ranks[i]))
		})
		if len(rows) < max(2, g.MinSize) {
			return
		}
		sorted := labeling.Pick(rows, Order(team, Pick(g.x, rows), nil).Rows)
		e := spaceOfRows(team, g.x, labeling.Sample(sorted, manyRows), g.Settings).Search(team)
		if e.LogP <= math.Log(g.Alpha*float64(len(rows))/float64(n)) {
			smaller := labeling.Sizes(e.Labels)[1] * len(rows) / len(e.Labels)
			sizes[k] = [2]int{len(rows) - smaller, smaller}
		}
	})
	for _, sides := range sizes {
		if sides[0] > 0 {
			found = append(found, sides)
		}
	}
	return found
}

// sideBySide runs each task in a scope of its own. Tasks take a thread each if they would then hold
// no more than n rows at once, and otherwise all threads in turn.
func sideBySide(team *work.Team, count int, rows func(k int) int, n int, task func(team *work.Team, k int)) {
	isSmall := func(k int) bool { return rows(k)*team.Threads() <= n }
	run := func(team *work.Team, k int) { team.Scope(func(team *work.Team) { task(team, k) }) }
	team.Each(count, func(_, k int) {
		if isSmall(k) {
			run(team.Solo(), k)
		}
	})
	for k := range count {
		if !isSmall(k) {
			run(team, k)
		}
	}
}

func (g *grower) scattered() []int32 {
	return slices.DeleteFunc(labeling.Count(len(g.members)), func(cluster int32) bool {
		return 1-g.strayed(cluster) >= ownShare
	})
}

// part is the rows that one batch has in one cluster.
type part struct {
	batch int32
	rows  []int32
	mean  []float64
}

// partsOf returns each row's distance from the mean of its part, and each cluster's parts that
// are not rare, largest first.
func (g *grower) partsOf(team *work.Team, grown *tree.Result[Findings]) ([]float64, [][]part) {
	places := labeling.Cross(grown.Labels, g.Batches)
	radii, meanOf := aboutMeans(team, g.x, places)
	parts := make([][]part, grown.NClusters)
	for i, square := range radii {
		radii[i] = math.Sqrt(square)
	}
	for _, rows := range labeling.Members(places, int(slices.Max(places))+1) {
		if g.Batches == nil || len(rows) == len(places) || len(rows) < rareRows {
			continue
		}
		if cluster, mean := grown.Labels[rows[0]], meanOf(rows); mean != nil {
			parts[cluster] = append(parts[cluster], part{g.Batches[rows[0]], rows, mean})
		}
	}
	for _, own := range parts {
		slices.SortFunc(own, func(a, b part) int {
			return cmp.Or(len(b.rows)-len(a.rows), cmp.Compare(a.batch, b.batch))
		})
	}
	return radii, parts
}

// stragglers returns the farthest rows, if they lie beyond a gap that a heavy tail seldom leaves.
func stragglers(team *work.Team, rows []int32, radii []float64) []int32 {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b int32) int { return cmp.Compare(radii[b], radii[a]) })
	l := line{team: team, values: labeling.Pick(radii, rows), sums: make([]float64, len(rows))}
	l.measure(tailExponent)
	for count := (len(rows) - 1) / 4; count >= 1; count-- {
		gap, limit := window{count - 1, 1}, math.Log(outlierLevel/float64(count)/float64(count+1))
		if l.against(l.sum(gap), gap, false, limit) < limit {
			return rows[:count]
		}
	}
	return nil
}

// partsBatches tests a cluster's largest part against the one whose shift from it is least
// like the shift between those batches in any other cluster.
func (g *grower) partsBatches(own []part, all [][]part) (isValley bool) {
	var odd part
	var oddest float64
	for _, p := range own[min(1, len(own)):] {
		g.team.Poll()
		shift := slices.Clone(p.mean)
		kernel.Axpy(shift, -1, own[0].mean)
		squares := kernel.Dot(shift, shift)
		isShared := func(other []part) bool {
			find := func(batch int32) int {
				return slices.IndexFunc(other, func(q part) bool { return q.batch == batch })
			}
			from, to := find(own[0].batch), find(p.batch)
			return from >= 0 && to >= 0 && other[to].rows[0] != p.rows[0] &&
				2*(kernel.Dot(shift, other[to].mean)-kernel.Dot(shift, other[from].mean)) > squares
		}
		if squares > oddest && !slices.ContainsFunc(all, isShared) {
			odd, oddest = p, squares
		}
	}
	if oddest > 0 {
		g.team.Scope(func(team *work.Team) {
			rows := slices.Concat(odd.rows, own[0].rows)
			e := spaceOfRows(team, g.x, rows, Settings{Seed: g.Seed}).Test(team,
				labeling.OfMembers(labeling.Count(len(odd.rows)), len(rows)))
			isValley = e.LogP <= math.Log(g.Alpha/float64(len(all)))
		})
	}
	return isValley
}
