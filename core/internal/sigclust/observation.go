package sigclust

import (
	"slices"

	"gowci/core/internal/null"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/study"
	"gowci/core/internal/summary"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// Observation is all that the test needs from the data, so that the working copy
// can go before the draws begin.
type Observation struct {
	Found, Given    []Split // for each g, and for each labeling
	Model           Model
	Plan            null.Plan
	Scores          []float64
	noise           Noise
	looksLikeCounts bool
}

// observe returns nil if x has no variance.
func observe(
	team *work.Team, x reduce.Source, batches []int32, labelings [][]int32, o *Settings, withValleys bool,
) (seen *Observation) {
	team.Scope(func(team *work.Team) {
		data := reduce.Centre(team, x)
		var sorted order.Order
		canShare := false // the decomposition with the valley test
		if withValleys {
			sorted = order.Of(team, x, batches)
			canShare = !valley.NeedsPreparing(team, data, sorted)
		}
		a := Analyse(team, data.WithinBatches(team, batches), o.G, o.NComponents, o.Refine)
		if a == nil {
			return
		}
		model := a.nullModel(x, o)
		seen = &Observation{
			Found:  a.find(a.newSearcher()),
			Given:  a.measure(labelings),
			Model:  model,
			Scores: a.components.ForPlots(data),
			Plan: null.Plan{
				N: a.data.N, Model: model.scaled, Rotation: model.Kind == NullRotation, Search: a.settings,
				Seed:    o.Seed,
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

// indices returns, for each g, the index of the given Split and the one to test.
// A split without labels stands for the search's.
//
// Labels chosen by eye or by another method can beat the search that the draws
// went through, so they are credited with no more than that search found.
func (o *Observation) indices(given Split) (own, tested []float64) {
	for i, g := range o.Plan.Search.G {
		searched := o.Found[i].Scatter.Index(g)
		index := searched
		if given.Labels != nil {
			index = given.Scatter.Index(g)
		}
		own, tested = append(own, index), append(tested, max(index, searched))
	}
	return own, tested
}

// Judgement is the test of one split.
type Judgement struct {
	summary.Verdict
	Split       // the given one, or the one found at the best g
	IsSearch    bool
	Own, Tested []float64 // as [Observation.indices] gives them
	Draws       null.Draws
	Null        *summary.Null
	Warnings    study.Warnings
}

// NSim is the number of draws.
func (j *Judgement) NSim() int { return len(j.Draws.Statistics) / len(j.Own) }

func (o *Observation) judge(team *work.Team, given Split, draws null.Draws, distribution *summary.Null) *Judgement {
	j := &Judgement{Split: given, IsSearch: given.Labels == nil, Draws: draws, Null: distribution}
	j.Own, j.Tested = o.indices(given)
	j.Verdict = distribution.Judge(team, j.Tested)
	if j.IsSearch {
		j.Split = o.Found[j.Best]
	}
	j.Warnings = o.warnings(j)
	return j
}

// weighValleys runs the valley test of every split that a result could report. Which g a
// search reports is known only after the draws, when the data has gone.
func (o *Observation) weighValleys(team *work.Team, space *valley.Space) {
	var wanted, distinct []*Split
	for k := range o.Given {
		if o.Given[k].Labels != nil {
			wanted = append(wanted, &o.Given[k])
			continue
		}
		for g := range o.Found {
			wanted = append(wanted, &o.Found[g])
		}
	}
	for _, s := range wanted {
		k := slices.IndexFunc(distinct, func(other *Split) bool { return slices.Equal(other.Labels, s.Labels) })
		if k >= 0 {
			s.Valley = distinct[k].Valley
		} else {
			s.Valley, distinct = new(valley.Evidence), append(distinct, s)
		}
	}
	if len(distinct) == 1 {
		*distinct[0].Valley = space.Test(team, distinct[0].Labels)
		return
	}
	team.Each(len(distinct), func(_, k int) { *distinct[k].Valley = space.Test(team.Solo(), distinct[k].Labels) })
}
