package predict

import (
	"regexp"
	"slices"
	"strings"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// matchColumns returns the column of each of the tree's features, or nil if they are in order. The d columns
// are those that the caller's own dims have chosen.
func matchColumns(c *terms.Classifier, d int, o *terms.PredictOptions) ([]int32, error) {
	names := columnNames(o.Names, d)
	if o.Source != "" && c.Source != "" {
		names = respelled(names, c.FeatureNames)
	}
	areUnnamed, areChosen := names == nil || len(c.FeatureNames) == 0, o.Dims != nil && d == c.NFeatures
	switch byPosition := areUnnamed || slices.Equal(names, c.FeatureNames); {
	case areUnnamed && d == c.NColumns && !areChosen:
		return c.Dims, nil
	case byPosition && d == c.NFeatures:
		return nil, nil
	case byPosition && c.Metric == terms.MetricPrecomputed:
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
		return nil, fault.Invalid("X lacks %d of the %d features that the tree was grown on: %s",
			len(absent), c.NFeatures, labeling.Names(c.FeatureNames).List(absent))
	}
	return columns, nil
}

var numberedComponent = regexp.MustCompile(`^(.*(?i:pca?|lsi|cca|harmony|mnn)[_.]?)\d+$`)

// respelled gives numbered components the prefix of the tree's, as when Seurat's MapQuery calls PC_1 refpca_1.
func respelled(names, features []string) []string {
	if len(names) == 0 || len(features) == 0 {
		return names
	}
	own, wanted := numberedComponent.FindStringSubmatch(names[0]), numberedComponent.FindStringSubmatch(features[0])
	if own == nil || wanted == nil {
		return names
	}
	names = slices.Clone(names)
	for j, name := range names {
		if number, isNumbered := strings.CutPrefix(name, own[1]); isNumbered {
			names[j] = wanted[1] + number
		}
	}
	return names
}

// matchBatches returns the tree's batch for each code in the options, or nil if it had only one.
func matchBatches(c *terms.Classifier, x matrix.Source, options *terms.PredictOptions) (map[int32]int, error) {
	known := labeling.Names(c.BatchNames).List(labeling.Range(len(c.BatchNames)))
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
				"its mix of clusters; grow the tree with that batch, or correct its rows onto one of those",
				name, known)
		}
	}
	return batches, design.CheckLength("batch", options.Batch, x)
}
