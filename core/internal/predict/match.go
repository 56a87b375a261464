package predict

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/study"
)

// matchColumns returns the column of each of the tree's features, or nil if they are in order.
func (c *Model) matchColumns(d int, names []string) ([]int32, error) {
	switch byPosition := names == nil || len(c.FeatureNames) == 0 || slices.Equal(names, c.FeatureNames); {
	case names == nil && d == c.NColumns, len(c.FeatureNames) == 0 && d == c.NColumns:
		return c.Dims, nil
	case byPosition && d == c.NFeatures:
		return nil, nil
	case byPosition && c.Metric == study.Precomputed:
		return nil, fault.Invalid("the tree was grown on distances, so X must hold each new row's distance to its %d "+
			"rows, but has %d columns", c.NFeatures, d)
	case byPosition && c.Dims != nil:
		return nil, fault.Invalid("X has %d features, but the tree was grown on %d of %d; give it either number, or "+
			"choose with dims", d, c.NFeatures, c.NColumns)
	case byPosition:
		return nil, fault.Invalid("X has %d features, but the tree was grown on %d; give it the same features, with "+
			"observations in rows", d, c.NFeatures)
	}
	const repeated = -1
	place := make(map[string]int, d)
	for j, name := range names {
		if _, seen := place[name]; seen {
			j = repeated
		}
		place[name] = j
	}
	var columns, absent []int32
	for k, name := range c.FeatureNames {
		j, present := place[name]
		if !present {
			absent = append(absent, int32(k))
			continue
		}
		place[name] = repeated
		if j == repeated {
			return nil, fault.Invalid("features are matched by name, but more than one is named '%s'; give X exactly "+
				"the tree's features, in their order", name)
		}
		columns = append(columns, int32(j))
	}
	if absent != nil {
		return nil, fault.Invalid("X lacks %d of the %d features that the tree was grown on: %s", len(absent),
			c.NFeatures, labeling.Names(c.FeatureNames).List(absent))
	}
	return columns, nil
}

// matchBatches returns the tree's batch for each code in the options, or nil if it had only one.
func (c *Model) matchBatches(x reduce.Source, options *Settings) (map[int32]int, error) {
	known := labeling.Names(c.BatchNames).List(labeling.Count(len(c.BatchNames)))
	switch {
	case options.Batch == nil && len(c.BatchNames) == 0:
		return nil, nil
	case options.Batch == nil:
		return nil, fault.Invalid("the tree was grown with batches, so pass each new row's as batch: one of %s", known)
	case len(c.BatchNames) == 0 && len(labeling.Distinct(options.Batch)) > 1:
		return nil, fault.Invalid("the tree was grown on one batch, so it knows no offsets to remove; leave batch " +
			"out, or grow it with batch")
	case len(c.BatchNames) == 0:
		return nil, nil
	}
	batches := map[int32]int{}
	for _, code := range labeling.Distinct(options.Batch) {
		name := labeling.Names(options.BatchNames).Of(code)
		batches[code] = slices.Index(c.BatchNames, name)
		if batches[code] < 0 {
			batches[code] = slices.IndexFunc(c.BatchNames, func(other string) bool {
				return labeling.Same(name, other)
			})
		}
		if batches[code] < 0 {
			return nil, fault.Invalid("batch '%s' is not among the tree's (%s), and its offset cannot be told from "+
				"its mix of clusters; grow the tree with that batch, or correct its rows onto one of those", name,
				known)
		}
	}
	return batches, study.CheckLength("batch", options.Batch, x)
}

// Fingerprint sums up the loadings of some principal components, whatever the order of their features.
// It is nil if there are none.
func Fingerprint(loadings []float64) []float64 {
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

// checkOrigin warns if the new rows were not computed as the tree's were.
func (c *Model) checkOrigin(w *study.Warnings, names *study.Names) {
	const rounding = 1e-4
	if c.Source != "" && names.Source != "" && c.Source != names.Source {
		w.Add(study.WarnOtherSource, "the tree was grown on %s, but these rows were read from %s; "+
			"they must be on the same scale", c.Source, names.Source)
	}
	own := Fingerprint(names.Loadings)
	isNear := func(a, b float64) bool { return math.Abs(a-b) < rounding }
	if own != nil && len(c.Fingerprint) > 0 && !slices.EqualFunc(own, c.Fingerprint, isNear) {
		w.Add(study.WarnOtherComponents, "these rows have principal components of their own, whose loadings differ "+
			"from those that the tree was grown on, so the predictions mean nothing unless the rows were then "+
			"projected onto the tree's components; do that with scanpy.tl.ingest or Seurat's MapQuery, or grow the "+
			"tree on the features")
	}
}
