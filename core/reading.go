package core

import (
	"gowci/core/internal/study"
)

// Reading says what a result was computed from.
type Reading struct {
	Source          string `name:"source,optional"`
	Metric          Metric `name:"metric"`
	NFeatures       int    `name:"n_features,optional"` // the columns in use
	NUnusedFeatures int    `name:"n_unused_features"`   // those that [Design.Dims] left out
	NBatches        int    `name:"n_batches"`
	NIgnored        int    `name:"n_ignored"` // rows left out
	// NonEuclideanShare is the part of a precomputed matrix that no rows could give: the
	// negative eigenvalues that classical scaling dropped, over the absolute sum of all.
	NonEuclideanShare float64 `name:"non_euclidean_share"`
	// With [Design.Replicate], NSamples counts the samples and NAveraged the rows that each is the mean of.
	NSamples  int `name:"n_samples,optional"`
	NAveraged int `name:"n_averaged,optional"`
	// Truncated says that the matrix was large, so that a valley call found only its leading components.
	Truncated bool `name:"truncated"`
}

func readingOf(s *study.Study) Reading {
	r := Reading{
		Source: s.Source, Metric: s.Metric, NFeatures: s.D, NUnusedFeatures: s.NUnusedFeatures,
		NBatches: len(s.RowBatches.Sizes), NIgnored: s.NIgnored, NonEuclideanShare: s.NonEuclideanShare,
		Truncated: s.Shape.IsLarge,
	}
	if s.Replicates != nil {
		r.NSamples, r.NAveraged = s.N, s.Averaged
	}
	return r
}
