package sigclust

import (
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/sigclust/null"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Observation is all that the test needs from the data, so that the working copy
// can go before the draws begin.
type Observation struct {
	Found, Given    []Split // for each g, and for each labeling
	Model           Model
	Plan            null.Plan
	Scores          []float64
	noise           terms.Noise
	looksLikeCounts bool
}

// observe returns nil if x has no variance.
func observe(team *work.Team, x rows.Rows, labelings [][]int32, o *Settings, withValleys bool) (seen *Observation) {
	team.Scope(func(team *work.Team) {
		centred := matrix.Centre(team, x)
		var sorted order.Order
		canShare := false // the decomposition with the valley test
		if withValleys {
			sorted = x.Order(team)
			canShare = !valley.NeedsPreparing(team, centred, sorted)
		}
		data := x.Nuisance.Residuals(team, centred)
		if data.D == 0 {
			return
		}
		a := analyse(team, data, o.G, o.NComponents, o.Refine)
		seen = &Observation{
			Model: a.nullModel(x, o), Found: a.find(a.newSearcher()), Given: a.measure(labelings),
			Scores: data.ForPlots(a.scores), noise: o.Noise, looksLikeCounts: data.Extent.LooksLikeCounts(),
		}
		seen.Plan = null.Plan{
			N: data.N, Model: seen.Model.scaled, Rotation: seen.Model.Kind == terms.NullRotation,
			Search: a.settings, Seed: o.Seed,
		}
		if data.Batches().Several() {
			seen.Plan.Batches = data.Batches().Sizes
		}
		if !canShare {
			return
		}
		if space := valley.SpaceOfAnalysis(team, data, a.principal, sorted); space != nil {
			seen.weighValleys(team, space)
			withValleys = false
		}
	})
	if withValleys && seen != nil {
		team.Scope(func(team *work.Team) { seen.weighValleys(team, valley.NewSpace(team, x, 0)) })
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
	null.Verdict
	Split       // the given one, or the one found at the best g
	IsSearch    bool
	Own, Tested []float64 // as [Observation.indices] gives them
	Draws       null.Draws
	Null        *null.Summary
	Warnings    fault.Warnings
}

// NSim is the number of draws.
func (j *Judgement) NSim() int { return len(j.Draws.Statistics) / len(j.Own) }

func (o *Observation) judge(team *work.Team, given Split, draws null.Draws, distribution *null.Summary) *Judgement {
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
	team.Each(len(distinct), func(_, k int) {
		*distinct[k].Valley = space.Test(team.Solo(), distinct[k].Labels, false)
	})
}
