package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/marker"
	"gowci/core/internal/sparse"
	"gowci/core/internal/work"
)

// Direction says which features count as markers.
type Direction int

// The directions.
const (
	DirectionUp   Direction = iota // higher in the cluster
	DirectionDown                  // lower in it
	DirectionBoth                  // furthest from an AUC of one half
)

// Choices returns the words for the values, in order.
func (Direction) Choices() []string { return []string{"up", "down", "both"} }

// MarkerOptions are the settings of [Markers]. Start from [DefaultMarkerOptions].
type MarkerOptions struct {
	N         int       `name:"n"` // the most features for each cluster
	Direction Direction `name:"direction"`
	Ignore    []int32   `name:"ignore,index,optional"` // as in [Design]
	Dims      []int32   `name:"dims,index,optional"`   // likewise
	NThreads  int       `name:"n_threads,optional"`
	Names
}

// DefaultMarkerOptions returns the settings for each cluster's ten highest features.
func DefaultMarkerOptions() MarkerOptions { return MarkerOptions{N: 10} }

// Marker compares one feature in a cluster with the same in all other rows.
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
// may have fewer than options.N. It gives no p-values, which would be far too small for clusters found in the same data.
func Markers(ctx context.Context, x Matrix, labels []int32, options MarkerOptions) (*MarkerResult, error) {
	switch {
	case labels == nil:
		return nil, invalid("markers needs labels, one for each row")
	case options.N < 1:
		return nil, invalid("n must be at least 1, got %d", options.N)
	case options.Direction < DirectionUp || options.Direction > DirectionBoth:
		return nil, invalid("direction must be up, down or both, got code %d", options.Direction)
	}
	s, err := newStudy(x, &Design{Ignore: options.Ignore, Dims: options.Dims, Names: options.Names}, []Labeling{{Labels: labels}}, nil)
	if err = cmp.Or(err, checkThreads(options.NThreads)); err != nil {
		return nil, err
	}
	ranks, distinct := labeling.Ranks(s.labels[0])
	k, clusters := len(distinct), s.allLabels(ranks)
	if k < 2 {
		return nil, invalid("markers compares each cluster with the others, but labels has only one: %s", options.labels().List(distinct))
	}
	columns, threads, result := sparse.Columns(x), threadCount(options.NThreads), &MarkerResult{Clusters: distinct}
	need := columns.Bytes(threads) + float64(threads*marker.BytesPerRow)*float64(len(labels)) +
		float64(k)*(32*float64(s.d)+(resultCopies+2)*48*float64(min(options.N, s.d)))
	err = run(ctx, options.NThreads, need, func(team *work.Team) {
		s.warnings.addFindings(inspect.Features(team, s.whole, s.context()))
		effects := s.scoreFeatures(team, columns, clusters, k)
		for cluster, label := range distinct {
			team.Poll()
			effect := func(j int32) *marker.Effect { return &effects[int(j)*k+cluster] }
			result.Markers = append(result.Markers, options.best(int(label), s.d, effect)...)
		}
	})
	if err != nil {
		return nil, err
	}
	result.Warnings = s.warnings
	return result, nil
}

// scoreFeatures returns k effects for each feature in use. Columns are all of the caller's.
func (s *study) scoreFeatures(team *work.Team, columns sparse.Columnar, clusters []int32, k int) []marker.Effect {
	places := labeling.Count(s.d)
	if dims := s.design.Dims; dims != nil {
		places = slices.Repeat([]int32{-1}, s.d+s.reading.NUnusedFeatures)
		for place, j := range dims {
			places[j] = int32(place)
		}
	}
	effects, scorers := make([]marker.Effect, s.d*k), make([]*marker.Scorer, team.Threads())
	for worker := range scorers {
		scorers[worker] = marker.NewScorer(team, clusters, k)
	}
	survey := inspect.NewSurvey(len(clusters), s.d)
	columns.EachColumn(team, func(worker, j int, rows []int32, values []float64) {
		place := int(places[j])
		if place < 0 {
			return
		}
		if t := scorers[worker].Score(team, effects[place*k:][:k], rows, values); t >= 0 {
			work.Abort(badEntry(int(rows[t]), j, values[t]))
		}
		survey.Add(place, values)
	})
	s.warnings.addFindings(survey.Findings(s.context()))
	return effects
}

func (o *MarkerOptions) best(label, d int, effect func(feature int32) *marker.Effect) (markers []Marker) {
	merit := func(excess float64) float64 {
		return [...]float64{DirectionUp: excess, DirectionDown: -excess, DirectionBoth: math.Abs(excess)}[o.Direction]
	}
	order := slices.DeleteFunc(labeling.Count(d), func(j int32) bool {
		return o.Direction != DirectionBoth && merit(effect(j).AUC-0.5) <= 0
	})
	slices.SortFunc(order, func(i, j int32) int {
		a, b := effect(i), effect(j)
		return cmp.Or(cmp.Compare(merit(b.AUC-0.5), merit(a.AUC-0.5)), cmp.Compare(merit(b.MeanDifference), merit(a.MeanDifference)), cmp.Compare(i, j))
	})
	for _, j := range order[:min(o.N, len(order))] {
		e := effect(j)
		if o.Dims != nil {
			j = o.Dims[j]
		}
		markers = append(markers, Marker{label, int(j), e.AUC, e.MeanDifference, e.FractionIn, e.FractionOut})
	}
	return markers
}
