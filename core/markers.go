package core

import (
	"context"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/marker"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// MarkerOptions are the settings of [Markers]. Start from [DefaultMarkerOptions].
type MarkerOptions struct {
	N         int       `name:"n"` // the most features for each cluster
	Direction Direction `name:"direction"`
	Ignore    []int32   `name:"ignore,index,optional"` // as in [Design]
	Dims      []int32   `name:"dims,index,optional"`   // likewise
	NThreads  int       `name:"n_threads,optional"`
	Names
	// Reference, if not empty, is the cluster to compare with in place of all other rows. It is given by
	// name, which without LabelNames is its label in digits.
	Reference string `name:"reference,optional"`
}

// DefaultMarkerOptions returns the settings for each cluster's ten highest features.
func DefaultMarkerOptions() MarkerOptions { return MarkerOptions{N: 10} }

// Marker compares one feature in a cluster with the same in all other rows, or in the reference.
type Marker struct {
	Cluster int `name:"cluster,index"` // its label
	Feature int `name:"feature,index"` // its column
	// AUC is the chance that a row of the cluster has a higher value than another, with ties counting half.
	AUC            float64 `name:"auc"`
	MeanDifference float64 `name:"mean_difference"`
	FractionIn     float64 `name:"fraction_in"` // of the cluster's values that are not zero
	FractionOut    float64 `name:"fraction_out"`
}

// MarkerResult lists the markers by ascending label, and within a cluster best first.
type MarkerResult struct {
	Markers  []Marker  `name:"markers"`
	Clusters []int32   `name:"clusters,index"` // the labels in use, even those without a marker
	Warnings []Warning `name:"warnings"`
}

// Markers finds the features that set each cluster apart, by AUC and then by mean difference.
// A feature is up only if its AUC is above one half, and down only if that is below, so a cluster
// may have fewer than options.N. It gives no p-values, which would be far too small for clusters found in the same
// data.
func Markers(ctx context.Context, x Matrix, labels []int32, options MarkerOptions) (*MarkerResult, error) {
	switch {
	case labels == nil:
		return nil, fault.Invalid("markers needs labels, one for each row")
	case options.N < 1:
		return nil, fault.Invalid("n must be at least 1, got %d", options.N)
	case options.Direction < DirectionUp || options.Direction > DirectionBoth:
		return nil, fault.Invalid("direction must be up, down or both, got code %d", options.Direction)
	}
	design := Design{Ignore: options.Ignore, Dims: options.Dims, Names: options.Names}
	s, err := study.New(x, study.Call{Design: design}, Labeling{Labels: labels})
	if err != nil {
		return nil, err
	}
	ranks, distinct := labeling.Ranks(s.Labels[0])
	reference, err := options.reference(distinct)
	if err != nil {
		return nil, err
	}
	table := marker.Table{X: x, Labels: s.AllLabels(ranks), Clusters: len(distinct), Reference: reference}
	need := table.Bytes(s, limits.Threads(options.NThreads), options.N)
	result := &MarkerResult{Clusters: distinct}
	err = work.RunWithin(ctx, options.NThreads, need, func(team *work.Team) {
		table.Score(team, s)
		for cluster, label := range distinct {
			team.Poll()
			for _, best := range table.Best(cluster, options.N, options.Direction) {
				if s.Dims != nil {
					best.Feature = s.Dims[best.Feature]
				}
				result.Markers = append(result.Markers, Marker{
					int(label), int(best.Feature), best.AUC, best.MeanDifference, best.FractionIn, best.FractionOut,
				})
			}
		}
	})
	if err != nil {
		return nil, err
	}
	result.Warnings = s.Warnings
	return result, nil
}

// reference returns its place among the labels in use.
func (o *MarkerOptions) reference(distinct []int32) (int, error) {
	names := labeling.Names(o.LabelNames)
	if len(distinct) < 2 {
		return 0, fault.Invalid("markers compares each cluster with the others, but labels has only one: %s",
			names.List(distinct))
	}
	if o.Reference == "" {
		return marker.Rest, nil
	}
	place := slices.IndexFunc(distinct, func(label int32) bool { return labeling.Same(names.Of(label), o.Reference) })
	if place < 0 {
		return 0, fault.Invalid("reference is '%s', but the clusters in use are %s", o.Reference, names.List(distinct))
	}
	return place, nil
}
