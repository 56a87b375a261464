package core

import (
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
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
}

// classifierBytes is the working memory of fitClassifier.
func classifierBytes(s *study) float64 { return classify.Bytes(s.n, s.d, s.reading.NBatches) }

// fitClassifier must be called within the study's run. It reads the rows in the given order, if
// there is one, since it fits a large node to a sample.
func fitClassifier[T any](team *work.Team, s *study, grown *tree.Result[T], order []int32) *Classifier {
	outline := classify.Tree{Labels: grown.Labels, Batches: s.batches}
	for _, node := range grown.Nodes {
		outline.Parents, outline.Clusters = append(outline.Parents, node.Parent), append(outline.Clusters, node.Cluster)
	}
	work.Must(CheckBytes((resultCopies + 1) * 8 * float64(grown.NClusters) * float64(s.d)))
	x := s.x
	if share := s.reading.NonEuclideanShare; share > 0 {
		x = classify.Reliable(team, x, share)
	}
	sorted := x
	if order != nil {
		sorted = reduce.Subset{Source: x, Rows: order}
		outline.Labels, outline.Batches = labeling.Pick(outline.Labels, order), labeling.Pick(outline.Batches, order)
	}
	rules := classify.Fit(team, sorted, outline)
	if s.design.Metric == MetricPrecomputed {
		classify.OverDistances(team, rules, x, s.whole, s.kept)
	}
	c := &Classifier{Metric: s.design.Metric, NFeatures: s.d, FeatureNames: s.design.columnNames(s.d), Source: s.design.Source}
	if s.design.Dims != nil {
		c.Dims, c.NColumns = slices.Clone(s.design.Dims), s.d+s.reading.NUnusedFeatures
	}
	for _, rule := range rules {
		c.Weights, c.Cuts, c.Children = append(c.Weights, rule.Weights...), append(c.Cuts, rule.Cuts...), append(c.Children, rule.Children[:]...)
	}
	if s.batches != nil {
		for _, value := range labeling.Distinct(s.inUse(s.design.Batch)) {
			c.BatchNames = append(c.BatchNames, labeling.Names(s.design.BatchNames).Of(value))
		}
	}
	return c
}

// columnNames returns nil if the columns have none.
func (n *Names) columnNames(d int) (names []string) {
	for j := 0; j < d && n.ColumnName != nil; j++ {
		names = append(names, n.ColumnName(j))
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return nil
	}
	return names
}

// rules checks the classifier, which may have come from a file.
func (c *Classifier) rules() ([]classify.Rule, error) {
	if c == nil {
		return nil, invalid("this tree was saved without the rules that predict needs, by an earlier version of gowci; grow it again")
	}
	damaged := invalid("this tree's classifier is damaged: its parts do not fit together; grow the tree again")
	splits, batches, d := len(c.Children)/2, max(1, len(c.BatchNames)), c.NFeatures
	if d < 1 || d > maxCount || len(c.Children)%2 != 0 || len(c.Weights) != splits*d || len(c.Cuts) != splits*batches ||
		len(c.FeatureNames) != 0 && len(c.FeatureNames) != d || c.Metric < MetricEuclidean || c.Metric > MetricPrecomputed {
		return nil, damaged
	}
	if c.Dims != nil && (len(c.Dims) != d || slices.Min(c.Dims) < 0 || int(slices.Max(c.Dims)) >= c.NColumns) {
		return nil, damaged
	}
	rules := make([]classify.Rule, splits)
	for k := range rules {
		rules[k] = classify.Rule{Weights: c.Weights[k*d:][:d], Cuts: c.Cuts[k*batches:][:batches], Children: [2]int32(c.Children[2*k:])}
		for _, child := range rules[k].Children {
			if int(child) >= splits || int(child) < -1-splits || child >= 0 && int(child) <= k {
				return nil, damaged
			}
		}
	}
	return rules, nil
}
