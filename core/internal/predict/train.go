package predict

import (
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/design"
	"gowci/core/internal/limits"
	"gowci/core/internal/rows"
	"gowci/core/internal/study"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// TrainBytes is the working memory of [Train].
func TrainBytes(s *study.Study) float64 {
	return classify.Bytes(s.MeasurementShape, len(s.RowBatches.Sizes))
}

// Train fits a grown tree's rules to the rows, within [study.Study.Run]. It also returns the cluster that
// is nearest to each. Large nodes are fitted to a sample, so with byValue the rows are first sorted.
// The wild samples are left out of the fit.
func Train[T any](
	team *work.Team, s *study.Study, grown *tree.Result[T], byValue bool, wild []int32,
) (c *terms.Classifier, nearest []int32) {
	isWild := make([]bool, s.N)
	for _, sample := range wild {
		isWild[sample] = true
	}
	outline := classify.Tree{Labels: design.OfRows(s.Layout, grown.Labels), IsWild: design.OfRows(s.Layout, isWild)}
	if s.Replicates != nil {
		outline.Samples = s.SampleOf
	}
	for _, node := range grown.Nodes {
		outline.Parents = append(outline.Parents, node.Parent)
		outline.Clusters = append(outline.Clusters, node.Cluster)
	}
	team.Reserve((limits.ResultCopies + 1) * 16 * float64(grown.NClusters+len(s.RowBatches.Sizes)) * float64(s.D))
	x := s.Measurements
	if s.NonEuclideanShare > 0 {
		x = rows.Exact(classify.Reliable(team, x, s.NonEuclideanShare), x.Nuisance)
	}
	sorted := x
	if byValue {
		places := s.Measurements.Order(team).Rows
		sorted, outline = x.Pick(places), outline.Pick(places)
	}
	fitted := classify.Fit(team, sorted, outline)
	nearest = fitted.Spread.Nearest(team, grown.NClusters)
	if s.Metric == terms.MetricPrecomputed {
		classify.OverDistances(team, fitted.Rules, x, s.Whole, s.Kept)
		fitted.Spread = nil // a new row has no coordinates
	}
	c = &terms.Classifier{
		Metric: s.Metric, NFeatures: s.D, FeatureNames: columnNames(s.Names, s.D), BatchNames: s.BatchesByName(),
		Source: s.Source, Fingerprint: fingerprint(s.Loadings), Loadings: distinctLoadings(s.Loadings),
	}
	if s.Dims != nil {
		c.Dims, c.NColumns = slices.Clone(s.Dims), s.D+s.NUnusedFeatures
	}
	fitted.Store(c)
	return c, nearest
}

// TrainSplit is [Train] for labels of 0 and 1.
func TrainSplit(team *work.Team, s *study.Study, labels []int32) *terms.Classifier {
	team.Reserve(TrainBytes(s))
	nodes := []tree.Node[struct{}]{{Parent: -1, Cluster: -1}, {Cluster: 0}, {Cluster: 1}}
	c, _ := Train(team, s, &tree.Result[struct{}]{Labels: labels, NClusters: 2, Nodes: nodes}, false, nil)
	return c
}

// columnNames returns nil if the d columns have none.
func columnNames(given terms.Names, d int) (names []string) {
	for j := 0; j < d && given.ColumnName != nil; j++ {
		names = append(names, given.ColumnName(j))
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return nil
	}
	return names
}
