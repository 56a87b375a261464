package predict

import (
	"math"
	"slices"
	"strings"

	"gowci/core/internal/fault"
	"gowci/core/terms"
)

// fingerprint sums up the loadings of some principal components, whatever the order of their features.
// It is nil if there are none.
func fingerprint(loadings []float64) []float64 {
	var sizes, cubes, signedCubes float64
	for _, loading := range loadings {
		sizes += math.Abs(loading)
		cubes += math.Abs(loading * loading * loading)
		signedCubes += loading * loading * loading
	}
	if !(cubes > 0 && cubes <= math.MaxFloat64) {
		return nil
	}
	return []float64{math.Log(sizes), math.Log(cubes), signedCubes / cubes}
}

// distinctLoadings returns those that are finite and not 0, ascending.
func distinctLoadings(loadings []float64) []float64 {
	distinct := slices.DeleteFunc(slices.Clone(loadings), func(loading float64) bool {
		return loading == 0 || !(math.Abs(loading) <= math.MaxFloat64)
	})
	slices.Sort(distinct)
	return slices.Compact(distinct)
}

// isPartOf says whether nearly all of some loadings are among the others, as after features were dropped.
// Both are ascending.
func isPartOf(some, others []float64) bool {
	const singlePrecision, nearlyAll = 2e-7, 0.9
	found := 0
	for _, loading := range some {
		slack := singlePrecision * math.Abs(loading)
		at, _ := slices.BinarySearch(others, loading-slack)
		if at < len(others) && others[at] <= loading+slack {
			found++
		}
	}
	return len(some) > 0 && float64(found) >= nearlyAll*float64(len(some))
}

// differsFrom says whether both sides have loadings, and they are not those of one analysis.
func differsFrom(c *terms.Classifier, loadings []float64) bool {
	const recomputed = 1e-4
	own := fingerprint(loadings)
	isNear := func(a, b float64) bool { return math.Abs(a-b) < recomputed }
	if own == nil || len(c.Fingerprint) == 0 || slices.EqualFunc(own, c.Fingerprint, isNear) {
		return false
	}
	distinct := distinctLoadings(loadings)
	return !isPartOf(distinct, c.Loadings) && !isPartOf(c.Loadings, distinct)
}

// checkOrigin warns if the new rows were not computed as the tree's were.
func checkOrigin(c *terms.Classifier, w *fault.Warnings, names *terms.Names) {
	projectedOn := strings.Replace(names.Source, "reduction 'ref.", "reduction '", 1) // by Seurat's MapQuery
	if c.Source != "" && names.Source != "" && c.Source != names.Source && c.Source != projectedOn {
		w.Add(terms.WarnOtherSource, "the tree was grown on %s, but these rows were read from %s; "+
			"they must be on the same scale", c.Source, names.Source)
	}
	if differsFrom(c, names.Loadings) {
		w.Add(terms.WarnOtherComponents, "these rows have principal components of their own, whose loadings differ "+
			"from those that the tree was grown on, so the predictions mean nothing unless the rows were then "+
			"projected onto the tree's components; do that with scanpy.tl.ingest, or with Seurat's MapQuery and "+
			`then use.dimred = "ref.pca", or grow the tree on the features`)
	}
}
