package core

import (
	"context"
	"math"

	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// ValleyOptions are the settings of [ValleyTest]. The zero value is the default.
type ValleyOptions struct {
	Seed     uint64 `name:"seed"` // only smooths ties and samples rows
	NThreads int    `name:"n_threads,optional"`
	Design
}

// MethodVersion rises whenever the valley calls can give the same input another p-value.
const MethodVersion = valley.MethodVersion

// Route names the assumption that a valley p-value rests on.
type Route string

// The routes.
const (
	RouteValley = Route(valley.RouteValley) // sparser than both sides, whatever the shape
	RouteTail   = Route(valley.RouteTail)   // further out than a t(4) tail would reach
)

// ValleyResult is the valley test of one split.
type ValleyResult struct {
	PValue       float64 `name:"p_value"`
	Log10PValue  float64 `name:"log10_p_value"` // goes on where PValue underflows to 0
	Labels       []int32 `name:"labels,index"`  // 0 for the larger cluster, 1 for the smaller
	ClusterSizes [2]int  `name:"cluster_sizes"`
	Searched     bool    `name:"searched"`     // the split was found, not given
	NComponents  int     `name:"n_components"` // principal components used
	// Projection is each row's score on the discriminant that was fitted without it.
	Projection    []float64  `name:"projection"`
	Gap           [2]float64 `name:"gap"` // the valley's ends among those scores, low first; both 0 if there is none
	Seed          uint64     `name:"seed"`
	Warnings      []Warning  `name:"warnings"`
	Route         Route      `name:"route,optional"` // empty if there is no gap
	MethodVersion int        `name:"method_version"`
	Reading
}

// ValleyTest tests whether two groups of the rows of x are separated by a stretch of low
// density. Labels have exactly two distinct values, and may have been chosen from the data
// in any way. Nil searches, and gives a p-value of 1 and the best attempt if it finds nothing.
func ValleyTest(ctx context.Context, x Matrix, labels []int32, options ValleyOptions) (result *ValleyResult, err error) {
	s, err := newStudy(x, &options.Design, []Labeling{{Labels: labels}}, nil)
	if err == nil {
		err = checkThreads(options.NThreads)
	}
	if err == nil {
		labels, err = s.twoClusters(0, Labeling{})
	}
	if err != nil {
		return nil, err
	}
	err = s.run(ctx, options.NThreads, valleyBytes(s.n, s.d), func(team *work.Team) {
		team.Scope(func(team *work.Team) { s.valleyData(team) })
		space := valley.NewSpace(team, s.x, valley.Settings{Seed: options.Seed, Batches: s.batches})
		var evidence valley.Evidence
		if labels == nil {
			evidence = space.Search(team)
		} else {
			evidence = space.Test(team, labels)
		}
		doubts := s.doubts(team, evidence.Labels)
		if labels != nil && labeling.Sizes(labels)[1] == 1 {
			doubts.add(WarnOutlier, "the smaller cluster is a single row: that may be an outlier, but is never a significant cluster")
		}
		result = s.valleyResult(evidence, labels == nil, options.Seed)
		result.Warnings = doubts
	})
	return result, err
}

// valleyData reads the rows in use, and ends the call if they have nothing to test.
func (s *study) valleyData(team *work.Team) *reduce.Centred {
	data := reduce.Centre(team, s.x)
	s.requireVariance(data.VariesWithin(team, s.batches))
	// The test copes with ratings and small counts, but not with the skew of large ones.
	const largeCounts = 7
	if data.LooksLikeCounts && data.Exponent >= largeCounts {
		s.warnings.add(WarnRawCounts, "X looks like raw counts, in which the most abundant features and the depth of each "+
			"sample drown the rest; normalise and log-transform counts first")
	}
	return data
}

func (s *study) valleyResult(e valley.Evidence, searched bool, seed uint64) *ValleyResult {
	return &ValleyResult{
		PValue: math.Exp(e.LogP), Log10PValue: e.LogP / math.Ln10, Labels: s.allLabels(e.Labels), ClusterSizes: labeling.Sizes(e.Labels),
		Searched: searched, NComponents: e.Components, Projection: s.allScores(e.Projection), Gap: e.Gap, Seed: seed, Reading: s.reading,
		Route: Route(e.Route), MethodVersion: MethodVersion,
	}
}

// Verdict joins the two tests of a split, at the level [VerdictLevel].
type Verdict string

// The verdicts.
const (
	VerdictSeparated   Verdict = "separated"    // the valley test is significant
	VerdictNotGaussian Verdict = "not_gaussian" // only Weighted SigClust is
	VerdictNoEvidence  Verdict = "no_evidence"
)

// VerdictLevel is the p-value at or below which a [Verdict] counts a test as significant.
const VerdictLevel = 0.05

func verdictOf(pValue, valleyPValue float64) Verdict {
	switch {
	case valleyPValue <= VerdictLevel:
		return VerdictSeparated
	case pValue <= VerdictLevel:
		return VerdictNotGaussian
	default:
		return VerdictNoEvidence
	}
}
