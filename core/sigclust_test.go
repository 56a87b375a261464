package core_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gowci/core"
)

var allNulls = []core.Null{core.NullAuto, core.NullSample, core.NullSoft, core.NullHard, core.NullRotation}

func TestResultDependsOnTheSeedAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	for _, null := range allNulls {
		for _, x := range []core.Strided{
			gaussian(seeded(1), 30, 1100, spiked), gaussian(seeded(1), 90, 14, falling),
			gaussian(seeded(1), 20, 3, falling),
		} {
			run := func(x core.Matrix, threads, draws int, seed uint64) *core.Result {
				return sigclust(t, x, nil, func(o *core.Options) {
					o.Null, o.NThreads, o.NSim, o.Seed, o.Refine = null, threads, draws, seed, null%2 == 0
				})
			}
			before := slices.Clone(x.Data)
			want := run(x, 1, 30, 7)
			transposed := make([]float64, len(x.Data))
			for i, value := range x.Data {
				transposed[i%x.Columns*x.Rows+i/x.Columns] = value
			}
			if !same(run(core.ColumnMajor(transposed, x.Rows, x.Columns), 5, 30, 7), want) {
				t.Errorf("null %d: threads or layout changed the result", null)
			}
			if !slices.Equal(run(x, 2, 10, 7).NullStatistics, want.NullStatistics[:30]) {
				t.Errorf("null %d: n_sim changed the first draws", null)
			}
			if slices.Equal(run(x, 1, 30, 8).NullStatistics, want.NullStatistics) || !slices.Equal(x.Data, before) {
				t.Errorf("null %d: the seed was ignored or the data changed", null)
			}
		}
	}
}

func TestCompareEqualsSeparateTests(t *testing.T) {
	x, labels := blobs(seeded(2), 5, 6, 30, 4)
	options := core.DefaultOptions()
	options.NSim = 100
	results := must(core.Compare(t.Context(), x, []core.Labeling{{Labels: labels}, {}}, options))
	if !reflect.DeepEqual(results, []*core.Result{sigclust(t, x, labels, nil), sigclust(t, x, nil, nil)}) {
		t.Error("the results differ")
	}
	if r := results[1]; r.PValue != 1.0/101 || !slices.Equal(r.Labels, labels) || len(r.Warnings) > 0 {
		t.Errorf("p = %v, labels %v, warnings %v", r.PValue, r.Labels, r.Warnings)
	}
}

func TestScaleOffsetAndConstantFeaturesChangeNothing(t *testing.T) {
	for _, d := range []int{4, 80} {
		x := gaussian(seeded(3), 30, d, spiked)
		padded := core.RowMajor(nil, x.Rows, d+40)
		for i := range x.Rows {
			padded.Data = slices.Concat(padded.Data, slices.Repeat([]float64{0.1}, 40), row(x, i))
		}
		want := sigclust(t, x, nil, nil)
		for name, changed := range map[string]core.Strided{
			"1e160":    mapped(x, func(v float64) float64 { return v * 1e160 }),
			"1e-160":   mapped(x, func(v float64) float64 { return v * 1e-160 }),
			"1e306":    mapped(x, func(v float64) float64 { return v * 1e306 }),
			"1e-310":   mapped(x, func(v float64) float64 { return v * 1e-310 }),
			"offset":   mapped(x, func(v float64) float64 { return v + 1e8 }),
			"constant": padded,
		} {
			got := sigclust(t, changed, nil, nil)
			near(t, name+" index", got.Statistic, want.Statistic, 1e-7)
			near(t, name+" z", got.ZScore, want.ZScore, 1e-4)
			near(t, name+" p", got.PValue, want.PValue, 0)
		}
	}
}

func TestDegenerateDataGivesFiniteAnswers(t *testing.T) {
	simplex := core.RowMajor(make([]float64, 100), 10, 10)
	for i := range 10 {
		row(simplex, i)[i] = 1
	}
	line := gaussian(seeded(4), 12, 1, flat)
	line.Columns, line.ColumnStride = 30, 0
	for name, x := range map[string]core.Strided{
		"simplex":       simplex,
		"rank 1":        line,
		"two piles":     core.RowMajor(slices.Repeat([]float64{0, 0, 1, 2}, 10), 20, 2),
		"wide piles":    core.RowMajor(slices.Repeat(gaussian(seeded(4), 2, 50, flat).Data, 4), 8, 50),
		"three rows":    core.RowMajor([]float64{0, 0, 1}, 3, 1),
		"mostly zero":   mapped(gaussian(seeded(4), 20, 300, flat), func(v float64) float64 { return max(0, v-2) }),
		"wild variance": gaussian(seeded(4), 40, 20, func(j int) float64 { return math.Pow(1e-3, float64(j)) }),
	} {
		for _, null := range allNulls {
			for noise, variance := range []float64{0, 0, 0, 1e-300, 1e-18, 1e300} {
				r := sigclust(t, x, nil, func(o *core.Options) {
					o.Null, o.Refine, o.Noise, o.NoiseVariance = null, noise%2 == 0, core.Noise(min(noise, 2)), variance
				})
				for _, value := range slices.Concat(r.ZScores, r.PValues, r.Statistics, r.NullStatistics,
					r.NullEigenvalues, r.Scores) {
					if math.IsNaN(value - value) {
						t.Fatalf("%s, null %d, noise %d: %+v", name, null, noise, r)
					}
				}
			}
		}
	}
	r := sigclust(t, simplex, nil, func(o *core.Options) { o.Null, o.G = core.NullRotation, []float64{0} })
	if r.PValue != 1 || !hasWarning(r.Warnings, core.WarnConstantNull) {
		t.Errorf("a simplex gave p = %v with %v", r.PValue, r.Warnings)
	}
}

func TestWarnings(t *testing.T) {
	outlier, _ := blobs(seeded(5), 20, 15, 40, 1)
	// The rare rows lie along an axis that three wider ones hide from the sweep.
	hidden, rare := blobs(seeded(5), 5, 17, 200, 2)
	for i := range hidden.Rows {
		for j := 2; j < 5; j++ {
			row(hidden, i)[j] *= 4
		}
	}
	offsets := gaussian(seeded(5), 20, 100, flat)
	for i := range offsets.Data {
		offsets.Data[i] += float64(i % 100)
	}
	counts := mapped(gaussian(seeded(5), 30, 9, flat), func(v float64) float64 { return math.Floor(math.Exp(1 + v)) })
	guarded := sigclust(t, hidden, rare, func(o *core.Options) { o.G, o.NComponents = []float64{1}, 1 })
	for code, r := range map[string]*core.Result{
		core.WarnOutlier:          sigclust(t, outlier, nil, nil),
		core.WarnInflatedNoise:    sigclust(t, offsets, nil, func(o *core.Options) { o.Noise = core.NoiseMAD }),
		core.WarnRawCounts:        sigclust(t, counts, nil, nil),
		core.WarnLabelsBeatSearch: guarded,
	} {
		if !hasWarning(r.Warnings, code) {
			t.Errorf("no %s among %v", code, r.Warnings)
		}
	}
	near(t, "the guarded index", guarded.TestedStatistics[0], literalSweep(hidden, 1, 1), 1e-12)
	near(t, "the labels' own index", guarded.Statistic, literalWCI(hidden, rare, 1), 1e-12)
}

func TestBadInputNamesItsCause(t *testing.T) {
	x := gaussian(seeded(6), 6, 600, flat)
	with := func(i, j int, value float64) core.Strided {
		changed := mapped(x, func(v float64) float64 { return v })
		row(changed, i)[j] = value
		return changed
	}
	for text, x := range map[string]core.Matrix{
		"(NaN) at row 4, column 550": with(4, 550, math.NaN()),
		"(-Inf) at row 0, column 2":  with(0, 2, math.Inf(-1)),
		"(+Inf) at row 5, column 0":  with(5, 0, math.Inf(1)),
		"at least 3 rows":            core.RowMajor(x.Data, 2, 3),
		"no columns":                 core.RowMajor(nil, 5, 0),
		"no variance":                core.RowMajor(slices.Repeat([]float64{0.1, 7}, 5), 5, 2),
		"reaches outside":            core.RowMajor(x.Data, 7, 600),
		"nil":                        nil,
	} {
		_, err := core.SigClust(t.Context(), x, nil, core.DefaultOptions())
		wantError(t, err, core.ErrorValue, text)
	}
	for text, labels := range map[string][]int32{
		"length 2, but X has 6 rows": {0, 1}, "transposed": make([]int32, 600), "but has 1": make([]int32, 6),
		"but has 3": {0, 1, 2, 0, 1, 2},
	} {
		_, err := core.SigClust(t.Context(), x, labels, core.DefaultOptions())
		wantError(t, err, core.ErrorValue, text)
	}
	for text, edit := range map[string]func(*core.Options){
		"g must be between": func(o *core.Options) { o.G = []float64{math.NaN()} },
		"at least one":      func(o *core.Options) { o.G = nil },
		"n_sim":             func(o *core.Options) { o.NSim = 1 },
		"n_components":      func(o *core.Options) { o.NComponents = 0 },
		"n_threads":         func(o *core.Options) { o.NThreads = -1 },
		"null must":         func(o *core.Options) { o.Null = 9 },
		"finite variance":   func(o *core.Options) { o.Noise, o.NoiseVariance = core.NoiseGiven, -1 },
	} {
		options := core.DefaultOptions()
		edit(&options)
		_, err := core.SigClust(t.Context(), x, nil, options)
		wantError(t, err, core.ErrorValue, text)
	}
}

func TestHugeJobsAreRefused(t *testing.T) {
	for _, side := range []int{5e6, math.MaxInt32} {
		_, err := core.SigClust(t.Context(), core.Strided{Data: []float64{1}, Rows: side, Columns: side}, nil,
			core.DefaultOptions())
		wantError(t, err, core.ErrorMemory, "is available")
	}
	wantError(t, core.CheckMemory(10, 10, 1e18, core.DefaultOptions()), core.ErrorMemory, "needs about 1000000000.0 GB")
	wantError(t, core.CheckMemory(math.MaxInt, 2, 0, core.DefaultOptions()), core.ErrorMemory, "at most")
}

// hooked calls a function whenever a tile is read.
type hooked struct {
	core.Matrix
	hook func()
}

func (h hooked) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	h.hook()
	h.Matrix.ReadTile(dst, stride, row, column, rows, columns)
}

func TestPanicsBecomeErrors(t *testing.T) {
	x := gaussian(seeded(7), 10, 3000, flat)
	_, err := core.SigClust(t.Context(), hooked{x, func() { panic("broken matrix") }}, nil, core.DefaultOptions())
	wantError(t, err, core.ErrorInternal, "broken matrix")
	sigclust(t, x, nil, nil)
}

func TestCancelling(t *testing.T) {
	x := gaussian(seeded(8), 50, 600, flat)
	options := core.DefaultOptions()
	options.NSim, options.Progress = 1e6, new(core.Progress)

	ctx, cancel := context.WithCancel(t.Context())
	if _, err := core.SigClust(ctx, hooked{x, cancel}, nil, options); !errors.Is(err, context.Canceled) {
		t.Errorf("during set-up: %v", err)
	}
	ctx, cancel = context.WithCancel(t.Context())
	go func() {
		for done := int64(0); done == 0; done, _ = options.Progress.Draws() {
			runtime.Gosched()
		}
		cancel()
	}()
	_, err := core.SigClust(ctx, x, nil, options)
	if done, total := options.Progress.Draws(); !errors.Is(err, context.Canceled) || done >= total {
		t.Errorf("after %d of %d draws: %v", done, total, err)
	}
}
