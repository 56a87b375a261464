package core_test

import (
	"flag"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gowci/core"
)

var update = flag.Bool("update", false, "rewrite testdata/trees.txt")

// pinnedTree is an input whose every node is kept in testdata/trees.txt.
type pinnedTree struct {
	name     string
	x        core.Matrix
	labels   []int32
	design   core.Design
	sigClust bool
}

// scattered draws clusters of unequal sizes about random centres, so that some touch.
func scattered(seed uint64, d int, spread float64, sizes ...int) (core.Strided, []int32) {
	r := seeded(seed)
	x, labels := blobs(r, max(d, len(sizes)), 0, sizes...)
	centres := gaussian(r, len(sizes), x.Columns, flat)
	for i, cluster := range labels {
		for j, centre := range row(centres, int(cluster)) {
			row(x, i)[j] += spread * centre
		}
	}
	return x, labels
}

// onPlates deals the rows to three batches, and moves each batch.
func onPlates(x core.Strided) (core.Strided, core.Design) {
	x.Data = slices.Clone(x.Data)
	batch := make([]int32, x.Rows)
	for i := range batch {
		batch[i] = int32(i % 3)
		row(x, i)[i%3] += 7
	}
	return x, core.Design{Batch: batch}
}

// halves cuts each cluster in two at random.
func halves(labels []int32) []int32 {
	cut := make([]int32, len(labels))
	for i, label := range labels {
		cut[i] = 2*label + int32(i/3%2)
	}
	return cut
}

func pinnedTrees() (trees []pinnedTree) {
	for seed := range uint64(8) { // below and above the size at which the search samples
		x, _ := scattered(seed, 20, 1.4, 20+150*int(seed%2)*3, 90, 60, 40, 25, 15, 10, 6, 4)
		trees = append(trees, pinnedTree{name: fmt.Sprint("search", seed), x: x})
	}
	for seed := range uint64(3) { // a grid has poor bounds, so its splits come from dips along lines
		x := gaussian(seeded(seed), 16*40, 6, flat)
		for i := range x.Rows {
			row(x, i)[0] += 7 * float64(i%4)
			row(x, i)[1] += 7 * float64(i/4%4)
		}
		trees = append(trees, pinnedTree{name: fmt.Sprint("grid", seed), x: x})
	}
	x, labels := scattered(10, 12, 2.2, 120, 60, 30, 12, 5)
	plated, plates := onPlates(x)
	wild := mapped(x, func(value float64) float64 { return value })
	row(wild, 3)[2], row(wild, 130)[5] = 400, -1e9
	wide, wideLabels := scattered(11, 400, 1, 30, 20, 6)
	touching, _ := blobs(seeded(12), 4, 4, 7000, 6000)
	large, types := cells(seeded(13), largeRows)
	largePlated, largePlates := onPlates(large)
	row(largePlated, 5)[9] = 1e6
	twice := make([]int32, x.Rows)
	for i := range twice {
		twice[i] = int32(i / 2)
	}
	return append(trees, []pinnedTree{
		{name: "given", x: x, labels: halves(labels)},
		{name: "batches", x: plated, design: plates},
		{name: "given_batches", x: plated, labels: halves(labels), design: plates},
		{name: "ties", x: mapped(x, math.Round)},
		{name: "wild", x: wild},
		{name: "replicates", x: x, design: core.Design{Replicate: twice}},
		{name: "correlation", x: wide, design: core.Design{Metric: core.MetricCorrelation}},
		{name: "touching", x: touching},
		{name: "large", x: compressed(large, false, false)},
		{name: "large_batches", x: largePlated, labels: halves(types), design: largePlates},
		{name: "sigclust", x: x, sigClust: true},
		{name: "sigclust_batches", x: plated, labels: halves(labels), design: plates, sigClust: true},
		{name: "sigclust_wide", x: wide, labels: wideLabels, sigClust: true},
	}...)
}

// describe returns a line for each node, and one for the rows' clusters and predictions.
func (p pinnedTree) describe(t *testing.T) (lines []string) {
	add := func(format string, values ...any) { lines = append(lines, p.name+" "+fmt.Sprintf(format, values...)) }
	var labels []int32
	var classifier *core.Classifier
	if p.sigClust {
		options := core.DefaultTreeOptions()
		options.Design, options.Labels, options.NSim = p.design, p.labels, 50
		grown := must(core.Tree(t.Context(), p.x, options))
		labels, classifier = grown.Labels, grown.Classifier
		for _, n := range grown.Nodes {
			add("%v %s: draws %d index %.6g p %.6g valley %.6g", n.ChildSizes, n.Outcome, n.NSim, n.Statistic,
				n.PValue, math.Log10(n.ValleyPValue))
		}
	} else {
		options := core.DefaultValleyTreeOptions()
		options.Design, options.Labels, options.NResamples = p.design, p.labels, 0
		grown := must(core.ValleyTree(t.Context(), p.x, options))
		labels, classifier = grown.Labels, grown.Classifier
		for _, n := range grown.Nodes {
			add("%v %s: route=%s components=%d log10p %.6g threshold %.6g separation %.6g", n.ChildSizes, n.Outcome,
				n.Route, n.NComponents, n.Log10PValue, n.Threshold, n.Separation)
		}
		add("outliers=%d", len(grown.Outliers))
	}
	predicted := must(core.Predict(t.Context(), classifier, p.x, core.PredictOptions{Batch: p.design.Batch}))
	digest := func(labels []int32) uint32 { return crc32.ChecksumIEEE(fmt.Append(nil, labels)) }
	add("labels=%08x predicted=%08x", digest(labels), digest(predicted.Labels))
	return lines
}

// agree allows numbers the rounding by which platforms differ, which is more in single precision.
func agree(got, want string) bool {
	tolerance := 2e-5
	if strings.HasPrefix(want, "large") {
		tolerance = 2e-3
	}
	return slices.EqualFunc(strings.Fields(got), strings.Fields(want), func(got, want string) bool {
		a, notNumber := strconv.ParseFloat(got, 64)
		b, _ := strconv.ParseFloat(want, 64)
		return got == want || notNumber == nil && math.Abs(a-b) <= tolerance*math.Abs(b)
	})
}

// A change to a valley tree's lines needs a new method version. Those of Weighted SigClust never change.
func TestEveryNodeOfSomeTreesIsPinned(t *testing.T) {
	skipIfShort(t)
	const file = "testdata/trees.txt"
	got := []string{fmt.Sprint("method_version=", core.MethodVersion)}
	for _, tree := range pinnedTrees() {
		got = append(got, tree.describe(t)...)
	}
	if *update {
		if err := os.WriteFile(file, []byte(strings.Join(got, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want := slices.Collect(strings.Lines(string(must(os.ReadFile(file)))))
	for k := range min(len(got), len(want)) {
		if !agree(got[k], want[k]) {
			t.Fatalf("line %d:\n got %s\nwant %s", k+1, got[k], want[k])
		}
	}
	if len(got) != len(want) {
		t.Errorf("got %d lines, want %d", len(got), len(want))
	}
}
