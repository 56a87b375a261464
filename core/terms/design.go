// Package terms defines the types that package core shares with its workings: a study's design, the choices
// of method, a tree's classifier and the warnings. Package core gives each the same name, so programs need
// not import this one.
package terms

// Metric says how far apart two rows are.
type Metric int

// The metrics.
const (
	MetricEuclidean   Metric = iota
	MetricCorrelation        // Euclidean, on rows that are centred and scaled to length 1
	MetricCosine             // Euclidean, on rows that are scaled to length 1
	MetricPrecomputed        // x is a square matrix of distances, which classical scaling turns into rows
)

// Choices returns the words for the values, in order.
func (Metric) Choices() []string {
	return []string{"euclidean", "correlation", "cosine", "precomputed"}
}

// Design is how a study was laid out. Every call takes one, and its zero value is one
// batch of rows that are all used, at Euclidean distances.
type Design struct {
	// Batch, if not nil, gives each row a batch. The null hypothesis then allows each its own mean.
	Batch  []int32 `name:"batch,index,optional"`
	Metric Metric  `name:"metric"`
	// Ignore lists values of the given labels whose rows are left out. In a result, those
	// rows have the label -1 and NaN scores.
	Ignore []int32 `name:"ignore,index,optional"`
	// Dims, if not nil, lists the columns to use, such as the components that were clustered.
	Dims []int32 `name:"dims,index,optional"`
	// FromClusterer says that an algorithm made the labels from x. It may have needed a symmetric
	// x, which then gets a warning where it would be refused.
	FromClusterer bool `name:"from_clusterer,optional"`
	Names
	// Replicate, if not nil, gives each row a sample. A sample counts once, as the mean of its first few
	// rows: as many as the fewest that any sample has. All of its rows get its label and scores, and
	// the sizes in a result count samples.
	Replicate []int32 `name:"replicate,index,optional"`
}

// Names are the user's words for things, for checks and messages. All are optional.
type Names struct {
	// LabelNames and BatchNames give the text of the values 0, 1 and so on. A blank one is
	// missing, unless it is one of exactly two labels and MissingLabels does not list it.
	LabelNames    []string `name:"label_names,optional"`
	BatchNames    []string `name:"batch_names,optional"`
	MissingLabels []int32  `name:"missing_labels,index,optional"`
	// IgnoreNames adds to Ignore the labels with these names.
	IgnoreNames []string                `name:"ignore_names,optional"`
	RowNames    []string                `name:"row_names,optional"` // the first few are enough
	Source      string                  `name:"source,optional"`    // which part of a container x is
	ColumnName  func(column int) string `json:"-"`
	Base        int                     // what messages count rows and clusters from: 0, or [BaseR]
	// ReplicateNames gives the text of the values of [Design.Replicate].
	ReplicateNames []string `name:"replicate_names,optional"`
	// Loadings are those of the first few principal components, if x holds such components. A tree
	// keeps their fingerprint, so that core.Predict can tell rows that have components of their own.
	Loadings []float64 `name:"loadings,optional"`
}

// BaseR is the [Names.Base] of R, the one host that counts from 1. It also chooses R's spelling of the
// code that messages suggest, and R's rule that a single number is a vector too.
const BaseR = 1

// Labeling is a split for core.Compare to test.
type Labeling struct {
	Name   string  `name:"name,optional"` // for error messages
	Labels []int32 `name:"labels,index"`  // exactly two distinct values; nil searches
}

// Linkage says more about a tree's Merges. All of it is optional.
type Linkage struct {
	// LeafRows gives the row of each leaf, for a tree over only some rows. The others are left out.
	LeafRows []int32 `name:"leaf_rows,index,optional"`
	// LeafNames gives the label of each leaf by name, for a tree over the given clusters.
	LeafNames []string `name:"leaf_names,optional"`
	// Heights, one for each merge, and the name of the distance behind them show whether
	// the tree was built with the metric that is to test it.
	Heights  []float64 `name:"heights,optional"`
	Distance string    `name:"linkage_distance,optional"`
}
