package sigclust

import (
	"math"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/rng"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// nodeTester is Weighted SigClust as the test of a tree's nodes.
type nodeTester struct {
	*Grown  // so far
	team    *work.Team
	x       rows.Rows
	options *Settings
}

// Findings is the test of a node.
type Findings struct {
	Sizes                      [2]int
	NSim                       int
	Null                       terms.Null
	G, Statistic, ZScore       float64
	PValue                     float64
	SearchPValue, ValleyPValue float64
}

// unusedSplit is a valley in a leaf, which the given tree lacks.
type unusedSplit struct {
	node  int
	sizes [2]int
}

func (t *nodeTester) threshold(size int) float64 {
	return t.plan.Alpha * float64(size) / float64(t.x.Len())
}

// valleyPValues tests each split of the branch for a valley.
func (t *nodeTester) valleyPValues(b *tree.Branch, splits ...[]int32) (pValues []float64) {
	t.team.Scope(func(team *work.Team) {
		space := valley.NewSpace(team, t.x.Pick(b.Rows), 0)
		for _, labels := range splits {
			pValues = append(pValues, math.Exp(space.Test(team, labels, false).LogP))
		}
	})
	return pValues
}

// observe returns nil if the branch's rows are identical.
func (t *nodeTester) observe(b *tree.Branch, labels []int32) *Observation {
	options := *t.options
	if b.Parent >= 0 {
		// No two nodes share both a first row and a size.
		options.Seed = rng.Derive(options.Seed, uint64(b.Rows[0])<<32|uint64(len(b.Rows)))
	}
	seen := observe(t.team, t.x.Pick(b.Rows), [][]int32{labels}, &options, false)
	if b.Parent < 0 {
		if seen == nil {
			work.Abort(rows.ErrNoVariance)
		}
		t.Scores = seen.Scores
		seen.warnOfCounts(&t.Warnings)
	}
	return seen
}

// test is a [tree.Test].
func (t *nodeTester) test(b *tree.Branch, proposed []int32) (tree.Outcome, []int32, *Findings) {
	seen := t.observe(b, proposed)
	if seen == nil {
		return tree.IdenticalRows, nil, nil
	}
	candidates, threshold := seen.Given, t.threshold(len(b.Rows))
	if b.Clusters > 2 {
		if t.plan.Merges == nil {
			candidates = append(candidates, t.regroupings(b, seen.Found)...)
		}
		// Many clusters give many like eigenvalues. Draws from the sample null spread
		// those a second time, which hides the clusters; a rotation keeps them.
		if t.options.Null == terms.NullAuto && seen.Model.Kind == terms.NullSample {
			seen.Model.Kind, seen.Plan.Rotation = terms.NullRotation, true
		}
	}
	tested, searched := t.judge(seen, candidates, threshold)
	node := &Findings{
		Sizes: tested.Scatter.Sizes, NSim: tested.NSim(), Null: seen.Model.Kind, G: seen.Plan.Search.G[tested.Best],
		Statistic: tested.Own[tested.Best], ZScore: tested.ZScores[tested.Best],
		PValue: tested.PValue, SearchPValue: searched.PValue,
	}
	splits := node.PValue <= threshold
	for _, w := range tested.Warnings {
		if w.Code == terms.WarnInflatedNoise || w.Code == terms.WarnLabelsBeatSearch && !splits {
			t.Warnings.Add(w.Code, "%s", w.Message)
		}
	}
	if splits {
		// With batches, the rows between two clusters include those that centring put there.
		if tested.IsSearch && !t.x.Batches().Several() {
			t.mend(b, node, tested.Labels)
		}
		node.ValleyPValue = t.valleyPValues(b, tested.Labels)[0]
		return tree.Split, tested.Labels, node
	}
	if seen.Given[0].Scatter.Confounded {
		tree.WarnConfounded(&t.Warnings, len(b.Rows))
	}
	// After an early stop there may be too few draws to reach the threshold.
	beyondEveryDraw := searched.PValue == 1/float64(searched.NSim()+1) && searched.ZScores[searched.Best] < -4
	weighed := [][]int32{tested.Labels}
	if proposed != nil && (searched.PValue <= threshold || beyondEveryDraw) {
		weighed = append(weighed, searched.Labels)
	}
	valleys := t.valleyPValues(b, weighed...)
	node.ValleyPValue = valleys[0]
	if len(valleys) > 1 && valleys[1] <= t.plan.Alpha {
		t.unused = append(t.unused, unusedSplit{b.Index, searched.Scatter.Sizes})
	}
	return tree.NotSignificant, nil, node
}

// regroupings are the splits found, with each given cluster moved whole to the side
// that has most of it. Ward's greedy merges can leave a weak split at the top, such
// as three clusters in a line against a fourth. Trying these too costs no validity,
// since none is credited with more than the search.
func (t *nodeTester) regroupings(b *tree.Branch, found []Split) (splits []Split) {
	t.team.Scope(func(team *work.Team) {
		data := residuals(team, t.x.Pick(b.Rows))
		given, distinct := labeling.Ranks(labeling.Pick(t.plan.Labels, b.Rows))
		for _, searched := range found {
			votes := labeling.Vote(given, searched.Labels, len(distinct), func(int) int { return 1 })
			labels := labeling.Pick(votes, given)
			if labeling.Sizes(labeling.LargerFirst(labels))[1] > 0 {
				splits = append(splits, Split{Labels: labels, Scatter: scatterOf(team, data, labels)})
			}
		}
	})
	return splits
}

// mend adjusts a found split before the tree follows it. The node's test is of
// whether its rows are one Gaussian, and stands whatever split is then made.
func (t *nodeTester) mend(b *tree.Branch, node *Findings, labels []int32) {
	t.team.Scope(func(team *work.Team) {
		data := residuals(team, t.x.Pick(b.Rows))
		hierarchy.Mend(team, &data.Dense, labels)
		scatter := scatterOf(team, data, labeling.LargerFirst(labels))
		node.Sizes, node.Statistic = scatter.Sizes, scatter.Index(node.G)
	})
}
