// Package predict gives a grown tree its classifier, and sends new rows down it.
package predict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/classify"
	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// placer is a classifier that was matched to some rows.
type placer struct {
	*terms.Classifier
	classify.Fitted
	columns  []int32
	batches  map[int32]int
	warnings fault.Warnings
}

// Place sends the rows of x down the tree.
func Place(
	ctx context.Context, c *terms.Classifier, x matrix.Source, o terms.PredictOptions,
) (*terms.Prediction, error) {
	fitted, err := classify.Load(c)
	if err != nil {
		return nil, err
	}
	p := &placer{Classifier: c, Fitted: fitted}
	if err := cmp.Or(p.check(&o), matrix.Check(x, 1)); err != nil {
		return nil, err
	}
	if x, err = p.match(x, &o); err != nil {
		return nil, err
	}
	n, d := x.Dims()
	threads := limits.Threads(o.NThreads)
	need := (limits.ResultCopies*12+32)*float64(n) + 32*float64(max(d, 1<<18)*threads) + matrix.RowBytes(x, threads)
	var placed terms.Prediction
	err = work.RunWithin(ctx, o.NThreads, need, func(team *work.Team) {
		matrix.CheckIndices(team, x)
		placed = p.place(team, x, &o)
		if p.Metric != terms.MetricPrecomputed {
			p.inspector(team, &o).Codes(p.features(x))
		}
	})
	if err != nil {
		return nil, study.AmongAllColumns(err, o.Dims)
	}
	checkOrigin(c, &p.warnings, &o.Names)
	placed.Warnings = p.warnings
	return &placed, nil
}

func (p *placer) check(o *terms.PredictOptions) error {
	switch {
	case !(o.Reject >= 0 && o.Reject < 1):
		return fault.Invalid("reject must be at least 0 and below 1, got %v", o.Reject)
	case o.Reject == 0 && !o.Typicality:
	case p.Metric == terms.MetricPrecomputed:
		return fault.Invalid("typicality and reject need features, but the tree was grown on precomputed distances")
	case p.Spread == nil:
		return fault.Invalid("this tree was saved without what typicality and reject need; grow it again")
	}
	return nil
}

// match returns the columns that the options choose, once it has found the tree's features and batches.
func (p *placer) match(x matrix.Source, o *terms.PredictOptions) (chosen matrix.Source, err error) {
	const perName = 200
	_, d := x.Dims()
	need := perName*float64(d+len(p.FeatureNames)) + design.CodeBytes(o.Batch, o.Dims)
	if err := limits.CheckMemory(need); err != nil {
		return nil, err
	}
	if chosen, err = study.ChooseColumns(x, o.Dims); err != nil {
		return nil, err
	}
	_, d = chosen.Dims()
	o.Names = study.NamesAmong(o.Names, o.Dims)
	if p.columns, err = matchColumns(p.Classifier, d, o); err != nil {
		return nil, err
	}
	p.batches, err = matchBatches(p.Classifier, chosen, o)
	return chosen, err
}

// inspector knows the names of the tree's columns.
func (p *placer) inspector(team *work.Team, o *terms.PredictOptions) inspect.Inspector {
	c := inspect.Inspector{Warnings: &p.warnings, Team: team, Columns: o.Dims}
	c.Names = study.NamesAmong(o.Names, p.columns)
	if p.columns != nil && o.Dims != nil {
		c.Columns = labeling.Pick(o.Dims, p.columns)
	} else if p.columns != nil {
		c.Columns = p.columns
	}
	return c
}

// features returns the columns of x that the tree reads, in its order.
func (p *placer) features(x matrix.Source) matrix.Source {
	if p.columns == nil {
		return x
	}
	return matrix.Columns{Source: x, Chosen: p.columns}
}

func (p *placer) place(team *work.Team, x matrix.Source, o *terms.PredictOptions) (placed terms.Prediction) {
	const judgedRows = 500 // for the warning alone
	x = p.features(x)
	if p.Metric == terms.MetricPrecomputed {
		p.inspector(team, o).Distances(x)
	}
	n, _ := x.Dims()
	judged, isWanted := labeling.Spaced(n, judgedRows), o.Typicality || o.Reject > 0
	if isWanted {
		judged = labeling.Range(n)
	}
	places, typicality := labeling.Places(judged, n), make([]float64, len(judged))
	lengths := slices.Repeat([]float64{1}, n)
	placed.Labels = make([]int32, n)
	matrix.EachRow(team, x, func(_, i int, row []float64) {
		lengths[i] = p.prepare(i, row)
		batch := 0
		if p.batches != nil {
			batch = p.batches[o.Batch[i]]
		}
		placed.Labels[i] = classify.Reach(p.Rules, row, batch)
		if placed.Labels[i] == classify.Nowhere {
			work.Abort(fault.At(i, -1, "row {row} of X cannot be placed, because its score overflows; rescale the "+
				"data and grow the tree again"))
		}
		if p.Spread != nil && places[i] >= 0 {
			typicality[places[i]] = p.Spread.Typicality(row, placed.Labels[i], batch)
		}
	})
	matrix.RequireDirections(lengths, p.Metric == terms.MetricCorrelation)
	if p.Spread != nil {
		p.review(typicality, o.Reject)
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
	isDistance := p.Metric == terms.MetricPrecomputed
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
	if !matrix.IsAngular(p.Metric) {
		return 1
	}
	centre, length := matrix.MeasureStored(row, len(row), p.Metric == terms.MetricCorrelation)
	for j := 0; j < len(row) && length > 0; j++ {
		row[j] = (row[j] - centre) / length
	}
	return length
}

// review warns of far more atypical rows than the tree's own data would have, unless they are being rejected.
func (p *placer) review(typicality []float64, reject float64) {
	const usualLevel, leastRows, leastShare = 0.01, 3, 0.1
	least := 1 / float64(1+p.Spread.HeldOut())
	if reject > 0 && reject <= least {
		p.warnings.Add(terms.WarnCannotReject, "the tree has only %d rows to compare with, so no typicality is below "+
			"%.2g and nothing can be rejected; raise reject above that", p.Spread.HeldOut(), least)
	}
	level, count := max(usualLevel, least), 0
	for _, own := range typicality {
		if own <= level {
			count++
		}
	}
	share := float64(count) / float64(len(typicality))
	if reject < level && count >= leastRows && share >= max(leastShare, 5*level) {
		p.warnings.Add(terms.WarnAtypical, "%.0f%% of these rows lie far from every cluster, where %.0f%% of the "+
			"tree's own would; they may be of a type that it never saw, or on another scale, and each was still "+
			"given a cluster; see their typicality, or pass reject=%.2g",
			100*share, 100*level, max(usualLevel, 1.5*least))
	}
}
