package terms

// Warning is a reason to doubt a result.
type Warning struct {
	Code    string `name:"code"` // one of the Warn constants
	Message string `name:"message"`
}

// The codes of a [Warning] about a result or a design. docs/method.md and docs/design.md explain them.
const (
	WarnOutlier          = "outlier"
	WarnInflatedNoise    = "inflated_noise"
	WarnLabelsBeatSearch = "labels_beat_search"
	WarnRawCounts        = "raw_counts"
	WarnConstantNull     = "constant_null"
	WarnCollapsed        = "collapsed"
	WarnUnusedStructure  = "unused_structure"
	WarnNoValley         = "no_valley"
	WarnNothingTested    = "nothing_tested"
	WarnConfounded       = "confounded"
	WarnScattered        = "scattered"
	WarnSpelling         = "spelling"
	WarnNoiseLabel       = "noise_label"
	WarnIgnoreUnmatched  = "ignore_unmatched"
	WarnNonEuclidean     = "non_euclidean"
	WarnLinkageMetric    = "linkage_metric"
	WarnOtherSource      = "other_source"
	WarnOtherComponents  = "other_components"
	WarnAtypical         = "atypical"
	WarnCannotReject     = "cannot_reject"
)

// The codes of a [Warning] about the matrix itself. docs/input.md explains them.
const (
	WarnColumnSplit      = "column_split"
	WarnCorrected        = "corrected"
	WarnDominantColumn   = "dominant_column"
	WarnEmbedding        = "embedding"
	WarnGenesInRows      = "genes_in_rows"
	WarnMissingCode      = "missing_code"
	WarnNearCopies       = "near_copies"
	WarnNeighbourGraph   = "neighbour_graph"
	WarnNumericHeader    = "numeric_header"
	WarnSamplesInColumns = "samples_in_columns"
	WarnScaled           = "scaled"
	WarnSymmetric        = "symmetric"
	WarnTotalRow         = "total_row"
	WarnUnlogged         = "unlogged"
)
