package core_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gowci/core"
)

func distances(x core.Strided, between func(a, b []float64) float64) core.Strided {
	d := core.RowMajor(make([]float64, x.Rows*x.Rows), x.Rows, x.Rows)
	for i := range x.Rows {
		for j := range i {
			row(d, i)[j] = between(row(x, i), row(x, j))
			row(d, j)[i] = row(d, i)[j]
		}
	}
	return d
}

func TestEachMetricIsItsPrecomputedDistance(t *testing.T) {
	for _, d := range []int{4, 70} {
		x, labels := blobs(seeded(1), d, 6, 25, 8)
		for metric, between := range map[core.Metric]func(a, b []float64) float64{
			core.MetricEuclidean:   func(a, b []float64) float64 { return floats.Distance(a, b, 2) },
			core.MetricCorrelation: func(a, b []float64) float64 { return math.Sqrt(1 - stat.Correlation(a, b, nil)) },
			core.MetricCosine: func(a, b []float64) float64 {
				return math.Sqrt(1 - floats.Dot(a, b)/floats.Norm(a, 2)/floats.Norm(b, 2))
			},
		} {
			direct := sigclust(t, x, labels, func(o *core.Options) { o.Metric, o.Null = metric, core.NullRotation })
			scaled := sigclust(t, distances(x, between), labels, func(o *core.Options) {
				o.Metric = core.MetricPrecomputed
				o.Null = core.NullRotation
			})
			near(t, "index", scaled.Statistic, direct.Statistic, 1e-9)
			near(t, "z", scaled.ZScore, direct.ZScore, 1e-3)
			near(t, "valley", scaled.Valley.Log10PValue, direct.Valley.Log10PValue, 1e-5)
			near(t, "share", scaled.NonEuclideanShare, 0, 1e-9)
		}
	}
}

func TestTheNegativeShareFollowsGonumsEigenvalues(t *testing.T) {
	d := distances(gaussian(seeded(2), 40, 6, flat), func(a, b []float64) float64 { return floats.Distance(a, b, 1) })
	halved := centred(mapped(d, func(x float64) float64 { return -x * x / 2 }))
	products := centred(core.RowMajor(mat.DenseCopyOf(halved.T()).RawMatrix().Data, 40, 40))
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(40, products.RawMatrix().Data), false)
	values := eigen.Values(nil)
	r := sigclust(t, d, nil, func(o *core.Options) { o.Metric = core.MetricPrecomputed })
	near(t, "share", r.NonEuclideanShare, (1-floats.Sum(values)/floats.Norm(values, 1))/2, 1e-10)
	for j, value := range r.Eigenvalues {
		near(t, "eigenvalue", value, max(0, values[39-j])/39, 1e-9)
	}
}

func TestBadDistancesAreRefusedByPosition(t *testing.T) {
	for text, spoil := range map[string]func(core.Strided){
		"at row 2, column 2 it is 1":           func(d core.Strided) { row(d, 2)[2] = 1 },
		"negative, but at row 3, column 1":     func(d core.Strided) { row(d, 3)[1] = -1 },
		"X has 99 at row 1, column 4":          func(d core.Strided) { row(d, 1)[4] = 99 },
		"distance at row 4, column 0 is NaN":   func(d core.Strided) { row(d, 4)[0] = math.NaN() },
		"no variance: all of its rows are ide": func(d core.Strided) { clear(d.Data) },
	} {
		d := distances(gaussian(seeded(3), 6, 2, flat), func(a, b []float64) float64 {
			return floats.Distance(a, b, 2)
		})
		spoil(d)
		_, err := core.ValleyTest(t.Context(), d, nil,
			core.ValleyOptions{Design: core.Design{Metric: core.MetricPrecomputed}})
		wantError(t, err, core.ErrorValue, text)
	}
}

func TestIgnoredRowsAreAsIfAbsent(t *testing.T) {
	x, labels := blobs(seeded(4), 5, 9, 4, 20, 12)
	rest := core.RowMajor(x.Data[4*5:], 32, 5)
	row(x, 1)[2] = math.NaN()
	got := sigclust(t, x, labels, func(o *core.Options) { o.Ignore = []int32{0} })
	want := sigclust(t, rest, labels[4:], nil)
	if got.ZScore != want.ZScore || got.Valley.PValue != want.Valley.PValue || got.NIgnored != 4 ||
		!slices.Equal(got.Labels, append([]int32{-1, -1, -1, -1}, want.Labels...)) ||
		!slices.Equal(got.Scores[8:], want.Scores) {
		t.Errorf("got %+v", got)
	}
	clear(row(x, 9))
	_, err := core.ValleyTest(t.Context(), x, labels, core.ValleyOptions{Design: core.Design{
		Ignore: []int32{0}, Metric: core.MetricCosine,
	}})
	wantError(t, err, core.ErrorValue, "row 9 of X is all zeros")
}
