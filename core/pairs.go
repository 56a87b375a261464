package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/study"
	"gowci/core/internal/valley"
	"gowci/core/internal/valleytree"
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
	Separation     float64 `name:"separation"` // as in [ValleyResult]
	Note           string  `name:"note"`       // one of the Note constants, or empty
}

// The reasons why a [Pair] that is not distinct, or a [ValleyNode] that is not significant, may still be two clusters.
const (
	// NotePartedByTree says that [ValleyTree] keeps the pair apart. It tests each with its neighbours' rows, lets
	// rows at the boundary change sides, and pays for fewer tests.
	NotePartedByTree  = "parted by the tree"
	NoteScattered     = "scattered"          // one of the pair lies on both sides of a valley
	NoteWellSeparated = valley.WellSeparated // the separation is at least 4, but the evidence is too little
	NoteFewRows       = valley.FewRows       // a side has under 20 rows, and the test little power
)

// PairsResult says which clusters are distinct from which.
type PairsResult struct {
	GivenLabels   []int32   `name:"given_labels,index"` // the distinct labels in use, ascending
	Pairs         []Pair    `name:"pairs"`              // every pair, and then each of three or more against the rest
	Alpha         float64   `name:"alpha"`
	Seed          uint64    `name:"seed"`
	Warnings      []Warning `name:"warnings"`
	MethodVersion int       `name:"method_version"`
	Reading
	// Order lists places in GivenLabels as the leaves of the clusters' valley tree come, so that like ones are
	// adjacent.
	Order []int32 `name:"order,index"`
}

// CompareClusters runs [ValleyTest] on every pair of the given clusters, and on each against the rest.
func CompareClusters(
	ctx context.Context, x Matrix, labels []int32, options PairsOptions,
) (result *PairsResult, err error) {
	if labels == nil {
		return nil, fault.Invalid("compare_clusters needs labels; to search for clusters, use valley_tree")
	}
	s, err := study.New(x, options.call(), Labeling{Labels: labels})
	if err = cmp.Or(err, study.CheckAlpha(options.Alpha)); err != nil {
		return nil, err
	}
	given, names := labeling.Distinct(s.Labels[0]), s.LabelText()
	count := len(given)
	if count < 2 {
		return nil, fault.Invalid("labels must have from 2 to %d distinct values, but has %d: %s",
			design.MaxGiven, count, names.List(given))
	}
	if err := s.CheckClusterCount(design.MaxGiven); err != nil {
		return nil, err
	}
	need := 2*options.bytes(s) + s.TreeBytes() + limits.ResultCopies*100*float64(count*count)
	err = s.Run(ctx, need, func(team *work.Team) {
		s.Survey(team)
		found := valleytree.Pairs(team, s.Samples, s.Labels[0], options.Seed, options.Progress.counter())
		doubts := s.Doubts(team, s.Labels[0])
		valleytree.WarnScattered(&doubts, names, labeling.Pick(given, found.Scattered))
		if slices.ContainsFunc(found.Pairs, func(c valleytree.Comparison) bool { return c.Confounded }) {
			doubts.Add(WarnConfounded, "some clusters share no batch, so a difference between them cannot be told "+
				"from a batch effect; their outcome is 'confounded', and they may still differ")
		}
		result = &PairsResult{
			GivenLabels: given, Pairs: tabulate(found.Pairs, options.Alpha), Order: found.Order,
			Alpha: options.Alpha, Seed: options.Seed, MethodVersion: MethodVersion,
			Warnings: doubts, Reading: readingOf(s),
		}
	})
	return result, err
}

// tabulate applies Holm's method.
func tabulate(compared []valleytree.Comparison, alpha float64) []Pair {
	order := labeling.Range(len(compared))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(compared[a].LogP, compared[b].LogP) })
	pairs, adjusted := make([]Pair, len(compared)), 0.0
	for rank, k := range order {
		c := compared[k]
		adjusted = max(adjusted, min(1, math.Exp(c.LogP)*float64(len(order)-rank)))
		p := Pair{
			First: c.First, Second: c.Second, Sizes: c.Sizes, Route: c.Route, Separation: c.Separation,
			PValue: math.Exp(c.LogP), Log10PValue: c.LogP / math.Ln10, AdjustedPValue: adjusted,
		}
		switch {
		case adjusted <= alpha:
			p.Outcome = PairDistinct
		case c.Confounded:
			p.Outcome = PairConfounded
		case c.Bridged:
			p.Outcome = PairBridged
		case c.Scattered:
			p.Outcome, p.Note = PairNotDistinct, NoteScattered
		case c.Second == valleytree.Rest: // one close neighbour explains that, however far the others lie
			p.Outcome = PairNotDistinct
		case c.PartedByTree:
			p.Outcome, p.Note = PairNotDistinct, NotePartedByTree
		default:
			p.Outcome, p.Note = PairNotDistinct, valley.Caution(c.Sizes, c.Separation, false, false)
		}
		pairs[k] = p
	}
	return pairs
}
