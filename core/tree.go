package core

import (
	"cmp"
	"context"
	"math"

	"gowci/core/internal/matrix"
	"gowci/core/internal/predict"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/study"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// TreeOptions are the settings of [Tree]. Start from [DefaultTreeOptions].
type TreeOptions struct {
	Options
	Alpha   float64 `name:"alpha"`    // family-wise level
	MinSize int     `name:"min_size"` // the smallest node that is tested

	// Labels, if not nil, gives each row a cluster. Without Merges, Ward's method
	// joins the clusters into the tree that is tested.
	Labels []int32 `name:"labels,index,optional"`
	// Merges, if not nil, is the tree to test: n-1 pairs in which i < n is row i
	// and n+m is the node that pair m made. With Labels, its leaves are the
	// distinct labels in ascending order.
	Merges [][2]int `name:"merges,optional"`
	Linkage
}

// DefaultTreeOptions returns the test's defaults with Refine on, because the
// sweep alone often misses a clean split among many clusters.
func DefaultTreeOptions() TreeOptions {
	options := TreeOptions{Options: DefaultOptions(), Alpha: 0.05, MinSize: 10}
	options.Refine = true
	return options
}

// Outcome says what became of a node of the tree.
type Outcome = tree.Outcome

// The outcomes of a [Node].
const (
	OutcomeSplit          = tree.Split
	OutcomeNotSignificant = tree.NotSignificant
	OutcomeTooSmall       = tree.TooSmall
	OutcomeGivenCluster   = tree.GivenCluster
	OutcomeIdenticalRows  = tree.IdenticalRows
	OutcomeConfounded     = tree.Confounded // of a [ValleyNode] whose sides share no batch
)

// Node is a set of rows that the tree reached. If it was not tested, G and the
// statistics and p-values are NaN.
type Node struct {
	Index      int    `name:"node,index"`   // its place among the nodes
	Parent     int    `name:"parent,index"` // -1 at the root
	Depth      int    `name:"depth"`
	Size       int    `name:"size"`                     // rows
	ChildSizes [2]int `name:"larger_size+smaller_size"` // of the split tested

	G              float64 `name:"g"`
	Statistic      float64 `name:"statistic"`
	ZScore         float64 `name:"z_score"`
	PValue         float64 `name:"p_value"`
	Threshold      float64 `name:"threshold"`        // Alpha * Size / n
	AdjustedPValue float64 `name:"adjusted_p_value"` // PValue on the scale of Alpha, and no less than the parent's
	SearchPValue   float64 `name:"search_p_value"`   // of the best split found, whichever was tested

	NSim    int     `name:"n_sim"`         // draws made
	Null    Null    `name:"null,optional"` // the one used; NullAuto if untested
	Outcome Outcome `name:"outcome"`
	Cluster int     `name:"cluster,index"` // the final cluster at a leaf; -1 at a split

	ValleyPValue float64 `name:"valley_p_value"` // of [ValleyTest] on the node's split
}

// TreeResult holds the clusters that the data supports.
type TreeResult struct {
	Labels    []int32 `name:"labels,index"` // 0 for the largest cluster, and so on
	NClusters int     `name:"n_clusters"`
	Nodes     []Node  `name:"nodes"` // the root, then depth first with the larger child first
	// GivenLabels are the distinct given labels, ascending, and GivenClusters
	// the final cluster of each.
	GivenLabels   []int32     `name:"given_labels,index"`
	GivenClusters []int32     `name:"given_clusters,index"`
	Collapsed     bool        `name:"collapsed"` // the root was tested and is not significant
	Alpha         float64     `name:"alpha"`
	Seed          uint64      `name:"seed"`
	Scores        []float64   `name:"scores,columns=2"` // n by 2: PC1 and PC2 of all rows
	Warnings      []Warning   `name:"warnings"`
	Classifier    *Classifier `name:"classifier"` // for [Predict]
	Reading
	// Nearest gives each cluster the other whose mean is nearest, or -1 if there is none.
	Nearest []int32 `name:"nearest,index"`
}

// Tree finds how many clusters the rows of x support.
//
// It tests a binary tree from the root down, each node on its own rows. A node of
// m rows splits if its parent did and its p-value is at most Alpha·m/n, which
// controls the family-wise error (Meinshausen 2008). The tree comes from
// options.Labels or options.Merges, or else grows from the splits found.
func Tree(ctx context.Context, x Matrix, options TreeOptions) (*TreeResult, error) {
	settings := options.settings()
	plan := tree.Plan{Labels: options.Labels, Merges: options.Merges, Alpha: options.Alpha, MinSize: options.MinSize}
	s, err := study.NewTree(x, options.call(), &plan, options.Linkage)
	if err = cmp.Or(err, settings.Check()); err != nil {
		return nil, err
	}
	need := max(sigclust.TestBytes(s.N, s.D, 1, &settings), predict.TrainBytes(s)) + s.TreeBytes()
	if s.Nuisance.Batches().Several() {
		need += matrix.CentredBytes(s.N, s.D)
	}
	var r *TreeResult
	err = s.Run(ctx, need, func(team *work.Team) {
		grown := sigclust.Tree(team, s.Samples, plan, &settings)
		s.Warnings.AddAll(grown.Warnings)
		doubts := s.Doubts(team, grown.Labels)
		grown.Review(&doubts, s.Names)
		r = &TreeResult{
			Labels: s.AllLabels(grown.Labels), NClusters: grown.NClusters, Nodes: nodesOf(grown),
			GivenLabels: grown.GivenLabels, GivenClusters: grown.GivenClusters,
			Collapsed: grown.Nodes[0].Outcome == OutcomeNotSignificant, Alpha: options.Alpha, Seed: options.Seed,
			Scores: s.AllScores(grown.Scores), Warnings: doubts, Reading: readingOf(s),
		}
		r.Classifier, r.Nearest = predict.Train(team, s, grown.Result, false, nil)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

func nodesOf(grown *sigclust.Grown) []Node {
	nan, nodes := math.NaN(), make([]Node, len(grown.Nodes))
	untested := &sigclust.Findings{
		G: nan, Statistic: nan, ZScore: nan, PValue: nan, SearchPValue: nan, ValleyPValue: nan,
	}
	for k, reached := range grown.Nodes {
		found := cmp.Or(reached.Findings, untested)
		nodes[k] = Node{
			Index: k, Parent: reached.Parent, Depth: reached.Depth, Size: reached.Size, ChildSizes: found.Sizes,
			G: found.G, Statistic: found.Statistic, ZScore: found.ZScore, PValue: found.PValue,
			Threshold: grown.Thresholds[k], SearchPValue: found.SearchPValue, ValleyPValue: found.ValleyPValue,
			NSim: found.NSim, Null: found.Null, Outcome: reached.Outcome, Cluster: reached.Cluster,
		}
	}
	scaled := func(k int) float64 { return nodes[k].PValue * float64(nodes[0].Size) / float64(nodes[k].Size) }
	for k, p := range grown.Adjusted(scaled) {
		nodes[k].AdjustedPValue = p
	}
	return nodes
}
