package core_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gowci/core"
)

// unevenBatches gives n rows three interleaved batches of about 4:2:1.
func unevenBatches(n int) []int32 {
	batch := make([]int32, n)
	for i := range batch {
		batch[i] = []int32{7, -2, 40, 7, -2, 7, 7}[i%7]
	}
	return batch
}

func withOffsets(x core.Strided, batch []int32) core.Strided {
	x.Data = slices.Clone(x.Data)
	for i := range x.Data {
		x.Data[i] += 100 * math.Sin(float64(batch[i/x.Columns])*float64(1+i%x.Columns))
	}
	return x
}

// residuals regresses x on the batch indicators, and on the labels too if they are not nil.
func residuals(x core.Strided, batch, labels []int32) *mat.Dense {
	values := slices.Compact(slices.Sorted(slices.Values(batch)))
	design := mat.NewDense(x.Rows, len(values)+min(1, len(labels)), nil)
	for i := range x.Rows {
		design.Set(i, slices.Index(values, batch[i]), 1)
		if labels != nil {
			design.Set(i, len(values), float64(labels[i]))
		}
	}
	var coefficients, fitted mat.Dense
	data := mat.NewDense(x.Rows, x.Columns, x.Data)
	if coefficients.Solve(design, data) != nil {
		return nil
	}
	fitted.Mul(design, &coefficients)
	fitted.Sub(data, &fitted)
	return &fitted
}

// regressionWCI weighs what the labels explain of each cluster against its total, both beyond the batches.
func regressionWCI(x core.Strided, batch, labels []int32, g float64) float64 {
	without, with := residuals(x, batch, nil), residuals(x, batch, labels)
	if with == nil {
		return 1
	}
	var sizes [2]float64
	for _, label := range labels {
		sizes[label]++
	}
	var explained, total float64
	for i, label := range labels {
		for j := range x.Columns {
			weight := math.Pow(sizes[label], -g)
			explained += weight * math.Pow(without.At(i, j)-with.At(i, j), 2)
			total += weight * math.Pow(without.At(i, j), 2)
		}
	}
	return max(0, 1-explained/total)
}

func TestBatchesFollowARegressionByHand(t *testing.T) {
	for _, d := range []int{4, 60} {
		plain, labels := blobs(seeded(1), d, 3, 20, 9)
		batch := unevenBatches(29)
		x := withOffsets(plain, batch)
		r := sigclust(t, x, labels, func(o *core.Options) { o.Batch = batch })
		for k, g := range r.Gs {
			near(t, "index", r.Statistics[k], regressionWCI(x, batch, labels, g), 1e-10)
		}
		var svd mat.SVD
		svd.Factorize(residuals(x, batch, nil), mat.SVDNone)
		for j, value := range svd.Values(nil) {
			near(t, "eigenvalue", r.Eigenvalues[j], value*value/(29-3), 1e-9)
		}
		unshifted := sigclust(t, plain, labels, func(o *core.Options) { o.Batch = batch })
		near(t, "z", r.ZScore, unshifted.ZScore, 1e-4)
		near(t, "valley", r.Valley.Log10PValue, unshifted.Valley.Log10PValue, 1e-6)
	}
}

func TestTheSearchWithBatchesReachesTheOptimum(t *testing.T) {
	const n, trials = 10, 30
	batch, reached := unevenBatches(n), 0
	for trial := range trials {
		x, g := withOffsets(gaussian(seeded(uint64(trial)), n, 3, falling), batch), threeGs[trial%3]
		best, labels := 1.0, make([]int32, n)
		for bits := 1; bits < 1<<(n-1); bits++ {
			for i := range labels {
				labels[i] = int32(bits >> i & 1)
			}
			best = min(best, regressionWCI(x, batch, labels, g))
		}
		found := must(core.Cluster(t.Context(), x, core.ClusterOptions{
			G: g, NComponents: 3, Refine: true, Design: core.Design{Batch: batch},
		}))
		near(t, "index", found.Statistic, regressionWCI(x, batch, found.Labels, g), 1e-10)
		if found.Statistic < best+1e-9 {
			reached++
		}
	}
	if reached < trials*9/10 {
		t.Errorf("%d of %d searches reached the optimum", reached, trials)
	}
}

func TestDrawsWithBatchesFollowLiteralDraws(t *testing.T) {
	for _, s := range []shape{
		{"wide", 19, 120, spiked, false}, {"wide refined", 12, 40, spiked, true}, {"tall", 45, 3, falling, false},
	} {
		for _, null := range []core.Null{core.NullSoft, core.NullRotation} {
			t.Run(fmt.Sprint(s.name, null), func(t *testing.T) {
				t.Parallel()
				r, batch := seeded(3), unevenBatches(s.n)
				result := sigclust(t, gaussian(r, s.n, s.d, s.variance), nil, func(o *core.Options) {
					o.G, o.NSim, o.Null, o.Refine, o.Batch = []float64{0, 0.5}, 4000, null, s.refine, batch
				})
				assertSameLaw(t, result, 800, batch, func() core.Strided {
					if null == core.NullSoft {
						return gaussian(r, s.n, s.d, func(j int) float64 { return result.NullEigenvalues[j] })
					}
					rank := min(s.n-3, s.d)
					var qr mat.QR
					var q, draw mat.Dense
					qr.Factorize(residuals(gaussian(r, s.n, rank, flat), batch, nil))
					qr.QTo(&q)
					draw.Apply(func(_, j int, u float64) float64 { return u * math.Sqrt(result.Eigenvalues[j]) },
						q.Slice(0, s.n, 0, rank))
					return core.RowMajor(draw.RawMatrix().Data, s.n, rank)
				})
			})
		}
	}
}

func TestOneBatchIsNoneAndTasksGiveTheLocalResult(t *testing.T) {
	x := gaussian(seeded(4), 30, 50, spiked)
	if !reflect.DeepEqual(sigclust(t, x, nil, func(o *core.Options) { o.Batch = make([]int32, 30) }),
		sigclust(t, x, nil, nil)) {
		t.Error("one batch changed the result")
	}
	local := sigclust(t, x, nil, func(o *core.Options) { o.Batch = unevenBatches(30) })
	if !reflect.DeepEqual(local, sigclust(t, x, nil, func(o *core.Options) {
		o.Batch = unevenBatches(30)
		o.Remote = remote(runBackwards)
	})) {
		t.Error("remote draws changed the result")
	}
}

func TestTypesMixedUnevenlyAcrossBatchesAreRecovered(t *testing.T) {
	plain, truth := blobs(seeded(5), 5, 12/math.Sqrt2, 101, 100)
	batch := make([]int32, 201)
	for i := range batch {
		batch[i] = truth[i]
		if i%100 >= 85 {
			batch[i] ^= 1
		}
	}
	x := withOffsets(plain, batch)
	if r := tree(t, x, func(o *core.TreeOptions) { o.Batch = batch }); !slices.Equal(r.Labels, truth) {
		t.Errorf("wci tree: %v", r.Labels)
	}
	options := core.DefaultValleyTreeOptions()
	options.Batch = batch
	if r := must(core.ValleyTree(t.Context(), x, options)); !slices.Equal(r.Labels, truth) {
		t.Errorf("valley tree: %v", r.Labels)
	}
}

func TestBadBatchesAreNamed(t *testing.T) {
	x, labels := blobs(seeded(6), 3, 5, 3, 3)
	for text, design := range map[string]core.Design{
		"coincides with the batches": {Batch: labels},
		"batch '9' has only one row": {Batch: []int32{0, 0, 0, 0, 0, 9}},
		"batch has length 2":         {Batch: []int32{0, 1}},
		"batch is missing a value at row 4": {
			Batch: []int32{0, 0, 0, 0, 1, 1}, Names: core.Names{BatchNames: []string{"a", " "}},
		},
		"only 0 are left in use":              {Ignore: []int32{0, 1}},
		"must be a square matrix of distance": {Metric: core.MetricPrecomputed},
	} {
		_, err := core.ValleyTest(t.Context(), x, labels, core.ValleyOptions{Design: design})
		wantError(t, err, core.ErrorValue, text)
	}
	steps := core.RowMajor([]float64{0.1, 0.1, 0.1, 0.7, 0.7, 0.7}, 6, 1)
	_, err := core.Cluster(t.Context(), steps, core.ClusterOptions{NComponents: 1, Design: core.Design{Batch: labels}})
	wantError(t, err, core.ErrorValue, "no variance within its batches")

	x, labels = blobs(seeded(6), 3, 9, 20, 20)
	r := tree(t, x, func(o *core.TreeOptions) { o.Labels, o.Batch = labels, labels })
	if r.NClusters != 1 || !hasWarning(r.Warnings, core.WarnConfounded) {
		t.Errorf("%d clusters, %v", r.NClusters, r.Warnings)
	}
}
