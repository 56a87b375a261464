package core

import (
	"slices"

	"gowci/core/internal/null"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/summary"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// observation is all that the test needs from the data, so that the working copy
// can go before the draws begin.
type observation struct {
	found, given    []split // for each g, and for each labeling
	model           nullModel
	plan            null.Plan
	scores          []float64
	noise           Noise
	looksLikeCounts bool
}

// observe returns nil if x has no variance.
func observe(team *work.Team, x Matrix, batches []int32, labelings [][]int32, o *Options, withValleys bool) (seen *observation) {
	team.Scope(func(team *work.Team) {
		data := reduce.Centre(team, x)
		var sorted order.Order
		canShare := false // the decomposition with the valley test
		if withValleys {
			sorted = order.Of(team, x, batches)
			canShare = !valley.NeedsPreparing(team, data, sorted)
		}
		a := analyse(team, data.WithinBatches(team, batches), o.G, o.NComponents, o.Refine)
		if a == nil {
			return
		}
		model := a.nullModel(x, o)
		seen = &observation{
			found:  a.find(a.newSearcher()),
			given:  a.measure(labelings),
			model:  model,
			scores: plotScores(data, a.components),
			plan: null.Plan{
				N: a.data.N, Model: model.scaled, Rotation: model.kind == NullRotation, Search: a.settings, Seed: o.Seed,
				Batches: data.BatchSizes,
			},
			noise:           o.Noise,
			looksLikeCounts: a.data.LooksLikeCounts,
		}
		if canShare {
			if space := valley.SpaceOfAnalysis(team, data, a.components, sorted); space != nil {
				seen.weighValleys(team, space)
				withValleys = false
			}
		}
	})
	if withValleys && seen != nil {
		team.Scope(func(team *work.Team) {
			seen.weighValleys(team, valley.NewSpace(team, x, valley.Settings{Batches: batches}))
		})
	}
	return seen
}

// indices returns, for each g, the index of the given split and the one to test.
// A split without labels stands for the search's.
//
// Labels chosen by eye or by another method can beat the search that the draws
// went through, so they are credited with no more than that search found.
func (o *observation) indices(given split) (own, tested []float64) {
	for i, g := range o.plan.Search.G {
		searched := o.found[i].scatter.Index(g)
		index := searched
		if given.labels != nil {
			index = given.scatter.Index(g)
		}
		own, tested = append(own, index), append(tested, max(index, searched))
	}
	return own, tested
}

func (o *observation) judge(team *work.Team, given split, draws null.Draws, distribution *summary.Null) *Result {
	own, tested := o.indices(given)
	verdict := distribution.Judge(team, tested)
	best, chosen := verdict.Best, given
	if given.labels == nil {
		chosen = o.found[best]
	}
	r := &Result{
		PValue: verdict.PValue, G: o.plan.Search.G[best], ZScore: verdict.ZScores[best], Statistic: own[best],
		Labels: chosen.labels, ClusterSizes: chosen.scatter.Sizes, Searched: given.labels == nil,

		Gs: o.plan.Search.G, Statistics: own, TestedStatistics: tested,
		ZScores: verdict.ZScores, PValues: verdict.PValues, NullMeans: distribution.Means, NullSDs: distribution.SDs,
		NSim: len(draws.Statistics) / len(own), NullStatistics: draws.Statistics, NullSizes: draws.Sizes,

		Eigenvalues: o.model.eigenvalues, NullEigenvalues: o.model.nullEigenvalues, Scores: o.scores,
		Null: o.model.kind, NoiseVariance: o.model.noiseVariance,
		NComponents: o.plan.Search.Components, Refine: o.plan.Search.Refine, Seed: o.plan.Seed,
	}
	r.Warnings = o.warnings(r, verdict.Constant)
	return r
}

// weighValleys runs the valley test of every split that a result could report. Which g a
// search reports is known only after the draws, when the data has gone.
func (o *observation) weighValleys(team *work.Team, space *valley.Space) {
	var wanted, distinct []*split
	for k := range o.given {
		if o.given[k].labels != nil {
			wanted = append(wanted, &o.given[k])
			continue
		}
		for g := range o.found {
			wanted = append(wanted, &o.found[g])
		}
	}
	for _, s := range wanted {
		if k := slices.IndexFunc(distinct, func(other *split) bool { return slices.Equal(other.labels, s.labels) }); k >= 0 {
			s.valley = distinct[k].valley
		} else {
			s.valley, distinct = new(valley.Evidence), append(distinct, s)
		}
	}
	if len(distinct) == 1 {
		*distinct[0].valley = space.Test(team, distinct[0].labels)
		return
	}
	team.Each(len(distinct), func(_, k int) { *distinct[k].valley = space.Test(team.Solo(), distinct[k].labels) })
}
