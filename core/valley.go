package core

import (
	"context"
	"math"

	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/propose"
	"gowci/core/internal/study"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// ValleyOptions are the settings of [ValleyTest]. The zero value is the default.
type ValleyOptions struct {
	Seed     uint64 `name:"seed"` // smooths ties, samples rows and starts a truncated decomposition
	NThreads int    `name:"n_threads,optional"`
	Design
}

func (o *ValleyOptions) call() study.Call {
	return study.Call{Design: o.Design, Threads: o.NThreads, IsTest: true, MayTruncate: true, Seed: o.Seed}
}

// bytes is the memory of one test or tree, with its result.
func (o *ValleyOptions) bytes(s *study.Study) float64 {
	return valley.Bytes(s.Shape, limits.Threads(o.NThreads)) + limits.ResultCopies*20*float64(s.N)
}

// MethodVersion rises whenever the valley calls can give the same input another p-value.
const MethodVersion = valley.MethodVersion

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
	// Separation is the effect size: the distance between the groups' medians in Projection, over the root mean
	// square of their robust deviations. One Gaussian cut in half gives 2.3. It is NaN if nothing could be tested.
	Separation float64 `name:"separation"`
}

// ValleyTest tests whether two groups of the rows of x are separated by a stretch of low
// density. Labels have exactly two distinct values, and may have been chosen from the data
// in any way. Nil searches, and gives a p-value of 1 and the best attempt if it finds nothing.
func ValleyTest(
	ctx context.Context, x Matrix, labels []int32, options ValleyOptions,
) (result *ValleyResult, err error) {
	s, err := study.New(x, options.call(), Labeling{Labels: labels})
	if err != nil {
		return nil, err
	}
	if labels, err = s.TwoClusters(0, Labeling{}); err != nil {
		return nil, err
	}
	err = s.Run(ctx, options.bytes(s), func(team *work.Team) {
		s.Survey(team)
		space := valley.NewSpace(team, s.Samples, options.Seed)
		var evidence valley.Evidence
		if labels == nil {
			evidence = propose.Best(team, space, options.Seed)
		} else {
			evidence = space.Test(team, labels, false)
		}
		doubts := s.Doubts(team, evidence.Labels)
		if labels != nil && labeling.Sizes(labels)[1] == 1 {
			doubts.Add(WarnOutlier,
				"the smaller cluster is a single row: that may be an outlier, but is never a significant cluster")
		}
		result = valleyResultOf(s, evidence, labels == nil, options.Seed)
		result.Warnings = doubts
	})
	return result, err
}

func valleyResultOf(s *study.Study, e valley.Evidence, searched bool, seed uint64) *ValleyResult {
	return &ValleyResult{
		PValue: math.Exp(e.LogP), Log10PValue: e.LogP / math.Ln10, Route: e.Route, Separation: e.Separation,
		Labels: s.AllLabels(e.Labels), ClusterSizes: labeling.Sizes(e.Labels), Searched: searched,
		NComponents: e.Components, Projection: s.AllScores(e.Projection), Gap: e.Gap,
		Seed: seed, MethodVersion: MethodVersion, Reading: readingOf(s),
	}
}
