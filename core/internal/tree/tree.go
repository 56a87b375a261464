// Package tree splits rows from the root down, for as long as a test of each node
// finds two clusters in it. The test is a parameter.
package tree

import (
	"cmp"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Outcome says what became of a node.
type Outcome string

// The outcomes of a [Node].
const (
	Split          Outcome = "split"
	NotSignificant Outcome = "not significant"
	TooSmall       Outcome = "too small"
	GivenCluster   Outcome = "given cluster"
	IdenticalRows  Outcome = "identical rows"
	Confounded     Outcome = "confounded"
)

// Plan is whatever the caller has fixed of the tree.
type Plan struct {
	// Labels, if not nil, are clusters that stay whole. Without Merges, Ward's method joins them.
	Labels []int32
	// Merges, if not nil, join the distinct Labels in ascending order, or else the rows.
	Merges  [][2]int
	Alpha   float64 // the family-wise level
	MinSize int     // the smallest node that is tested
	// PassSingles passes over the Merges that add one row to a cluster. Such a row is
	// proposed as [Stray], and the test chooses its side. Either side may then come first.
	PassSingles bool
}

// IsSearch says whether nothing is given.
func (p Plan) IsSearch() bool { return p.Labels == nil && p.Merges == nil }

// Pick restates what is given for some of the rows.
func (p Plan) Pick(rows []int32) Plan {
	if p.Merges != nil && p.Labels != nil {
		ranks, _ := labeling.Ranks(p.Labels)
		p.Merges = hierarchy.Keep(p.Merges, labeling.Distinct(labeling.Pick(ranks, rows)))
	} else if p.Merges != nil {
		p.Merges = hierarchy.Keep(p.Merges, rows)
	}
	p.Labels = labeling.Pick(p.Labels, rows)
	return p
}

// Stray stands for a side in a proposal; see [Plan].
const Stray = -1

// Branch is a node that waits for its test.
type Branch struct {
	Rows          []int32 // ascending
	Index, Parent int     // in [Result.Nodes]; Parent is -1 at the root
	Depth         int
	Clusters      int // the given clusters that it holds; 0 if none were given

	given *hierarchy.Tree // nil when searching
	node  int             // in given
}

// Test judges a branch. Proposed is the given tree's split of its rows, larger side
// first, or nil when searching. With the outcome [Split] it returns the sides to follow,
// in the same form. They may regroup whole given clusters, unless Merges were given.
type Test[T any] func(b *Branch, proposed []int32) (outcome Outcome, sides []int32, findings T)

// Node is a set of rows that the tree reached.
type Node[T any] struct {
	Parent, Depth, Size int
	Clusters            int // as in [Branch]
	Cluster             int // the final cluster at a leaf; -1 at a split
	Outcome             Outcome
	Findings            T // zero unless the test was called
}

// Result is a grown tree.
type Result[T any] struct {
	Labels    []int32 // 0 for the largest cluster, and so on
	NClusters int
	Nodes     []Node[T] // the root, then depth first with the larger child first
	// GivenLabels are the distinct given labels, ascending, and GivenClusters
	// the final cluster of each.
	GivenLabels, GivenClusters []int32
}

// Grow tests the root, and the children of every node that splits. Ward's method reads x.
func Grow[T any](team *work.Team, x matrix.Source, plan Plan, test Test[T]) *Result[T] {
	n, _ := x.Dims()
	g, r := &guide{Plan: plan, team: team, x: x}, new(Result[T])
	var leaves []*Branch
	for pending := []*Branch{g.root(n)}; len(pending) > 0; {
		team.Poll()
		b := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		b.Index = len(r.Nodes)
		node := Node[T]{Parent: b.Parent, Depth: b.Depth, Size: len(b.Rows), Clusters: b.Clusters, Cluster: -1}
		var sides []int32
		switch {
		case b.Clusters == 1:
			node.Outcome = GivenCluster
		case node.Size < plan.MinSize:
			node.Outcome = TooSmall
		default:
			node.Outcome, sides, node.Findings = test(b, g.proposal(b))
		}
		r.Nodes = append(r.Nodes, node)
		if node.Outcome == Split {
			children := g.children(b, sides)
			pending = append(pending, children[1], children[0])
		} else {
			leaves = append(leaves, b)
		}
	}
	r.numberClusters(leaves, n)
	if plan.Labels != nil {
		r.mapGiven(plan.Labels)
	}
	return r
}

// Adjusted returns each node's p-value on the scale of the family-wise level: at most 1, and no
// less than its parent's. Scaled is a node's p-value over its share of that level.
func (r *Result[T]) Adjusted(scaled func(k int) float64) []float64 {
	adjusted := make([]float64, len(r.Nodes))
	for k, node := range r.Nodes {
		adjusted[k] = min(1, scaled(k))
		if node.Parent >= 0 {
			adjusted[k] = max(adjusted[k], adjusted[node.Parent])
		}
	}
	return adjusted
}

func (r *Result[T]) numberClusters(leaves []*Branch, n int) {
	slices.SortFunc(leaves, func(a, b *Branch) int {
		return cmp.Or(cmp.Compare(len(b.Rows), len(a.Rows)), cmp.Compare(a.Rows[0], b.Rows[0]))
	})
	r.NClusters, r.Labels = len(leaves), make([]int32, n)
	for cluster, leaf := range leaves {
		r.Nodes[leaf.Index].Cluster = cluster
		for _, i := range leaf.Rows {
			r.Labels[i] = int32(cluster)
		}
	}
}

func (r *Result[T]) mapGiven(labels []int32) {
	ranks, distinct := labeling.Ranks(labels)
	r.GivenLabels, r.GivenClusters = distinct, make([]int32, len(distinct))
	for i, rank := range ranks {
		r.GivenClusters[rank] = r.Labels[i]
	}
}

// WarnIfUntested says why the tree has one cluster without a test, if it has.
func (r *Result[T]) WarnIfUntested(w *fault.Warnings, minSize int) {
	switch r.Nodes[0].Outcome {
	case TooSmall:
		w.Add(terms.WarnNothingTested, "nothing was tested, because there are %d rows and min_size is %d; "+
			"one cluster is not a finding here", len(r.Labels), minSize)
	case GivenCluster:
		w.Add(terms.WarnNothingTested, "nothing was tested, because the labels give only one cluster and a given "+
			"cluster is never split; leave them out to search")
	}
}

// WarnConfounded says that a node of so many rows could not be tested.
func WarnConfounded(w *fault.Warnings, rows int) {
	w.Add(terms.WarnConfounded, "the split of a node of %d rows coincides with the batches, so it could not be "+
		"tested and its sides were merged; they may still differ", rows)
}
