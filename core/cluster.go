package core

import (
	"cmp"
	"context"

	"gowci/core/internal/limits"
	"gowci/core/internal/predict"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// ClusterOptions are the settings of [Cluster]. Start from [DefaultClusterOptions].
type ClusterOptions struct {
	G           float64 `name:"g"`
	NComponents int     `name:"n_components"`
	Refine      bool    `name:"refine"`
	NThreads    int     `name:"n_threads,optional"`
	Design
	// WithClassifier asks for what [Predict] needs.
	WithClassifier bool `name:"with_classifier,optional"`
}

// DefaultClusterOptions returns settings that suit rare clusters.
func DefaultClusterOptions() ClusterOptions {
	return ClusterOptions{G: 0.5, NComponents: DefaultOptions().NComponents, Refine: true}
}

// ClusterResult is the best split that the search found.
type ClusterResult struct {
	Labels       []int32 `name:"labels,index"` // 0 for the larger cluster, 1 for the smaller
	Statistic    float64 `name:"statistic"`
	G            float64 `name:"g"`
	ClusterSizes [2]int  `name:"cluster_sizes"`
	// NComponents by n-1: midway between sorted scores
	CutPositions  []float64 `name:"cut_positions,rows=n_components"`
	CutStatistics []float64 `name:"cut_statistics,rows=n_components"` // the index at each cut; NaN where the scores tie
	Scores        []float64 `name:"scores,columns=2"`                 // n by 2: PC1 and PC2 (0 at rank 1)
	NComponents   int       `name:"n_components"`                     // after the cap at the rank
	Warnings      []Warning `name:"warnings"`
	Reading
	Classifier *Classifier `name:"classifier,optional"` // nil unless [ClusterOptions.WithClassifier] was set
}

// Cluster searches for the split of the rows of x with the lowest [WCI].
func Cluster(ctx context.Context, x Matrix, options ClusterOptions) (result *ClusterResult, err error) {
	s, err := study.New(x, study.Call{Design: options.Design, Threads: options.NThreads})
	if err = cmp.Or(err, sigclust.CheckSearch([]float64{options.G}, options.NComponents)); err != nil {
		return nil, err
	}
	curveBytes := limits.ResultCopies * 16 * float64(s.N) * float64(1+min(options.NComponents, s.N, s.D))
	err = s.Run(ctx, sigclust.AnalysisBytes(s.N, s.D, 1, options.NComponents)+curveBytes, func(team *work.Team) {
		sweep := sigclust.Search(team, s.Samples, options.G, options.NComponents, options.Refine)
		best := sweep.Best
		result = &ClusterResult{
			G: options.G, Statistic: best.Scatter.Index(options.G), ClusterSizes: best.Scatter.Sizes,
			Labels: s.AllLabels(best.Labels), Scores: s.AllScores(sweep.Scores),
			NComponents: sweep.Components, CutPositions: sweep.Positions, CutStatistics: sweep.Indices,
			Warnings: s.Doubts(team, best.Labels), Reading: readingOf(s),
		}
		if options.WithClassifier {
			result.Classifier = predict.TrainSplit(team, s, best.Labels)
		}
	})
	return result, err
}
