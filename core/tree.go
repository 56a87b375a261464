package core

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// Tree finds how many clusters the rows of x support.
//
// It tests a binary tree from the root down, each node on its own rows. A node of
// m rows splits if its parent did and its p-value is at most Alpha·m/n, which
// controls the family-wise error (Meinshausen 2008). The tree comes from
// options.Labels or options.Merges, or else grows from the splits found.
func Tree(ctx context.Context, x Matrix, options TreeOptions) (*TreeResult, error) {
	s, plan, err := treeRequest{options.Alpha, options.MinSize, options.Labels, options.Merges, options.Linkage}.plan(x, &options.Design)
	if err = cmp.Or(err, options.check()); err != nil {
		return nil, err
	}
	t := &nodeTester{study: s, options: &options, given: plan.Labels, result: &TreeResult{Alpha: options.Alpha, Seed: options.Seed}}
	need := max(testBytes(s.n, s.d, 1, &options.Options), classifierBytes(s)) + treeBytes(s, plan)
	if s.batches != nil {
		need += centredBytes(s.n, s.d)
	}
	err = s.run(ctx, options.NThreads, need, func(team *work.Team) {
		if t.team, plan.X = team, s.x; s.batches != nil && plan.Labels != nil {
			// Ward's method must not join clusters for sharing a batch.
			within := reduce.Centre(team, s.x).WithinBatches(team, s.batches)
			s.requireVariance(within.D > 0)
			plan.X = within
		}
		grown := tree.Grow(team, plan, t.test)
		if t.result.Scores == nil { // an untested root: still check the data, and score it for plots
			t.observe(&tree.Branch{Rows: labeling.Count(s.n), Parent: -1}, nil)
		}
		t.record(grown)
		t.result.Classifier = fitClassifier(team, s, grown, nil)
		t.result.Warnings = t.treeWarnings(s.doubts(team, grown.Labels))
	})
	if err != nil {
		return nil, err
	}
	return t.result, nil
}

// record copies the grown tree into the result.
func (t *nodeTester) record(grown *tree.Result[*Node]) {
	r, nan := t.result, math.NaN()
	r.Labels, r.NClusters, r.GivenLabels, r.GivenClusters = t.allLabels(grown.Labels), grown.NClusters, grown.GivenLabels, grown.GivenClusters
	for index, reached := range grown.Nodes {
		node := Node{G: nan, Statistic: nan, ZScore: nan, PValue: nan, SearchPValue: nan, ValleyPValue: nan}
		if reached.Findings != nil {
			node = *reached.Findings
		}
		node.Index, node.Parent, node.Depth, node.Size = index, reached.Parent, reached.Depth, reached.Size
		node.Cluster, node.Outcome, node.Threshold = reached.Cluster, reached.Outcome, t.threshold(reached.Size)
		r.Nodes = append(r.Nodes, node)
	}
	for k, p := range grown.Adjusted(func(k int) float64 { return r.Nodes[k].PValue * float64(t.n) / float64(r.Nodes[k].Size) }) {
		r.Nodes[k].AdjustedPValue = p
	}
	r.Collapsed, r.Reading = r.Nodes[0].Outcome == OutcomeNotSignificant, t.reading
}

// treeWarnings adds what only the whole tree shows.
func (t *nodeTester) treeWarnings(w warnings) warnings {
	r, singles, splits, shallow := t.result, 0, 0, 0
	for _, node := range r.Nodes {
		if node.Size == 1 {
			singles++
		}
		if node.Outcome == OutcomeSplit {
			if splits++; node.ValleyPValue > r.Alpha {
				shallow++
			}
		}
	}
	w.addUntested(r.Nodes[0].Outcome, t.n, t.options.MinSize)
	if singles > 0 && t.given == nil {
		w.add(WarnOutlier, "%d of the clusters found hold a single row: that is an outlier, not a subtype", singles)
	}
	if r.Collapsed && len(r.GivenLabels) > 2 {
		remedy := map[bool]string{true: `, and null="rotation" is less prone to it`}[r.Nodes[0].Null != NullRotation]
		w.add(WarnCollapsed, "the root is not significant, so all %d given clusters collapsed into one and no "+
			"split below it was tested; many equally spaced clusters can cause this%s", len(r.GivenLabels), remedy)
	}
	if shallow > 0 {
		w.add(WarnNoValley, "no valley separates the sides of %d of the %d splits kept (see valley_p_value), so they may be parts "+
			"of one skewed, heavy-tailed or graded population; valley_tree keeps only splits that have one", shallow, splits)
	}
	if len(t.unused) > 0 {
		slices.SortFunc(t.unused, func(a, b unusedSplit) int { return cmp.Compare(r.Nodes[a.node].Cluster, r.Nodes[b.node].Cluster) })
		var places []string
		for _, u := range t.unused {
			places = append(places, fmt.Sprintf("cluster %d (%d and %d rows)", r.Nodes[u.node].Cluster+t.design.Base, u.sizes[0], u.sizes[1]))
		}
		w.add(WarnUnusedStructure, "a split that the given tree lacks is significant, and has a valley, in %s; "+
			"valley_tree on those rows, without labels or linkage, looks for it", strings.Join(places, " and "))
	}
	return w
}
