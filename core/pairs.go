package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// PairsOptions are the settings of [CompareClusters]. Start from [DefaultPairsOptions].
type PairsOptions struct {
	ValleyOptions
	Alpha float64 `name:"alpha"` // family-wise level
	// Progress, if not nil, counts the comparisons.
	Progress *Progress
}

// DefaultPairsOptions returns the level of [DefaultTreeOptions].
func DefaultPairsOptions() PairsOptions { return PairsOptions{Alpha: DefaultTreeOptions().Alpha} }

// The outcomes of a [Pair].
const (
	PairDistinct    = "distinct"
	PairNotDistinct = "not distinct"
	PairBridged     = "bridged"    // their own rows have a gap, but other clusters fill it
	PairConfounded  = "confounded" // no batch holds both, so they cannot be tested
)

// Pair is the valley test of one cluster against another, or against the rest.
type Pair struct {
	// First and Second are places in [PairsResult.GivenLabels]. Second is -1 for the rest.
	First          int     `name:"first,index"`
	Second         int     `name:"second,index"`
	Sizes          [2]int  `name:"first_size+second_size"`
	PValue         float64 `name:"p_value"`
	Log10PValue    float64 `name:"log10_p_value"`
	AdjustedPValue float64 `name:"adjusted_p_value"` // by Holm's method, over the whole table
	Outcome        string  `name:"outcome"`
	Route          Route   `name:"route,optional"`
}

// PairsResult says which clusters are distinct from which.
type PairsResult struct {
	GivenLabels   []int32   `name:"given_labels,index"` // the distinct labels in use, ascending
	Pairs         []Pair    `name:"pairs"`              // every pair, and then each of three or more against the rest
	Alpha         float64   `name:"alpha"`
	Seed          uint64    `name:"seed"`
	Warnings      []Warning `name:"warnings"`
	MethodVersion int       `name:"method_version"`
	Reading
}

// CompareClusters runs [ValleyTest] on every pair of the given clusters, and on each against the rest.
func CompareClusters(ctx context.Context, x Matrix, labels []int32, options PairsOptions) (result *PairsResult, err error) {
	if labels == nil {
		return nil, invalid("compare_clusters needs labels; to search for clusters, use valley_tree")
	}
	s, err := newStudy(x, &options.Design, []Labeling{{Labels: labels}}, nil)
	if err = cmp.Or(err, checkThreads(options.NThreads), checkAlpha(options.Alpha)); err != nil {
		return nil, err
	}
	given := labeling.Distinct(s.labels[0])
	count := len(given)
	if count < 2 {
		return nil, invalid("labels must have from 2 to %d distinct values, but has %d: %s", maxGiven, count, s.design.labels().List(given))
	}
	if err := s.checkClusterCount(maxGiven); err != nil {
		return nil, err
	}
	need := 2*valleyBytes(s.n, s.d) + resultCopies*100*float64(count*count)
	err = s.run(ctx, options.NThreads, need, func(team *work.Team) {
		team.Scope(func(team *work.Team) { s.valleyData(team) })
		options.Progress.plan(count * (count + 1) / 2)
		compared, scattered := valley.Pairs(team, s.x, s.labels[0], valley.Settings{Seed: options.Seed, Batches: s.batches}, func() { options.Progress.advance(1) })
		if count == 2 { // the rest is the other one
			compared = compared[:1]
		}
		doubts := s.doubts(team, s.labels[0])
		doubts.addScattered(s.design.labels().List(labeling.Pick(given, scattered)), len(scattered))
		if slices.ContainsFunc(compared, func(c valley.Comparison) bool { return c.Confounded }) {
			doubts.add(WarnConfounded, "some clusters share no batch, so a difference between them cannot be told from a "+
				"batch effect; their outcome is 'confounded', and they may still differ")
		}
		result = &PairsResult{given, tabulate(compared, options.Alpha), options.Alpha, options.Seed, doubts, MethodVersion, s.reading}
	})
	return result, err
}

func tabulate(compared []valley.Comparison, alpha float64) []Pair {
	order := labeling.Count(len(compared))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(compared[a].LogP, compared[b].LogP) })
	pairs, adjusted := make([]Pair, len(compared)), 0.0
	for rank, k := range order {
		c, outcome := compared[k], PairNotDistinct
		switch adjusted = max(adjusted, min(1, math.Exp(c.LogP)*float64(len(order)-rank))); {
		case adjusted <= alpha:
			outcome = PairDistinct
		case c.Confounded:
			outcome = PairConfounded
		case c.Bridged:
			outcome = PairBridged
		}
		pairs[k] = Pair{c.First, c.Second, c.Sizes, math.Exp(c.LogP), c.LogP / math.Ln10, adjusted, outcome, Route(c.Route)}
	}
	return pairs
}
