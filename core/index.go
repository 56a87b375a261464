package core

import (
	"cmp"
	"context"

	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// WCI returns the weighted cluster index of labels with two distinct values:
//
//	Σ |C|^-g Σ_{i in C} |x_i - mean of C|²  /  Σ |C|^-g Σ_{i in C} |x_i - mean of all|²
//
// It lies in [0, 1], lower is stronger, and g = 0 gives the conventional index.
// Threads is 0 for every core.
func WCI(ctx context.Context, x Matrix, labels []int32, g float64, threads int) (index float64, err error) {
	index, _, err = Index(ctx, x, labels, IndexOptions{G: g, NThreads: threads})
	return index, err
}

// IndexOptions are the settings of [Index].
type IndexOptions struct {
	G        float64 `name:"g"`
	NThreads int     `name:"n_threads,optional"`
	Design
}

// Index is [WCI] for any [Design], and with the reasons to doubt its input.
func Index(
	ctx context.Context, x Matrix, labels []int32, options IndexOptions,
) (index float64, doubts []Warning, err error) {
	if labels == nil {
		labels = []int32{} // which does not search
	}
	s, err := study.New(x, study.Call{Design: options.Design, Threads: options.NThreads}, Labeling{Labels: labels})
	if err = cmp.Or(err, sigclust.CheckSearch([]float64{options.G}, 1)); err != nil {
		return 0, nil, err
	}
	if labels, err = s.TwoClusters(0, Labeling{}); err != nil {
		return 0, nil, err
	}
	err = s.Run(ctx, matrix.CentredBytes(s.N, s.D), func(team *work.Team) {
		index = sigclust.Index(team, s.Samples, labels, options.G)
		doubts = s.Doubts(team, labels)
	})
	return index, doubts, err
}
