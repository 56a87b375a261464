package core

import "gowci/core/internal/tree"

// Result is the outcome of the test for one split. Matrices are row-major, and
// the results of one [Compare] share the slices that they have in common.
type Result struct {
	PValue float64 `name:"p_value"` // allows for the choice of g
	// G is the exponent with the most negative z-score; the next two are at G.
	G            float64 `name:"g"`
	ZScore       float64 `name:"z_score"`
	Statistic    float64 `name:"statistic"`
	Labels       []int32 `name:"labels,index"` // 0 for the larger cluster, 1 for the smaller
	ClusterSizes [2]int  `name:"cluster_sizes"`
	Searched     bool    `name:"searched"` // the split was found, not given

	Gs         []float64 `name:"gs"`         // one entry for each g, down to NullSDs
	Statistics []float64 `name:"statistics"` // the split's own index
	// TestedStatistics are behind z and p: the larger of the split's index and
	// the search's best, which keeps the test valid for labels chosen by eye.
	TestedStatistics []float64 `name:"tested_statistics"`
	ZScores          []float64 `name:"z_scores"`
	PValues          []float64 `name:"p_values"`
	NullMeans        []float64 `name:"null_means"`
	NullSDs          []float64 `name:"null_sds"`

	NullStatistics []float64 `name:"null_statistics,columns=gs"` // NSim by len(Gs)
	NullSizes      []int32   `name:"null_sizes,columns=gs"`      // the same: the smaller cluster of each draw

	Eigenvalues     []float64 `name:"eigenvalues"` // one for each column, descending
	NullEigenvalues []float64 `name:"null_eigenvalues"`

	Null          Null      `name:"null"`           // never NullAuto
	NoiseVariance float64   `name:"noise_variance"` // always estimated; only NullSoft and NullHard use it
	Seed          uint64    `name:"seed"`
	NSim          int       `name:"n_sim"`
	NComponents   int       `name:"n_components"` // after the cap at the rank
	Refine        bool      `name:"refine"`
	Scores        []float64 `name:"scores,columns=2"` // n by 2: PC1 and PC2 (0 at rank 1)
	Warnings      []Warning `name:"warnings"`

	// Valley is [ValleyTest] of the same split, with its default seed.
	Valley  *ValleyResult `name:"valley"`
	Verdict Verdict       `name:"verdict,optional"`
	// Each g has its own split in a search, of which Labels is the one at G. These describe
	// them all: n by len(Gs) labels, and for each g the smaller cluster's size and its valley test.
	Splits        []int32   `name:"splits,index,optional,columns=gs"` // nil for given labels
	SmallerSizes  []int32   `name:"smaller_sizes"`
	ValleyPValues []float64 `name:"valley_p_values"`
	Reading
}

// Labeling is a split for [Compare] to test.
type Labeling struct {
	Name   string  `name:"name,optional"` // for error messages
	Labels []int32 `name:"labels,index"`  // exactly two distinct values; nil searches
}

// ClusterResult is the best split that the search found.
type ClusterResult struct {
	Labels        []int32   `name:"labels,index"` // 0 for the larger cluster, 1 for the smaller
	Statistic     float64   `name:"statistic"`
	G             float64   `name:"g"`
	ClusterSizes  [2]int    `name:"cluster_sizes"`
	CutPositions  []float64 `name:"cut_positions,rows=n_components"`  // NComponents by n-1: midway between sorted scores
	CutStatistics []float64 `name:"cut_statistics,rows=n_components"` // the index at each cut; NaN where the scores tie
	Scores        []float64 `name:"scores,columns=2"`                 // n by 2: PC1 and PC2 (0 at rank 1)
	NComponents   int       `name:"n_components"`                     // after the cap at the rank
	Warnings      []Warning `name:"warnings"`
	Reading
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
}
