package study

import (
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/labeling"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/resources"
	"gowci/core/internal/tree"
	"gowci/core/internal/truncated"
	"gowci/core/internal/work"
)

// ClassifierBytes is the working memory of [Classify].
func (s *Study) ClassifierBytes(mayTruncate bool) float64 {
	n, _ := s.Rows.Dims()
	return classify.Bytes(n, s.D, s.NBatches, mayTruncate && s.HasLargeRows())
}

// Classify fits a grown tree's rules to the rows, within [Study.Run]. It also returns the cluster that
// is nearest to each. Large nodes are fitted to a sample, so with byValue the rows are first sorted.
// The wild samples are left out of the fit.
func Classify[T any](
	team *work.Team, s *Study, grown *tree.Result[T], byValue bool, wild []int32,
) (classify.Fitted, []int32) {
	outline := classify.Tree{Labels: OfRows(s, grown.Labels), Batches: s.RowBatches}
	if len(wild) > 0 {
		isWild := make([]bool, s.N)
		for _, sample := range wild {
			isWild[sample] = true
		}
		outline.IsWild = OfRows(s, isWild)
	}
	if s.Replicates != nil {
		outline.Samples = s.SampleOf
	}
	for _, node := range grown.Nodes {
		outline.Parents = append(outline.Parents, node.Parent)
		outline.Clusters = append(outline.Clusters, node.Cluster)
	}
	team.Reserve((resources.ResultCopies + 1) * 16 * float64(grown.NClusters+s.NBatches) * float64(s.D))
	x := s.Rows
	if s.NonEuclideanShare > 0 {
		x = classify.Reliable(team, x, s.NonEuclideanShare)
	}
	sorted := x
	if byValue {
		var rows []int32
		if large, isLarge := x.(*truncated.Matrix); isLarge {
			rows = large.Order(s.RowBatches).Rows
			sorted = large.Pick(rows)
		} else {
			rows = order.Of(team, s.Rows, s.RowBatches).Rows
			sorted = reduce.Subset{Source: x, Rows: rows}
		}
		for _, values := range []*[]int32{&outline.Labels, &outline.Batches, &outline.Samples} {
			*values = labeling.Pick(*values, rows)
		}
		outline.IsWild = labeling.Pick(outline.IsWild, rows)
	}
	fitted := classify.Fit(team, sorted, outline)
	nearest := fitted.Spread.Nearest(team, grown.NClusters)
	if s.Metric == Precomputed {
		classify.OverDistances(team, fitted.Rules, x, s.Whole, s.Kept)
		fitted.Spread = nil // a new row has no coordinates
	}
	return fitted, nearest
}

// BatchesByName lists the rows' batches in the order of their numbers, or is nil if there is one.
func (s *Study) BatchesByName() (names []string) {
	if s.RowBatches == nil {
		return nil
	}
	for _, value := range labeling.Distinct(s.InUse(s.Batch)) {
		names = append(names, labeling.Names(s.BatchNames).Of(value))
	}
	return names
}

// ColumnNames returns nil if the d columns have none.
func (n *Names) ColumnNames(d int) (names []string) {
	for j := 0; j < d && n.ColumnName != nil; j++ {
		names = append(names, n.ColumnName(j))
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return nil
	}
	return names
}
