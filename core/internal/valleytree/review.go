package valleytree

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/propose"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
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
	if g.IsSearch() { // the search has already looked inside every cluster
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
		sorted := labeling.Pick(rows, g.pooled(rows).Order(team).Rows)
		space := valley.NewSpace(team, g.x.Pick(labeling.Sample(sorted, reviewedRows)), g.Seed)
		e := propose.Best(team, space, g.Seed)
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

// pooled returns some rows as one batch.
func (g *grower) pooled(some []int32) rows.Rows {
	return g.x.Pick(some).With(design.OneBatch(len(some)))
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
	return slices.DeleteFunc(labeling.Range(len(g.members)), func(cluster int32) bool {
		return 1-g.strayed(cluster) >= propose.OwnShare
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
	batches := g.x.Batches()
	crossed := batches.Cross(grown.Labels)
	cloud := g.x.With(crossed).Cloud(team, nil)
	radii, parts := cloud.SquaredRadii(), make([][]part, grown.NClusters)
	for i, square := range radii {
		radii[i] = math.Sqrt(square)
	}
	for _, rows := range crossed.Members() {
		if !batches.Several() || len(rows) < valley.RareRows {
			continue
		}
		if cluster, mean := grown.Labels[rows[0]], cloud.Offset(rows); mean != nil {
			parts[cluster] = append(parts[cluster], part{batches.Of[rows[0]], rows, mean})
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
	return rows[:valley.Stragglers(team, labeling.Pick(radii, rows), (len(rows)-1)/outlierPart, outlierLevel)]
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
			sides := labeling.OfMembers(labeling.Range(len(odd.rows)), len(rows))
			e := valley.NewSpace(team, g.pooled(rows), g.Seed).Test(team, sides, false)
			isValley = e.LogP <= math.Log(g.Alpha/float64(len(all)))
		})
	}
	return isValley
}

// Warn words the review. Names are those of the given labels.
func (r *Result) Warn(w *fault.Warnings, names labeling.Names) {
	for _, node := range r.Nodes {
		if node.Outcome == tree.Confounded {
			tree.WarnConfounded(w, node.Size)
		}
	}
	WarnScattered(w, names, labeling.Pick(r.GivenLabels, r.Scattered))
	if len(r.Unused) > 0 {
		w.Add(terms.WarnUnusedStructure, "a final cluster holds a valley itself, which parts about %d rows from %d "+
			"(final clusters that hold one: %d of %d); the given labels or linkage do not follow it, so leave them "+
			"out to search", r.Unused[0][1], r.Unused[0][0], len(r.Unused), r.NClusters)
	}
	if r.ConfoundedRows > 0 {
		w.Add(terms.WarnConfounded, "a final cluster of %d rows holds groups that differ, but each comes from its "+
			"own batches, as one patient's tumour cells do; that cannot be told from a batch effect, so they were "+
			"merged", r.ConfoundedRows)
	}
}

// WarnScattered names the given clusters that lie inside others, if there are any.
func WarnScattered(w *fault.Warnings, names labeling.Names, labels []int32) {
	if len(labels) > 0 {
		w.Add(terms.WarnScattered, "these given clusters are scattered, with many of their rows across a valley and "+
			"inside other clusters: %s; they are not clusters as they stand, so split them, or leave them out with "+
			"ignore", names.List(labels))
	}
}
