package core_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gowci/core"
)

func TestSupportIsTheSameOnAnyThreadsOrWorkers(t *testing.T) {
	x, _ := blobs(seeded(1), 4, 5, 60, 40, 8)
	options := core.DefaultValleyTreeOptions()
	want := must(core.ValleyTree(t.Context(), x, options))
	if want.NResamples != 20 || slices.Min(want.Support) <= 0 || slices.Min(want.Support) >= 1 {
		t.Fatalf("support %v from %d resamples", want.Support, want.NResamples)
	}
	options.NThreads = 1
	alone := must(core.ValleyTree(t.Context(), x, options))
	options.Remote = remote(func(ctx context.Context, tasks []*core.Task) error {
		for _, task := range slices.Backward(tasks) {
			if err := task.Complete(must(core.RunTask(ctx, slices.Concat(task.Request, task.Shared), 1))); err != nil {
				return err
			}
		}
		return nil
	})
	if spread := must(core.ValleyTree(t.Context(), x, options)); !same(alone, want) || !same(spread, want) {
		t.Errorf("support %v on one thread and %v on workers, want %v", alone.Support, spread.Support, want.Support)
	}
}

func TestSeparationIsTheDistanceInDeviations(t *testing.T) {
	x, labels := blobs(seeded(2), 3, 6/math.Sqrt2, 3000, 2000)
	result := must(core.ValleyTest(t.Context(), x, labels, core.ValleyOptions{}))
	near(t, "the separation", result.Separation, 6, 0.25)
}

func TestReplicatesAreTheTestOfTheirMeans(t *testing.T) {
	means, labels := blobs(seeded(3), 6, 9, 25, 15)
	errs := gaussian(seeded(4), 40, 6, flat)
	x := core.RowMajor(make([]float64, 80*6), 80, 6)
	var samples []int32
	for i := range 80 {
		samples = append(samples, int32(i%40))
		for j, mean := range row(means, i%40) {
			row(x, i)[j] = mean + float64(1-i/40*2)*row(errs, i%40)[j]
		}
	}
	design := core.Design{Replicate: samples}
	got := must(core.ValleyTest(t.Context(), x, slices.Repeat(labels, 2), core.ValleyOptions{Design: design}))
	want := must(core.ValleyTest(t.Context(), means, labels, core.ValleyOptions{}))
	near(t, "the valley's log p-value", got.Log10PValue, want.Log10PValue, 1e-8)
	found := sigclust(t, x, nil, func(o *core.Options) { o.Design = design })
	near(t, "the z-score", found.ZScore, sigclust(t, means, nil, nil).ZScore, 1e-4)
	if !slices.Equal(found.Labels, slices.Repeat(labels, 2)) || found.NSamples != 40 {
		t.Errorf("labels %v of %d samples", found.Labels, found.NSamples)
	}
}

func TestTypicalityIsUniformForKnownTypes(t *testing.T) {
	for _, d := range []int{3, 400} {
		var all []float64
		for seed := range uint64(10) {
			x, labels := blobs(seeded(seed), d, 30, 120, 80)
			fresh, _ := blobs(seeded(100+seed), d, 30, 60, 40)
			options := core.DefaultValleyTreeOptions()
			options.Labels, options.NResamples = labels, 0
			rules := must(core.ValleyTree(t.Context(), x, options)).Classifier
			placed := must(core.Predict(t.Context(), rules, fresh, core.PredictOptions{Typicality: true}))
			all = append(all, placed.Typicality...)
		}
		slices.Sort(all)
		for _, share := range []float64{0.01, 0.1, 0.5} {
			near(t, "the share of rows that low", stat.CDF(share, stat.Empirical, all, nil), share, 0.01+share/8)
		}
	}
}
