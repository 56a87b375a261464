// Package predict sends new rows down a grown tree.
package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/memory"
	"gowci/core/internal/metric"
	"gowci/core/internal/reduce"
	"gowci/core/internal/resources"
	"gowci/core/internal/sparse"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// Model mirrors the public Classifier.
type Model struct {
	Metric                   study.Metric
	NFeatures, NColumns      int
	Weights, Cuts            []float64
	Children, Dims           []int32
	FeatureNames, BatchNames []string
	Source                   string
	Fingerprint, Loadings    []float64
	Spread                   *classify.Spread
}

// Settings mirror the public options.
type Settings struct {
	Batch, Dims []int32
	Threads     int
	Reject      float64
	Typicality  bool
	study.Names
}

// Placed is the clusters of new rows.
type Placed struct {
	Labels     []int32
	Typicality []float64 // nil unless it was asked for, or needed
	Warnings   study.Warnings
}

// rules checks the classifier, which may have come from a file.
func (c *Model) rules() ([]classify.Rule, error) {
	damaged := fault.Invalid("this tree's classifier is damaged: its parts do not fit together; grow the tree again")
	splits, batches, d := len(c.Children)/2, max(1, len(c.BatchNames)), c.NFeatures
	if d < 1 || d > study.MaxCount || len(c.Children)%2 != 0 || len(c.Weights) != splits*d ||
		len(c.Cuts) != splits*batches ||
		len(c.FeatureNames) != 0 && len(c.FeatureNames) != d || c.Metric < study.Euclidean ||
		c.Metric > study.Precomputed {
		return nil, damaged
	}
	if c.Dims != nil && (len(c.Dims) != d || slices.Min(c.Dims) < 0 || int(slices.Max(c.Dims)) >= c.NColumns) {
		return nil, damaged
	}
	if c.Spread != nil && !c.Spread.Fits(d, splits+1, batches) {
		return nil, damaged
	}
	rules := make([]classify.Rule, splits)
	for k := range rules {
		rules[k] = classify.Rule{
			Weights: c.Weights[k*d:][:d], Cuts: c.Cuts[k*batches:][:batches], Children: [2]int32(c.Children[2*k:]),
		}
		for _, child := range rules[k].Children {
			if int(child) >= splits || int(child) < -1-splits || child >= 0 && int(child) <= k {
				return nil, damaged
			}
		}
	}
	return rules, nil
}

func (c *Model) check(o *Settings) error {
	switch {
	case !(o.Reject >= 0 && o.Reject < 1):
		return fault.Invalid("reject must be at least 0 and below 1, got %v", o.Reject)
	case o.Reject == 0 && !o.Typicality:
	case c.Metric == study.Precomputed:
		return fault.Invalid("typicality and reject need features, but the tree was grown on precomputed distances")
	case c.Spread == nil:
		return fault.Invalid("this tree was saved without what typicality and reject need; grow it again")
	}
	return study.CheckThreads(o.Threads)
}

// Place sends the rows of x down the tree.
func (c *Model) Place(ctx context.Context, x reduce.Source, o Settings) (placed Placed, err error) {
	rules, err := c.rules()
	if err != nil {
		return placed, err
	}
	if err := cmp.Or(c.check(&o), study.CheckMatrix(x, 1)); err != nil {
		return placed, err
	}
	const perName = 200 // to match it
	_, allColumns := x.Dims()
	matching := perName*float64(allColumns+len(c.FeatureNames)) + study.CodeBytes(o.Batch) + study.CodeBytes(o.Dims)
	if err := memory.Check(matching); err != nil {
		return placed, err
	}
	if x, err = study.ChooseColumns(x, o.Dims); err != nil {
		return placed, err
	}
	n, d := x.Dims()
	o.Names = o.Among(o.Dims)
	p := placer{Model: c, rules: rules, batchCodes: o.Batch}
	if p.columns, err = c.matchColumns(d, &o); err != nil {
		return placed, err
	}
	if p.batches, err = c.matchBatches(x, &o); err != nil {
		return placed, err
	}
	threads := resources.Threads(o.Threads)
	need := (resources.ResultCopies*12+32)*float64(n) + 32*float64(max(d, 1<<18)*threads) + sparse.RowBytes(x, threads)
	err = resources.Run(ctx, o.Threads, need, func(team *work.Team) {
		sparse.Check(team, x)
		placed = p.place(team, x, &o)
		if p.Metric != study.Precomputed {
			placed.Warnings.AddFindings(inspect.Codes(team, p.features(x), p.context(&o)))
		}
	})
	c.checkOrigin(&placed.Warnings, &o.Names)
	return placed, study.AmongAllColumns(err, o.Dims)
}

// placer is a model that was matched to some rows.
type placer struct {
	*Model
	rules      []classify.Rule
	columns    []int32
	batches    map[int32]int
	batchCodes []int32
}

// features returns the columns of x that the tree reads, in its order.
func (p *placer) features(x reduce.Source) reduce.Source {
	if p.columns == nil {
		return x
	}
	return reduce.Columns{Source: x, Chosen: p.columns}
}

// context names those columns for a warning.
func (p *placer) context(o *Settings) inspect.Context {
	places := o.Dims
	if p.columns != nil {
		places = p.columns
		if o.Dims != nil {
			places = labeling.Pick(o.Dims, p.columns)
		}
	}
	return inspect.Context{ColumnName: o.Among(p.columns).ColumnName, Base: o.Base, Columns: places}
}

func (p *placer) place(team *work.Team, x reduce.Source, o *Settings) (placed Placed) {
	const judgedRows = 500 // for the warning alone
	x = p.features(x)
	if p.Metric == study.Precomputed {
		placed.Warnings.AddFindings(inspect.Distances(team, x, inspect.Context{}))
	}
	n, _ := x.Dims()
	judged, isWanted := labeling.Spaced(n, judgedRows), o.Typicality || o.Reject > 0
	if isWanted {
		judged = labeling.Count(n)
	}
	places, typicality := labeling.Places(judged, n), make([]float64, len(judged))
	lengths := slices.Repeat([]float64{1}, n)
	placed.Labels = make([]int32, n)
	classify.EachRow(team, x, func(i int, row []float64) {
		lengths[i] = p.prepare(i, row)
		batch := 0
		if p.batches != nil {
			batch = p.batches[p.batchCodes[i]]
		}
		placed.Labels[i] = classify.Reach(p.rules, row, batch)
		if placed.Labels[i] == classify.Nowhere {
			work.Abort(fault.At(i, -1, "row {row} of X cannot be placed, because its score overflows; rescale the "+
				"data and grow the tree again"))
		}
		if p.Spread != nil && places[i] >= 0 {
			typicality[places[i]] = p.Spread.Typicality(row, placed.Labels[i], batch)
		}
	})
	metric.RequireDirections(lengths, p.Metric == study.Correlation)
	if p.Spread != nil {
		p.review(&placed.Warnings, typicality, o.Reject)
	}
	if !isWanted {
		return placed
	}
	placed.Typicality = typicality
	for i, own := range typicality {
		if own < o.Reject {
			placed.Labels[i] = -1
		}
	}
	return placed
}

// prepare checks a row and puts it in the metric's coordinates. It returns 0 if the row has no direction.
func (p *placer) prepare(i int, row []float64) (length float64) {
	const rounding = 1e-6
	isDistance := p.Metric == study.Precomputed
	for j, value := range row {
		if !(math.Abs(value) <= math.MaxFloat64) || isDistance && value < -rounding {
			if p.columns != nil {
				j = int(p.columns[j])
			}
			work.Abort(fault.BadEntry(i, j, value))
		}
		if isDistance {
			row[j] *= value
		}
	}
	if !p.Metric.IsAngular() {
		return 1
	}
	centre, length := metric.MeasureStored(row, len(row), p.Metric == study.Correlation)
	for j := 0; j < len(row) && length > 0; j++ {
		row[j] = (row[j] - centre) / length
	}
	return length
}

// review warns of far more atypical rows than the tree's own data would have, unless they are being rejected.
func (p *placer) review(w *study.Warnings, typicality []float64, reject float64) {
	const usualLevel, leastRows, leastShare = 0.01, 3, 0.1
	least := 1 / float64(1+p.Spread.HeldOut())
	if reject > 0 && reject <= least {
		w.Add(study.WarnCannotReject, "the tree has only %d rows to compare with, so no typicality is below %.2g and "+
			"nothing can be rejected; raise reject above that", p.Spread.HeldOut(), least)
	}
	level, count := max(usualLevel, least), 0
	for _, own := range typicality {
		if own <= level {
			count++
		}
	}
	share := float64(count) / float64(len(typicality))
	if reject < level && count >= leastRows && share >= max(leastShare, 5*level) {
		w.Add(study.WarnAtypical, "%.0f%% of these rows lie far from every cluster, where %.0f%% of the tree's own "+
			"would; they may be of a type that it never saw, or on another scale, and each was still given a cluster; "+
			"see their typicality, or pass reject=%.2g", 100*share, 100*level, max(usualLevel, 1.5*least))
	}
}
