package core_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gowci/core"
)

// awkward is a tiny input with any mix of options, of which many contradict each other.
type awkward struct {
	x      core.Strided
	design core.Design
	labels []int32
	merges [][2]int
}

func newAwkward(r *rand.Rand) (a awkward) {
	n, d := 3+r.IntN(12), 1+r.IntN(4)
	codes := func(count int) []int32 {
		values := make([]int32, n)
		for i := range values {
			values[i] = int32(r.IntN(count))
		}
		return values
	}
	a.x = gaussian(r, n, d, flat)
	for k := range a.x.Data {
		a.x.Data[k] += 8 * float64(r.IntN(2))
	}
	switch r.IntN(4) {
	case 0:
		a.x = mapped(a.x, func(value float64) float64 { return math.Round(value / 4) })
	case 1:
		a.x.Data[r.IntN(n*d)] = math.Pow10(r.IntN(300))
	}
	a.design.Metric = core.Metric(r.IntN(6) % 4 % 3)
	if r.IntN(3) == 0 {
		a.design.Batch = codes(2 + r.IntN(2))
	}
	if r.IntN(5) == 0 {
		a.design.Replicate = codes(n)
	}
	leaves := n
	if r.IntN(3) > 0 {
		a.labels = codes(2 + r.IntN(2)*r.IntN(4))
		leaves = len(slices.Compact(slices.Sorted(slices.Values(a.labels))))
	}
	for open := r.Perm(leaves); len(open) > 1 && (a.merges != nil || r.IntN(2) == 0); {
		a.merges = append(a.merges, [2]int{open[0], open[1]})
		open = append(open[2:], leaves+len(a.merges)-1)
		r.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
	}
	return a
}

func (a awkward) run(t *testing.T) []error {
	ctx, valley := t.Context(), core.ValleyOptions{Design: a.design}
	grown := core.DefaultValleyTreeOptions()
	grown.ValleyOptions, grown.Labels, grown.Merges, grown.MinSize, grown.NResamples = valley, a.labels, a.merges, 3, 1
	drawn := core.DefaultTreeOptions()
	drawn.Design, drawn.Labels, drawn.Merges, drawn.MinSize = a.design, a.labels, a.merges, 3
	drawn.NSim, drawn.Alpha, drawn.WithClassifier = 2, 0.9, true
	grown.Alpha = drawn.Alpha

	_, ofTest := core.ValleyTest(ctx, a.x, a.labels, valley)
	_, ofPairs := core.CompareClusters(ctx, a.x, a.labels, core.PairsOptions{ValleyOptions: valley, Alpha: 0.05})
	_, ofSigClust := core.SigClust(ctx, a.x, a.labels, drawn.Options)
	_, ofTree := core.Tree(ctx, a.x, drawn)
	tree, ofValleyTree := core.ValleyTree(ctx, a.x, grown)
	if ofValleyTree == nil {
		options := core.PredictOptions{Batch: a.design.Batch, Typicality: true}
		_, ofValleyTree = core.Predict(ctx, tree.Classifier, a.x, options)
	}
	return []error{ofTest, ofPairs, ofSigClust, ofTree, ofValleyTree}
}

func TestTinyAwkwardInputGivesAResultOrNamesItsFault(t *testing.T) {
	r, results := seeded(1), 0
	for range 1500 {
		a := newAwkward(r)
		for _, err := range a.run(t) {
			var failure *core.Error
			if err == nil {
				results++
			} else if !errors.As(err, &failure) || failure.Kind != core.ErrorValue {
				t.Fatalf("%+v\n%v", a, err)
			}
		}
	}
	if results < 2500 {
		t.Errorf("only %d calls gave a result", results)
	}
}
