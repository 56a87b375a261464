package terms

// Classifier is what core.Predict needs of a tree: a hyperplane for each split, root first.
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

// PredictOptions are the settings of core.Predict. The zero value is the default.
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
