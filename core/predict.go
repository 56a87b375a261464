package core

import (
	"context"
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/fault"
	"gowci/core/internal/predict"
	"gowci/core/internal/study"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// Classifier is what [Predict] needs of a tree: a hyperplane for each split, root first.
// It is plain data, so it can be saved.
type Classifier struct {
	Metric    Metric `name:"metric"`
	NFeatures int    `name:"n_features"`
	// Weights has NFeatures for each split, and Cuts one for each split and batch. A row goes
	// to the second child if the weights times the row exceed its batch's cut. By the metric,
	// the row is first normalised, or its distances are squared.
	Weights []float64 `name:"weights"`
	Cuts    []float64 `name:"cuts"`
	// Children has two for each split: a later split, or -1-c for cluster c.
	Children     []int32  `name:"children"`
	FeatureNames []string `name:"feature_names,optional"`
	BatchNames   []string `name:"batch_names,optional"` // nil unless there were several
	Source       string   `name:"source,optional"`
	// Dims are the features' places among NColumns, if the tree was grown with [Design.Dims].
	Dims     []int32 `name:"dims,index,optional"`
	NColumns int     `name:"n_columns,optional"`
	// Fingerprint sums up the [Names.Loadings] of the tree's data.
	Fingerprint []float64 `name:"fingerprint,optional"`
	// Means has a row for each cluster, and Offsets one for each of several batches. With Halves they
	// give a new row's typicality. A tree of precomputed distances has none of them.
	Means   []float64 `name:"means,optional"`
	Offsets []float64 `name:"offsets,optional"`
	Halves  []Half    `name:"halves,optional"`
	// Loadings are the distinct ones behind Fingerprint, ascending. They are still known once features were dropped.
	Loadings []float64 `name:"loadings,optional"`
}

// Half is the covariance within clusters in half of a tree's rows, and how far the others lie by it.
type Half struct {
	Axes       []float64 `name:"axes"`       // orthonormal rows
	Deviations []float64 `name:"deviations"` // along each axis, and then in any other direction
	Distances  []float64 `name:"distances"`  // squared, and ascending
}

// PredictOptions are the settings of [Predict]. The zero value is the default.
type PredictOptions struct {
	// Batch gives each row one of the tree's batches, if it had several: by name, or else by code.
	Batch    []int32 `name:"batch,index,optional"`
	NThreads int     `name:"n_threads,optional"`
	// Dims is as in [Design]. Without it, x may have all columns of the tree's data or only those in use.
	Dims []int32 `name:"dims,index,optional"`
	Names
	// Reject gives the label -1 to the rows whose typicality is below it.
	Reject float64 `name:"reject"`
	// Typicality asks for each row's.
	Typicality bool `name:"typicality"`
}

// Prediction holds the clusters of new rows.
type Prediction struct {
	Labels   []int32   `name:"labels,index"`
	Warnings []Warning `name:"warnings"`
	// Typicality is the share of the tree's own held-out rows that lie at least as far from their
	// clusters as each new row does from its own. It is nil unless an option calls for it.
	Typicality []float64 `name:"typicality,optional"`
}

// Predict sends the rows of x down the tree that c came from. Unless options.Reject is set, every
// row reaches a cluster, however unlike them all it is.
//
// Columns are matched by name if both have names, and others are then passed over. For a
// tree of precomputed distances, x holds each new row's distance to every row of that tree.
func Predict(ctx context.Context, c *Classifier, x Matrix, options PredictOptions) (*Prediction, error) {
	if c == nil {
		return nil, fault.Invalid("this tree or estimator was saved without the rules that predict needs, by an " +
			"earlier version of gowci; grow it again, or fit it again")
	}
	placed, err := c.model().Place(ctx, x, predict.Settings{
		Batch: options.Batch, Dims: options.Dims, Threads: options.NThreads,
		Reject: options.Reject, Typicality: options.Typicality, Names: study.Names(options.Names),
	})
	if err != nil {
		return nil, err
	}
	return &Prediction{placed.Labels, warningsOf(placed.Warnings), placed.Typicality}, nil
}

func (c *Classifier) model() *predict.Model {
	m := &predict.Model{
		Metric: study.Metric(c.Metric), NFeatures: c.NFeatures, NColumns: c.NColumns, Dims: c.Dims,
		Weights: c.Weights, Cuts: c.Cuts, Children: c.Children,
		FeatureNames: c.FeatureNames, BatchNames: c.BatchNames, Source: c.Source, Fingerprint: c.Fingerprint,
		Loadings: c.Loadings,
	}
	if c.Means != nil {
		m.Spread = &classify.Spread{Means: c.Means, Offsets: c.Offsets}
		for _, half := range c.Halves {
			m.Spread.Halves = append(m.Spread.Halves, classify.Half(half))
		}
	}
	return m
}

// classifierOfSplit takes labels of 0 and 1.
func classifierOfSplit(team *work.Team, s *study.Study, labels []int32) *Classifier {
	team.Reserve(s.ClassifierBytes(false))
	nodes := []tree.Node[struct{}]{{Parent: -1, Cluster: -1}, {Cluster: 0}, {Cluster: 1}}
	c, _ := classifierOf(team, s, &tree.Result[struct{}]{Labels: labels, NClusters: 2, Nodes: nodes}, false, nil)
	return c
}

// classifierOf also returns the cluster that is nearest to each.
func classifierOf[T any](
	team *work.Team, s *study.Study, grown *tree.Result[T], byValue bool, wild []int32,
) (*Classifier, []int32) {
	fitted, nearest := study.Classify(team, s, grown, byValue, wild)
	c := &Classifier{
		Metric: Metric(s.Metric), NFeatures: s.D, FeatureNames: s.ColumnNames(s.D), BatchNames: s.BatchesByName(),
		Source: s.Source, Fingerprint: predict.Fingerprint(s.Loadings), Loadings: predict.DistinctLoadings(s.Loadings),
	}
	if s.Dims != nil {
		c.Dims, c.NColumns = slices.Clone(s.Dims), s.D+s.NUnusedFeatures
	}
	for _, rule := range fitted.Rules {
		c.Weights = append(c.Weights, rule.Weights...)
		c.Cuts = append(c.Cuts, rule.Cuts...)
		c.Children = append(c.Children, rule.Children[:]...)
	}
	if fitted.Spread != nil {
		c.Means, c.Offsets = fitted.Spread.Means, fitted.Spread.Offsets
		for _, half := range fitted.Spread.Halves {
			c.Halves = append(c.Halves, Half(half))
		}
	}
	return c, nearest
}
