package core

import (
	"slices"

	"gowci/core/internal/inspect"
	"gowci/core/internal/study"
)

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
func (Metric) Choices() []string { return slices.Clone(study.MetricNames) }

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

func (d *Design) internal() study.Design {
	return study.Design{
		Batch: d.Batch, Ignore: d.Ignore, Dims: d.Dims, Replicate: d.Replicate, Metric: study.Metric(d.Metric),
		FromClusterer: d.FromClusterer, Names: study.Names(d.Names),
	}
}

// study checks x with one set of labels, which may be nil.
func (d *Design) study(x Matrix, labels []int32) (*study.Study, error) {
	return study.New(x, d.internal(), []study.Labeling{{Labels: labels}}, nil)
}

// BaseR is the [Names.Base] of R, the one host that counts from 1. It also chooses R's spelling of the
// code that messages suggest, and R's rule that a single number is a vector too.
const BaseR = inspect.BaseR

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
	// keeps their fingerprint, so that [Predict] can tell rows that have components of their own.
	Loadings []float64 `name:"loadings,optional"`
}

// Reading says what a result was computed from.
type Reading struct {
	Source          string `name:"source,optional"`
	Metric          Metric `name:"metric"`
	NFeatures       int    `name:"n_features,optional"` // the columns in use
	NUnusedFeatures int    `name:"n_unused_features"`   // those that [Design.Dims] left out
	NBatches        int    `name:"n_batches"`
	NIgnored        int    `name:"n_ignored"` // rows left out
	// NonEuclideanShare is the part of a precomputed matrix that no rows could give: the
	// negative eigenvalues that classical scaling dropped, over the absolute sum of all.
	NonEuclideanShare float64 `name:"non_euclidean_share"`
	// With [Design.Replicate], NSamples counts the samples and NAveraged the rows that each is the mean of.
	NSamples  int `name:"n_samples,optional"`
	NAveraged int `name:"n_averaged,optional"`
	// Truncated says that the matrix was large, so that a valley call found only its leading components.
	Truncated bool `name:"truncated"`
}

func readingOf(s *study.Study) Reading {
	r := Reading{
		Source: s.Source, Metric: Metric(s.Metric), NFeatures: s.D, NUnusedFeatures: s.NUnusedFeatures,
		NBatches: s.NBatches, NIgnored: s.NIgnored, NonEuclideanShare: s.NonEuclideanShare, Truncated: s.IsTruncated(),
	}
	if s.Replicates != nil {
		r.NSamples, r.NAveraged = s.N, s.Averaged
	}
	return r
}
