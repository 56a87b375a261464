package core

import (
	"cmp"
	"context"

	"gowci/core/internal/reduce"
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
func Index(ctx context.Context, x Matrix, labels []int32, options IndexOptions) (index float64, doubts []Warning, err error) {
	if labels == nil {
		labels = []int32{} // which does not search
	}
	s, err := newStudy(x, &options.Design, []Labeling{{Labels: labels}}, nil)
	if err = cmp.Or(err, checkSearch([]float64{options.G}, 1, options.NThreads)); err == nil {
		labels, err = s.twoClusters(0, Labeling{})
	}
	if err != nil {
		return 0, nil, err
	}
	s.isTest = false
	err = s.run(ctx, options.NThreads, centredBytes(s.n, s.d), func(team *work.Team) {
		data := reduce.Centre(team, s.x).WithinBatches(team, s.batches)
		s.requireVariance(data.D > 0)
		index, doubts = data.Scatter(team, labels).Index(options.G), s.doubts(team, labels)
	})
	return index, doubts, err
}

// Cluster searches for the split of the rows of x with the lowest [WCI].
func Cluster(ctx context.Context, x Matrix, options ClusterOptions) (result *ClusterResult, err error) {
	gs := []float64{options.G}
	s, err := newStudy(x, &options.Design, nil, nil)
	if err = cmp.Or(err, checkSearch(gs, options.NComponents, options.NThreads)); err != nil {
		return nil, err
	}
	s.isTest = false
	n, d := s.n, s.d
	curveBytes := resultCopies * 16 * float64(n) * float64(1+min(options.NComponents, n, d))
	err = s.run(ctx, options.NThreads, analysisBytes(n, d, 1, options.NComponents)+curveBytes, func(team *work.Team) {
		a := analyse(team, reduce.Centre(team, s.x).WithinBatches(team, s.batches), gs, options.NComponents, options.Refine)
		s.requireVariance(a != nil)
		cuts := a.settings.Components * (n - 1)
		positions, indices := make([]float64, cuts), make([]float64, cuts)
		searcher := a.newSearcher()
		searcher.OnCut = func(component, number int, position, index float64) {
			positions[component*(n-1)+number], indices[component*(n-1)+number] = a.data.Unscale(position), index
		}
		best := a.find(searcher)[0]
		result = &ClusterResult{
			G: options.G, Statistic: best.scatter.Index(options.G), Labels: best.labels, ClusterSizes: best.scatter.Sizes,
			NComponents: a.settings.Components, CutPositions: positions, CutStatistics: indices, Scores: plotScores(a.data, a.components),
			Warnings: s.doubts(team, best.labels), Reading: s.reading,
		}
	})
	return result, err
}
