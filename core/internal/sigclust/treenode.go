package sigclust

import (
	"math"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/rng"
	"gowci/core/internal/study"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// nodeTester is Weighted SigClust as the test of a tree's nodes.
type nodeTester struct {
	*study.Study
	team    *work.Team
	options *TreeSettings
	scores  []float64 // of the root, for plots
	unused  []unusedSplit
}

// Findings is the test of a node.
type Findings struct {
	Sizes                      [2]int
	NSim                       int
	Null                       Null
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
	return t.options.Alpha * float64(size) / float64(t.N)
}

func (t *nodeTester) rowsOf(b *tree.Branch) reduce.Source {
	return reduce.Subset{Source: t.X, Rows: b.Rows}
}

func (t *nodeTester) centre(team *work.Team, b *tree.Branch) *reduce.Centred {
	return reduce.Centre(team, t.rowsOf(b)).WithinBatches(team, labeling.Pick(t.Batches, b.Rows))
}

// valleyPValues tests each split of the branch for a valley.
func (t *nodeTester) valleyPValues(b *tree.Branch, splits ...[]int32) (pValues []float64) {
	t.team.Scope(func(team *work.Team) {
		space := valley.NewSpace(team, t.rowsOf(b), valley.Settings{Batches: labeling.Pick(t.Batches, b.Rows)})
		for _, labels := range splits {
			pValues = append(pValues, math.Exp(space.Test(team, labels).LogP))
		}
	})
	return pValues
}

// observe returns nil if the branch's rows are identical.
func (t *nodeTester) observe(b *tree.Branch, labels []int32) *Observation {
	options := t.options.Settings
	if b.Parent >= 0 {
		// No two nodes share both a first row and a size.
		options.Seed = rng.Derive(options.Seed, uint64(b.Rows[0])<<32|uint64(len(b.Rows)))
	}
	seen := observe(t.team, t.rowsOf(b), labeling.Pick(t.Batches, b.Rows), [][]int32{labels}, &options, false)
	if b.Parent < 0 {
		t.RequireVariance(seen != nil)
		t.scores = seen.Scores
		if seen.looksLikeCounts {
			t.Warnings.AddRawCounts()
		}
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
		if !t.options.HasMerges {
			candidates = append(candidates, t.regroupings(b, seen.Found)...)
		}
		// Many clusters give many like eigenvalues. Draws from the sample null spread
		// those a second time, which hides the clusters; a rotation keeps them.
		if t.options.Null == NullAuto && seen.Model.Kind == NullSample {
			seen.Model.Kind, seen.Plan.Rotation = NullRotation, true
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
		if w.Code == study.WarnInflatedNoise || w.Code == study.WarnLabelsBeatSearch && !splits {
			t.Warnings.Add(w.Code, "%s", w.Message)
		}
	}
	if splits {
		// With batches, the rows between two clusters include those that centring put there.
		if tested.IsSearch && t.Batches == nil {
			t.mend(b, node, tested.Labels)
		}
		node.ValleyPValue = t.valleyPValues(b, tested.Labels)[0]
		return tree.Split, tested.Labels, node
	}
	if seen.Given[0].Scatter.Confounded {
		t.Warnings.AddConfounded(len(b.Rows))
	}
	// After an early stop there may be too few draws to reach the threshold.
	beyondEveryDraw := searched.PValue == 1/float64(searched.NSim()+1) && searched.ZScores[searched.Best] < -4
	weighed := [][]int32{tested.Labels}
	if proposed != nil && (searched.PValue <= threshold || beyondEveryDraw) {
		weighed = append(weighed, searched.Labels)
	}
	valleys := t.valleyPValues(b, weighed...)
	node.ValleyPValue = valleys[0]
	if len(valleys) > 1 && valleys[1] <= t.options.Alpha {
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
		data := t.centre(team, b)
		given, distinct := labeling.Ranks(labeling.Pick(t.Labels[0], b.Rows))
		for _, searched := range found {
			labels := labeling.Pick(labeling.Vote(given, searched.Labels, len(distinct), func(int) int {
				return 1
			}), given)
			if labeling.Sizes(labeling.LargerFirst(labels))[1] > 0 {
				splits = append(splits, Split{Labels: labels, Scatter: data.Scatter(team, labels)})
			}
		}
	})
	return splits
}

// mend adjusts a found split before the tree follows it. The node's test is of
// whether its rows are one Gaussian, and stands whatever split is then made.
func (t *nodeTester) mend(b *tree.Branch, node *Findings, labels []int32) {
	t.team.Scope(func(team *work.Team) {
		data := reduce.Centre(team, t.rowsOf(b))
		hierarchy.Mend(team, &data.Dense, labels)
		scatter := data.Scatter(team, labeling.LargerFirst(labels))
		node.Sizes, node.Statistic = scatter.Sizes, scatter.Index(node.G)
	})
}
