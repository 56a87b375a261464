package study

import (
	"fmt"
	"slices"

	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
)

// The codes of the warnings that are not about the matrix itself.
const (
	WarnOutlier          = "outlier"
	WarnInflatedNoise    = "inflated_noise"
	WarnLabelsBeatSearch = "labels_beat_search"
	WarnRawCounts        = inspect.RawCounts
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

// Warnings keeps the first of each code.
type Warnings []inspect.Finding

// Add words a warning, unless there is one with its code.
func (w *Warnings) Add(code, format string, args ...any) {
	// Whole numbers in mixed units, such as grams beside years, only look like counts.
	isExplained := code == WarnRawCounts && w.has(inspect.DominantColumn)
	if !w.has(code) && !isExplained {
		*w = append(*w, inspect.Finding{Code: code, Message: fmt.Sprintf(format, args...)})
	}
}

func (w *Warnings) has(code string) bool {
	return slices.ContainsFunc(*w, func(old inspect.Finding) bool { return old.Code == code })
}

// AddFindings adds what a check of the matrix found.
func (w *Warnings) AddFindings(findings []inspect.Finding) {
	for _, finding := range findings {
		w.Add(finding.Code, "%s", finding.Message)
	}
}

// AddRawCounts says that Weighted SigClust was given counts.
func (w *Warnings) AddRawCounts() {
	w.Add(WarnRawCounts, "X looks like raw counts, but the test assumes roughly Gaussian "+
		"values and will mistake skew for clusters; normalise and log-transform counts first")
}

// AddUntested says why a tree with this root has one cluster without a test.
func (w *Warnings) AddUntested(root tree.Outcome, n, minSize int) {
	switch root {
	case tree.TooSmall:
		w.Add(WarnNothingTested, "nothing was tested, because there are %d rows and min_size is %d; "+
			"one cluster is not a finding here", n, minSize)
	case tree.GivenCluster:
		w.Add(WarnNothingTested, "nothing was tested, because the labels give only one cluster and a given cluster "+
			"is never split; leave them out to search")
	}
}

// AddConfounded says that a node of so many rows could not be tested.
func (w *Warnings) AddConfounded(rows int) {
	w.Add(WarnConfounded, "the split of a node of %d rows coincides with the batches, so it could not be tested and "+
		"its sides were merged; they may still differ", rows)
}

// AddScattered names the given clusters that lie inside others, if there are any.
func (w *Warnings) AddScattered(names string, count int) {
	if count > 0 {
		w.Add(WarnScattered, "these given clusters are scattered, with many of their rows across a valley and inside "+
			"other clusters: %s; they are not clusters as they stand, so split them, or leave them out with ignore",
			names)
	}
}

// AddReview words the review of a valley tree.
func (w *Warnings) AddReview(grown *valley.TreeResult, names labeling.Names) {
	for _, node := range grown.Nodes {
		if node.Outcome == tree.Confounded {
			w.AddConfounded(node.Size)
		}
	}
	w.AddScattered(names.List(labeling.Pick(grown.GivenLabels, grown.Scattered)), len(grown.Scattered))
	if len(grown.Unused) > 0 {
		first := grown.Unused[0]
		w.Add(WarnUnusedStructure, "a final cluster holds a valley itself, which parts about %d rows from %d (final "+
			"clusters that hold one: %d of %d); the given labels or linkage do not follow it, so leave them out to "+
			"search", first[1], first[0], len(grown.Unused), grown.NClusters)
	}
	if grown.ConfoundedRows > 0 {
		w.Add(WarnConfounded, "a final cluster of %d rows holds groups that differ, but each comes from its own "+
			"batches, as one patient's tumour cells do; that cannot be told from a batch effect, so they were merged",
			grown.ConfoundedRows)
	}
}
