package core_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gowci/core"
)

const largeRows, largeColumns = 1010, 2100 // past the exact decomposition, and more than one panel

// cells draws log counts, mostly zeros, of three types that each raise 60 features.
func cells(r *rand.Rand, n int) (core.Strided, []int32) {
	x := core.RowMajor(make([]float64, n*largeColumns), n, largeColumns)
	types := make([]int32, n)
	for i := range n {
		types[i] = int32(3 * i * i / n / n)
		for j := range largeColumns {
			chance := 0.04
			if j/60 == int(types[i]) {
				chance = 0.7
			}
			if r.Float64() < chance {
				row(x, i)[j] = float64(float32(math.Log(float64(2 + r.IntN(4)))))
			}
		}
	}
	return x, types
}

// compressed returns x by rows, or by columns. If messy, each line is backwards with its entries in halves.
func compressed(x core.Strided, byColumn, messy bool) core.Matrix {
	lines, length, wrap := x.Rows, x.Columns, core.SparseRows[int32, float32]
	if byColumn {
		lines, length, wrap = x.Columns, x.Rows, core.SparseColumns[int32, float32]
	}
	starts := []int32{0}
	var indices []int32
	var values []float32
	for line := range lines {
		for k := range length {
			if messy {
				k = length - 1 - k
			}
			i, j := line, k
			if byColumn {
				i, j = k, line
			}
			value := float32(row(x, i)[j])
			switch {
			case value != 0 && messy:
				indices, values = append(indices, int32(k), int32(k)), append(values, value/2, value/2)
			case value != 0:
				indices, values = append(indices, int32(k)), append(values, value)
			}
		}
		starts = append(starts, int32(len(values)))
	}
	return must(wrap(x.Rows, x.Columns, starts, indices, values))
}

func TestStorageAndThreadsChangeNoBitOfALargeTree(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	x, types := cells(seeded(1), largeRows)
	batch := slices.Repeat([]int32{0, 1}, largeRows/2)
	for _, design := range []core.Design{
		{}, {Metric: core.MetricCosine, Batch: batch}, {Metric: core.MetricCorrelation},
	} {
		options := core.DefaultValleyTreeOptions()
		options.Design, options.Labels, options.NResamples = design, types, 0
		want := must(core.ValleyTree(t.Context(), x, options))
		if !want.Truncated || !slices.Equal(want.Labels, types) {
			t.Fatalf("metric %d: %d clusters, truncated %v", design.Metric, want.NClusters, want.Truncated)
		}
		for k, stored := range []core.Matrix{compressed(x, false, true), compressed(x, true, design.Batch != nil)} {
			options.NThreads = 1 + 2*k
			got := must(core.ValleyTree(t.Context(), stored, options))
			if !same(got.Nodes, want.Nodes) || !slices.Equal(got.Labels, want.Labels) {
				t.Errorf("metric %d, storage %d: %+v, want %+v", design.Metric, k, got.Nodes, want.Nodes)
			}
		}
	}
}

func TestALargeSearchSetsWildRowsAsideAndPredicts(t *testing.T) {
	x, types := cells(seeded(2), largeRows)
	row(x, 7)[1000] = 1e30
	options := core.DefaultValleyTreeOptions()
	options.NResamples = 0
	grown := must(core.ValleyTree(t.Context(), compressed(x, false, false), options))
	types[7] = grown.Labels[7]
	if !slices.Equal(grown.Labels, types) || !slices.Contains(grown.Outliers, 7) {
		t.Fatalf("%d clusters, and the outliers %v", grown.NClusters, grown.Outliers)
	}
	fresh, want := cells(seeded(3), 50)
	got := must(core.Predict(t.Context(), grown.Classifier, compressed(fresh, true, false), core.PredictOptions{}))
	if !slices.Equal(got.Labels, want) {
		t.Errorf("predicted %v", got.Labels)
	}
}

func TestBadLargeInputNamesItsCause(t *testing.T) {
	x, _ := cells(seeded(4), largeRows)
	row(x, 900)[2000] = math.NaN()
	for _, stored := range []core.Matrix{x, compressed(x, false, false), compressed(x, true, false)} {
		_, err := core.ValleyTest(t.Context(), stored, nil, core.ValleyOptions{})
		wantError(t, err, core.ErrorValue, "row 900, column 2000")
	}
	starts := append(make([]int32, largeRows), 1)
	outside := must(core.SparseRows(largeRows, largeColumns, starts, []int32{largeColumns}, []float32{1}))
	_, err := core.ValleyTest(t.Context(), outside, nil, core.ValleyOptions{})
	wantError(t, err, core.ErrorValue, "stores the index 2100")

	empty := must(core.SparseRows(largeRows, largeColumns, starts, []int32{0}, []float32{0}))
	_, err = core.ValleyTest(t.Context(), empty, nil, core.ValleyOptions{})
	wantError(t, err, core.ErrorValue, "identical")
}

func TestALargeTreeCountsItsRowsAndCanBeCancelled(t *testing.T) {
	x, types := cells(seeded(5), largeRows)
	options := core.DefaultValleyTreeOptions()
	options.Labels, options.NResamples, options.Progress = types, 1000, new(core.Progress)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for done := int64(0); done == 0 && ctx.Err() == nil; done, _ = options.Progress.Draws() {
			runtime.Gosched()
		}
		cancel()
	}()
	if _, err := core.ValleyTree(ctx, compressed(x, false, false), options); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if done, total := options.Progress.Draws(); done == 0 || total != largeRows+1000*909 {
		t.Errorf("progress is %d of %d", done, total)
	}
}
