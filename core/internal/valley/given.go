package valley

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/tree"
)

// testGiven finds the best split that keeps each group whole, and returns its sides. The groups
// are the node's given clusters, or the two sides of a given linkage. Rows near the boundary
// may change sides for the test, since a few misassigned rows would hide a valley.
func (g *grower) testGiven(c crew, space *Space, rows, proposed []int32, limit float64) (finding, []int32) {
	groupOf := proposed
	if g.Merges == nil {
		groupOf, _ = labeling.Ranks(labeling.Pick(g.Labels, rows))
	}
	space = space.arranged(groupOf)
	team, count := c[0].team, max(2, int(slices.Max(groupOf))+1)
	groups := space.inFrame(groupOf)
	stands := func(s *fit) bool { return s.isTestable() && space.frame.isBetween(groups, count, s) }

	fallback := slices.Clone(proposed)
	for t, side := range proposed {
		fallback[t] = max(0, side)
	}
	whole := []*fit{c[0].fit(team, space.inFrame(fallback))}
	if g.Merges == nil {
		whole = c[0].unionsOfClusters(groups, whole)
	}
	found := finding{fit: whole[0]}
	if len(rows) > manyRows && stands(whole[0]) {
		found = c[0].test(whole[0], false)
	}
	if found.logP > decisiveLogP {
		splits := slices.Clone(whole)
		c.each(len(whole), func(t *tester, k int) { splits[k] = t.polish(whole[k], stands) })
		if g.Merges == nil {
			whole = append(whole, c.dipCuts(g.Seed)...)
		}
		splits = different(slices.DeleteFunc(splits, func(s *fit) bool { return !stands(s) }))
		isNeedless := func(s *fit) bool { return !stands(s) || slices.Contains(splits, s) }
		splits = append(splits, slices.DeleteFunc(whole, isNeedless)...)
		if len(splits) == 0 {
			return found, fallback
		}
		_, found = c.testAll(splits, false)
	}
	cut := c[0].atTheDip(found)
	if !stands(cut) {
		cut = found.fit
	}
	return found, g.keepWhole(space, cut, rows, groupOf, found.logP <= limit)
}

// keepWhole gives each group the side that has most of its rows. Rows of batches that the cut
// leaves whole decide only for a group that has no others. At a valley, it also marks the rows
// that lie across it from the rest of their given cluster.
func (g *grower) keepWhole(space *Space, cut *fit, rows, groupOf []int32, isValley bool) []int32 {
	sides, batches := everyRow(space, space.frame.placeWholeBatches(cut)), everyRow(space, space.frame.batch)
	isKnown := func(t int) bool { return space.frame.mixes(cut, batches[t]) }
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
	return slices.DeleteFunc(labeling.Count(len(rows)), func(t int32) bool {
		return g.Labels != nil && g.isAstray[rows[t]] && g.strayed(g.ranks[rows[t]]) > 0.5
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

// isBetween says whether a split is one between groups: most rows on each of its sides belong
// to groups that lie on that side themselves.
func (f *frame) isBetween(groupOf []int32, groups int, s *fit) bool {
	counts := make([][2]int, groups)
	for i, group := range groupOf {
		if group != tree.Stray && f.mixes(s, f.batch[i]) {
			counts[group][s.sides[i]]++
		}
	}
	var own, all [2]int
	for _, count := range counts {
		for side, rows := range count {
			all[side] += rows
			if float64(rows) >= ownShare*float64(count[0]+count[1]) {
				own[side] += rows
			}
		}
	}
	return min(own[0], own[1]) >= 2 && 2*own[0] >= all[0] && 2*own[1] >= all[1]
}
