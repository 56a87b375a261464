package propose

import (
	"slices"

	"gowci/core/internal/valley"
)

// Given finds the best split between the groups of the frame's rows, and cuts it at its dip. Rows near the
// boundary may change sides for the test, since a few misassigned rows would hide a valley. Rows of a negative
// group are of none.
//
// With mayRegroup it tries any union of the groups, and otherwise only the proposed sides. The cut is nil
// if no split between the groups can be tested.
func (f *Finder) Given(groups, proposed []int32, mayRegroup bool) (found valley.Finding, cut *valley.Split) {
	count := max(2, int(slices.Max(groups))+1)
	stands := func(s *valley.Split) bool { return s.IsTestable() && f.isBetween(groups, count, s) }
	var whole []*valley.Split
	if mayRegroup {
		whole = f.crew[0].unionsOfClusters(groups)
	}
	if whole == nil {
		whole = []*valley.Split{f.Fit(f.team, proposed)}
	}
	found.Split = whole[0]
	if len(f.space.Order.Rows) > manyRows && stands(whole[0]) {
		found = f.testers[0].Test(whole[0], false)
	}
	if found.LogP > decisiveLogP {
		splits := slices.Clone(whole)
		f.crew.each(len(whole), func(c *cutter, k int) { splits[k] = c.polish(whole[k], stands) })
		if mayRegroup {
			whole = append(whole, f.crew.dipCuts(f.seed)...)
		}
		splits = different(slices.DeleteFunc(splits, func(s *valley.Split) bool { return !stands(s) }))
		isNeedless := func(s *valley.Split) bool { return !stands(s) || slices.Contains(splits, s) }
		splits = append(splits, slices.DeleteFunc(whole, isNeedless)...)
		if len(splits) == 0 {
			return found, nil
		}
		_, found = f.testAll(splits, false)
	}
	if cut = f.AtTheDip(found); !stands(cut) {
		cut = found.Split
	}
	return found, cut
}

// isBetween says whether a split is one between groups: most rows on each of its sides belong
// to groups that lie on that side themselves.
func (f *Finder) isBetween(groups []int32, count int, s *valley.Split) bool {
	counts := make([][2]int, count)
	for i, group := range groups {
		if group >= 0 && f.Mixes(s, f.Batches.Of[i]) {
			counts[group][s.Sides[i]]++
		}
	}
	var own, all [2]float64
	for _, sides := range counts {
		for side, rows := range sides {
			all[side] += float64(rows)
			if float64(rows) >= OwnShare*float64(sides[0]+sides[1]) {
				own[side] += float64(rows)
			}
		}
	}
	isHeld := func(side int) bool { return own[side] >= max(valley.FewestMinority, belongingShare*all[side]) }
	return isHeld(0) && isHeld(1)
}
