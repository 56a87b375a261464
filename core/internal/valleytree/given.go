package valleytree

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/propose"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// testGiven finds the best split that keeps each group whole, and returns its sides. The groups
// are the node's given clusters, or the two sides of a given linkage.
func (g *grower) testGiven(
	team *work.Team, space *valley.Space, rows, proposed []int32, limit float64,
) (*propose.Finder, valley.Finding, []int32) {
	groups, fallback := proposed, make([]int32, len(proposed))
	if g.Merges == nil {
		groups, _ = labeling.Ranks(labeling.Pick(g.Labels, rows))
	}
	for t, side := range proposed {
		fallback[t] = max(0, side)
	}
	space = space.Arranged(groups)
	finder := propose.NewFinder(team, space, g.Seed)
	found, cut := finder.Given(space.InFrame(groups), space.InFrame(fallback), g.Merges == nil)
	if cut == nil {
		return finder, found, fallback
	}
	batches := valley.EveryRow(space, finder.Batches.Of)
	isKnown := func(t int) bool { return finder.Mixes(cut, batches[t]) }
	return finder, found, g.keepWhole(rows, groups, finder.Sides(cut), isKnown, found.LogP <= limit)
}

// keepWhole gives each group the side that has most of its rows. Rows of batches that the cut
// leaves whole are not known, and decide only for a group that has no others. At a valley, it also
// marks the rows that lie across it from the rest of their given cluster.
func (g *grower) keepWhole(rows, groupOf, sides []int32, isKnown func(t int) bool, isValley bool) []int32 {
	weight := func(t int) int {
		if g.Labels != nil && g.isAstray[rows[t]] {
			return 0
		}
		return 1 + len(rows)*kernel.OneIf(isKnown(t))
	}
	if isValley && g.Labels != nil {
		clusters := labeling.Pick(g.ranks, rows)
		own := labeling.Vote(clusters, sides, len(g.members), weight)
		for t, row := range rows {
			if sides[t] != own[clusters[t]] && isKnown(t) && !g.isAstray[row] {
				g.isAstray[row] = true
				g.astray[clusters[t]]++
			}
		}
	}
	votes := labeling.Vote(groupOf, sides, max(2, int(slices.Max(groupOf))+1), weight)
	for t, group := range groupOf {
		if group != tree.Stray {
			sides[t] = votes[group]
		}
	}
	return sides
}

// inUse returns the places of a node's rows, less the stray rows of clusters that have lost most of theirs.
func (g *grower) inUse(rows []int32) []int32 {
	return slices.DeleteFunc(labeling.Range(len(rows)), func(t int32) bool {
		return g.Labels != nil && g.isAstray[rows[t]] && g.strayed(g.ranks[rows[t]]) > lostShare
	})
}

// sidesOfAll gives all of a node's rows the side that their given cluster has among those in use.
func (g *grower) sidesOfAll(rows, used, sides []int32) []int32 {
	if len(used) == len(rows) {
		return sides
	}
	votes := labeling.Vote(labeling.Pick(g.ranks, used), sides, len(g.members), func(int) int { return 1 })
	return labeling.Pick(votes, labeling.Pick(g.ranks, rows))
}

// strayed is the share of a given cluster's rows that lie across a valley from the rest of it.
func (g *grower) strayed(cluster int32) float64 {
	return float64(g.astray[cluster]) / float64(len(g.members[cluster]))
}
