package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/metric"
	"gowci/core/internal/work"
)

// WarnOtherSource says that new rows were read from another part of their container than the tree's were.
const WarnOtherSource = "other_source"

// PredictOptions are the settings of [Predict]. The zero value is the default.
type PredictOptions struct {
	// Batch gives each row one of the tree's batches, if it had several: by name, or else by code.
	Batch    []int32 `name:"batch,index,optional"`
	NThreads int     `name:"n_threads,optional"`
	// Dims is as in [Design]. Without it, x may have all columns of the tree's data or only those in use.
	Dims []int32 `name:"dims,index,optional"`
	Names
}

// Prediction holds the clusters of new rows.
type Prediction struct {
	Labels   []int32   `name:"labels,index"`
	Warnings []Warning `name:"warnings"`
}

// Predict sends the rows of x down the tree that c came from. Every row reaches a cluster,
// however unlike them all it is.
//
// Columns are matched by name if both have names, and others are then passed over. For a
// tree of precomputed distances, x holds each new row's distance to every row of that tree.
func Predict(ctx context.Context, c *Classifier, x Matrix, options PredictOptions) (*Prediction, error) {
	rules, err := c.rules()
	if err = cmp.Or(err, checkThreads(options.NThreads), checkRows(x, 1)); err != nil {
		return nil, err
	}
	x, err = chooseColumns(x, options.Dims)
	if err != nil {
		return nil, err
	}
	n, d := x.Dims()
	options.Names = options.among(options.Dims)
	columns, err := c.matchColumns(d, options.columnNames(d))
	if err != nil {
		return nil, err
	}
	batches, err := c.matchBatches(x, &options)
	if err != nil {
		return nil, err
	}
	result := new(Prediction)
	need := (resultCopies*4+16)*float64(n) + 16*float64(max(d, 1<<18)*threadCount(options.NThreads))
	err = run(ctx, options.NThreads, need, func(team *work.Team) {
		if result.Labels = make([]int32, n); columns != nil {
			x = &chosenColumns{Matrix: x, columns: columns}
		}
		if c.Metric == MetricPrecomputed {
			(*warnings)(&result.Warnings).addFindings(inspect.Distances(team, x, inspect.Context{}))
		}
		if c.Metric == MetricCorrelation || c.Metric == MetricCosine {
			x = metric.UnitRows(team, x, c.Metric == MetricCorrelation)
		}
		classify.EachRow(team, x, func(i int, row []float64) {
			for j, value := range row {
				if !(math.Abs(value) <= math.MaxFloat64) || c.Metric == MetricPrecomputed && value < -1e-6 {
					if columns != nil {
						j = int(columns[j])
					}
					work.Abort(badEntry(i, j, value))
				} else if c.Metric == MetricPrecomputed {
					row[j] *= value
				}
			}
			batch := 0
			if batches != nil {
				batch = batches[options.Batch[i]]
			}
			result.Labels[i] = descend(rules, i, row, batch)
		})
	})
	if err != nil {
		return nil, amongAllColumns(err, options.Dims)
	}
	if c.Source != "" && options.Source != "" && c.Source != options.Source {
		(*warnings)(&result.Warnings).add(WarnOtherSource, "the tree was grown on %s, but these rows were read from %s; "+
			"they must be on the same scale", c.Source, options.Source)
	}
	return result, nil
}

func descend(rules []classify.Rule, i int, row []float64, batch int) int32 {
	if len(rules) == 0 {
		return 0
	}
	at := int32(0)
	for at >= 0 {
		rule := &rules[at]
		switch excess := rule.Score(row) - rule.Cuts[batch]; {
		case math.IsNaN(excess):
			work.Abort(fault.At(i, -1, "row {row} of X cannot be placed, because its score overflows; rescale the data and grow the tree again"))
		case excess > 0:
			at = rule.Children[1]
		default:
			at = rule.Children[0]
		}
	}
	return -1 - at
}

func badEntry(row, column int, value float64) error {
	switch {
	case math.IsNaN(value):
		return fault.At(row, column, "X has a missing value (NaN) at row {row}, column {column}; impute it, or drop that row")
	case math.IsInf(value, 0):
		return fault.At(row, column, "X has an infinite value (%v) at row {row}, column {column}; if it is the log of 0, use log1p", value)
	}
	return fault.At(row, column, "distances cannot be negative, but at row {row}, column {column} X has %.6g", value)
}

// checkRows is checkMatrix for a call that can do with fewer rows than a test.
func checkRows(x Matrix, least int) error {
	if x == nil {
		return invalid("X is nil")
	}
	n, d := x.Dims()
	if n < least {
		return invalid("X needs at least %d row(s), but has n_samples = %d", least, n)
	}
	if err := checkShape(max(n, 3), d); err != nil {
		return err
	}
	if strided, ok := x.(interface{ checkBounds() error }); ok {
		return strided.checkBounds()
	}
	return nil
}

// matchColumns returns the column of each of the tree's features, or nil if they are in order.
func (c *Classifier) matchColumns(d int, names []string) ([]int32, error) {
	switch byPosition := names == nil || len(c.FeatureNames) == 0 || slices.Equal(names, c.FeatureNames); {
	case names == nil && d == c.NColumns, len(c.FeatureNames) == 0 && d == c.NColumns:
		return c.Dims, nil
	case byPosition && d == c.NFeatures:
		return nil, nil
	case byPosition && c.Metric == MetricPrecomputed:
		return nil, invalid("the tree was grown on distances, so X must hold each new row's distance to its %d rows, but has %d columns", c.NFeatures, d)
	case byPosition && c.Dims != nil:
		return nil, invalid("X has %d features, but the tree was grown on %d of %d; give it either number, or choose with dims", d, c.NFeatures, c.NColumns)
	case byPosition:
		return nil, invalid("X has %d features, but the tree was grown on %d; give it the same features, with observations in rows", d, c.NFeatures)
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
		} else if place[name] = repeated; j == repeated {
			return nil, invalid("features are matched by name, but more than one is named '%s'; give X exactly the tree's features, in their order", name)
		}
		columns = append(columns, int32(j))
	}
	if absent != nil {
		return nil, invalid("X lacks %d of the %d features that the tree was grown on: %s", len(absent), c.NFeatures, labeling.Names(c.FeatureNames).List(absent))
	}
	return columns, nil
}

// matchBatches returns the tree's batch for each code in the options, or nil if it had only one.
func (c *Classifier) matchBatches(x Matrix, options *PredictOptions) (map[int32]int, error) {
	known := labeling.Names(c.BatchNames).List(labeling.Count(len(c.BatchNames)))
	switch {
	case options.Batch == nil && len(c.BatchNames) == 0:
		return nil, nil
	case options.Batch == nil:
		return nil, invalid("the tree was grown with batches, so pass each new row's as batch: one of %s", known)
	case len(c.BatchNames) == 0 && len(labeling.Distinct(options.Batch)) > 1:
		return nil, invalid("the tree was grown on one batch, so it knows no offsets to remove; leave batch out, or grow it with batch")
	case len(c.BatchNames) == 0:
		return nil, nil
	}
	batches := map[int32]int{}
	for _, code := range labeling.Distinct(options.Batch) {
		name := labeling.Names(options.BatchNames).Of(code)
		if batches[code] = slices.Index(c.BatchNames, name); batches[code] < 0 {
			batches[code] = slices.IndexFunc(c.BatchNames, func(other string) bool { return labeling.Same(name, other) })
		}
		if batches[code] < 0 {
			return nil, invalid("batch '%s' is not among the tree's (%s), and its offset cannot be told from its mix of clusters; "+
				"grow the tree with that batch, or correct its rows onto one of those", name, known)
		}
	}
	return batches, checkLength("batch", options.Batch, x)
}
