package core

import (
	"fmt"
	"slices"

	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/valley"
)

// Warning is a reason to doubt a result.
type Warning struct {
	Code    string `name:"code"` // one of the Warn constants
	Message string `name:"message"`
}

// The codes of a [Warning]. docs/input.md lists those about the matrix itself.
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
)

// warnings keeps the first of each code.
type warnings []Warning

func (w *warnings) add(code, format string, args ...any) {
	if !slices.ContainsFunc(*w, func(old Warning) bool { return old.Code == code }) {
		*w = append(*w, Warning{code, fmt.Sprintf(format, args...)})
	}
}

func (w *warnings) addFindings(findings []inspect.Finding) {
	for _, finding := range findings {
		w.add(finding.Code, "%s", finding.Message)
	}
}

func (w *warnings) addRawCounts() {
	w.add(WarnRawCounts, "X looks like raw counts, but the test assumes roughly Gaussian "+
		"values and will mistake skew for clusters; normalise and log-transform counts first")
}

// addUntested says why a tree with this root has one cluster without a test.
func (w *warnings) addUntested(root Outcome, n, minSize int) {
	switch root {
	case OutcomeTooSmall:
		w.add(WarnNothingTested, "nothing was tested, because there are %d rows and min_size is %d; "+
			"one cluster is not a finding here", n, minSize)
	case OutcomeGivenCluster:
		w.add(WarnNothingTested, "nothing was tested, because the labels give only one cluster and a given cluster "+
			"is never split; leave them out to search")
	}
}

func (w *warnings) addConfounded(rows int) {
	w.add(WarnConfounded, "the split of a node of %d rows coincides with the batches, so it could not be tested and its "+
		"sides were merged; they may still differ", rows)
}

func (w *warnings) addScattered(names string, count int) {
	if count > 0 {
		w.add(WarnScattered, "these given clusters are scattered, with many of their rows across a valley and inside other clusters: %s; "+
			"they are not clusters as they stand, so split them, or leave them out with ignore", names)
	}
}

func (w *warnings) addReview(grown *valley.TreeResult, names labeling.Names) {
	w.addScattered(names.List(labeling.Pick(grown.GivenLabels, grown.Scattered)), len(grown.Scattered))
	if len(grown.Unused) > 0 {
		first := grown.Unused[0]
		w.add(WarnUnusedStructure, "a final cluster holds a valley itself, which parts about %d rows from %d (final clusters that hold one: %d of %d); "+
			"the given labels or linkage do not follow it, so leave them out to search", first[1], first[0], len(grown.Unused), grown.NClusters)
	}
	if grown.ConfoundedRows > 0 {
		w.add(WarnConfounded, "a final cluster of %d rows holds groups that differ, but each comes from its own batches, as one "+
			"patient's tumour cells do; that cannot be told from a batch effect, so they were merged", grown.ConfoundedRows)
	}
}

// maxInflation is the ratio of the null's total variance to the data's from which
// the null no longer resembles the data.
const maxInflation = 1.5

func (o *observation) warnings(r *Result, constantNull bool) (w warnings) {
	if o.looksLikeCounts {
		w.addRawCounts()
	}
	if r.Searched && r.ClusterSizes[1] == 1 {
		w.add(WarnOutlier, "the smaller cluster found is a single row: that is an outlier, not a subtype")
	}
	if o.noise != NoiseAuto && o.model.inflation > maxInflation {
		cause := map[Noise]string{NoiseMAD: `noise="mad"`, NoiseGiven: "the given noise variance"}[o.noise]
		w.add(WarnInflatedNoise, `%s made the null's total variance %.3g times the data's, so the p-value is `+
			`probably too small; use noise="auto"`, cause, o.model.inflation)
	}
	for i, g := range r.Gs {
		if lead := r.TestedStatistics[i] - r.Statistics[i]; lead > r.NullSDs[i] && !constantNull {
			remedy := "refine or more components"
			if r.Refine {
				remedy = "more components"
			}
			w.add(WarnLabelsBeatSearch, "the labels beat the search at g = %v by %.1f null standard deviations, and are "+
				"credited only with what it found; %s may do them justice", g, lead/r.NullSDs[i], remedy)
			break
		}
	}
	if constantNull {
		w.add(WarnConstantNull, "every null draw has the same index, as when all rows are equally far apart, "+
			"so the test has no evidence to weigh")
	}
	return w
}
