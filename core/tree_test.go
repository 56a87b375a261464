package core_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gowci/core"
)

func tree(t *testing.T, x core.Matrix, edit func(*core.TreeOptions)) *core.TreeResult {
	t.Helper()
	options := core.DefaultTreeOptions()
	options.NSim = 200
	if edit != nil {
		edit(&options)
	}
	r, err := core.Tree(t.Context(), x, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, node := range r.Nodes {
		isSplit := node.Outcome == core.OutcomeSplit
		if isSplit != (node.PValue <= node.Threshold) || isSplit != (node.AdjustedPValue <= r.Alpha) ||
			isSplit != (node.Cluster < 0) {
			t.Errorf("inconsistent node %+v", node)
		}
	}
	return r
}

func TestTreeRecoversARareCluster(t *testing.T) {
	x, truth := blobs(seeded(1), 8, 14, 70, 50, 30, 4)
	progress := new(core.Progress)
	r := tree(t, x, func(o *core.TreeOptions) { o.Progress = progress })
	if !slices.Equal(r.Labels, truth) || r.NClusters != 4 || len(r.Nodes) != 7 {
		t.Errorf("%d clusters: %v", r.NClusters, r.Labels)
	}
	draws := 0
	for _, node := range r.Nodes {
		draws += node.NSim
	}
	if done, total := progress.Draws(); done != total || int(done) != draws {
		t.Errorf("progress is %d of %d after %d draws", done, total, draws)
	}
	elsewhere := tree(t, x, func(o *core.TreeOptions) { o.Remote, o.NThreads = remote(runBackwards), 1 })
	// NaN is not equal to itself, so the nodes are compared as text.
	sameRules := reflect.DeepEqual(elsewhere.Classifier, r.Classifier)
	elsewhere.Classifier = r.Classifier
	if !sameRules || fmt.Sprint(elsewhere) != fmt.Sprint(r) {
		t.Error("remote draws changed the tree")
	}
}

func TestTreeDoesNotTearAClusterThatLiesBetweenTwoOthers(t *testing.T) {
	for seed := range uint64(10) {
		x, truth := blobs(seeded(seed), 8, 10, 51, 50, 4)
		labels := tree(t, x, func(o *core.TreeOptions) { o.G = []float64{0} }).Labels
		if len(slices.Compact(slices.Clone(labels[101:]))) > 1 {
			t.Errorf("seed %d: %v became %v", seed, truth[101:], labels[101:])
		}
	}
}

func TestTreeMergesAnUnsupportedCut(t *testing.T) {
	x, truth := blobs(seeded(2), 8, 14, 70, 50, 4)
	given := slices.Clone(truth)
	for i := range 70 {
		if row(x, i)[5] > 0 {
			given[i] = -7
		}
	}
	r := tree(t, x, func(o *core.TreeOptions) { o.Labels = given })
	if !slices.Equal(r.Labels, truth) || !slices.Equal(r.GivenLabels, []int32{-7, 0, 1, 2}) ||
		!slices.Equal(r.GivenClusters, []int32{0, 0, 1, 2}) {
		t.Errorf("%v became %v", r.GivenLabels, r.GivenClusters)
	}
}

// chain joins the rows from first to end one at a time, and returns the top node.
func chain(merges *[][2]int, n, first, end int) int {
	top := first
	for i := first + 1; i < end; i++ {
		*merges = append(*merges, [2]int{top, i})
		top = n + len(*merges) - 1
	}
	return top
}

func TestTreeTestsTheVeryTreeGiven(t *testing.T) {
	x, truth := blobs(seeded(3), 4, 12, 30, 20)
	var good, bad [][2]int
	top := [2]int{chain(&good, 50, 0, 30), chain(&good, 50, 30, 50)}
	r := tree(t, x, func(o *core.TreeOptions) { o.Merges = append(good, top) })
	want := sigclust(t, x, truth, func(o *core.Options) { o.NSim, o.Refine = 200, true })
	if !slices.Equal(r.Labels, truth) || r.Nodes[0].ZScore != want.ZScore || r.Nodes[1].ChildSizes != [2]int{29, 1} {
		t.Errorf("%+v", r.Nodes)
	}
	chain(&bad, 50, 0, 50)
	r = tree(t, x, func(o *core.TreeOptions) { o.Merges = bad })
	if !r.Collapsed || r.NClusters != 1 || !hasWarning(r.Warnings, core.WarnUnusedStructure) {
		t.Errorf("%+v with %v", r.Nodes, r.Warnings)
	}
}

func TestTreeRaisesAndStopsItsDraws(t *testing.T) {
	skipIfShort(t)
	x, truth := blobs(seeded(4), 3, 60, 600, 6, 5)
	r := tree(t, x, func(o *core.TreeOptions) { o.NSim, o.Labels = 1000, truth })
	small := r.Nodes[slices.IndexFunc(r.Nodes, func(n core.Node) bool { return n.Size == 11 })]
	if r.NClusters != 3 || float64(small.NSim) < 1/small.Threshold {
		t.Errorf("%+v", small)
	}

	stopped := 0
	for seed := range uint64(40) {
		x, _ := blobs(seeded(seed), 2, 2.4, 20, 20)
		root := tree(t, x, func(o *core.TreeOptions) { o.NSim, o.MinSize = 1000, 40 }).Nodes[0]
		full := sigclust(t, x, nil, func(o *core.Options) { o.NSim, o.Refine = 1000, true })
		if (root.Outcome == core.OutcomeSplit) != (full.PValue <= 0.05) {
			t.Errorf("stopping after %d draws changed a decision: p = %v", root.NSim, full.PValue)
		}
		if root.NSim < 1000 {
			stopped++
		}
	}
	if stopped == 0 || stopped == 40 {
		t.Errorf("%d of 40 stopped early", stopped)
	}
}

func TestEquallySpacedGivenClustersDoNotCollapse(t *testing.T) {
	skipIfShort(t)
	x, truth := blobs(seeded(7), 20, 9, slices.Repeat([]int{20}, 8)...)
	r := tree(t, x, func(o *core.TreeOptions) { o.Labels = truth })
	if r.NClusters != 8 || r.Nodes[0].Null != core.NullRotation {
		t.Errorf("%d clusters from %+v", r.NClusters, r.Nodes[0])
	}
	root := tree(t, x, func(o *core.TreeOptions) { o.Labels, o.Null = truth, core.NullSample }).Nodes[0]
	if root.Null != core.NullSample {
		t.Errorf("the chosen null was overridden: %+v", root)
	}
}

func TestGivenClustersInALineAreRegroupedWhereWardsSplitIsWeak(t *testing.T) {
	x, truth := blobs(seeded(8), 4, 0, 20, 20, 20, 20)
	for i, k := range truth {
		row(x, i)[0] += []float64{0, 21, 40, 60}[k] // Ward joins the middle two first
	}
	r := tree(t, x, func(o *core.TreeOptions) { o.Labels = truth })
	if !slices.Equal(r.GivenClusters, []int32{0, 1, 2, 3}) || r.Nodes[0].ChildSizes != [2]int{40, 40} {
		t.Errorf("%v from %+v", r.GivenClusters, r.Nodes[0])
	}
	inTurn := slices.Repeat([]int32{0, 1, 2, 3}, 20)
	if r := tree(t, x, func(o *core.TreeOptions) { o.Labels = inTurn }); r.NClusters != 1 {
		t.Errorf("labels that ignore the data kept %d clusters", r.NClusters)
	}
	options := core.DefaultTreeOptions()
	options.Labels = truth
	_, err := core.Tree(t.Context(), mapped(x, func(float64) float64 { return 1 }), options)
	wantError(t, err, core.ErrorValue, "no variance")
}

func TestTreeSaysWhyItStopped(t *testing.T) {
	piles := core.RowMajor(slices.Concat(make([]float64, 20), slices.Repeat([]float64{1}, 5)), 25, 1)
	nodes := tree(t, piles, nil).Nodes
	if nodes[1].Outcome != core.OutcomeIdenticalRows || nodes[2].Outcome != core.OutcomeTooSmall ||
		!math.IsNaN(nodes[2].PValue) {
		t.Errorf("%+v", nodes)
	}
	x := gaussian(seeded(5), 60, 3, flat)
	r := tree(t, x, func(o *core.TreeOptions) { o.Labels = slices.Repeat([]int32{0, 1, 2}, 20) })
	if !hasWarning(r.Warnings, core.WarnCollapsed) {
		t.Errorf("warnings %v", r.Warnings)
	}
	r = tree(t, x, func(o *core.TreeOptions) { o.Labels = make([]int32, 60) })
	if r.Collapsed || r.Nodes[0].Outcome != core.OutcomeGivenCluster || len(r.Scores) != 120 {
		t.Errorf("%+v", r.Nodes)
	}
}

func TestTreeRefusesBadInput(t *testing.T) {
	for text, edit := range map[string]func(*core.TreeOptions){
		"has 1 merges":            func(o *core.TreeOptions) { o.Merges = [][2]int{{0, 1}} },
		"merge 0 uses a cluster":  func(o *core.TreeOptions) { o.Merges = [][2]int{{0, 4}, {1, 2}, {3, 5}} },
		"that was already merged": func(o *core.TreeOptions) { o.Merges = [][2]int{{0, 1}, {1, 2}, {4, 5}} },
		"not both": func(o *core.TreeOptions) {
			o.Merges = [][2]int{{0, 1}, {2, 3}, {4, 5}}
			o.Labels = []int32{0, 0, 1, 1}
		},
		"length 3": func(o *core.TreeOptions) { o.Labels = []int32{0, 1, 2} },
		"alpha":    func(o *core.TreeOptions) { o.Alpha = 1 },
		"min_size": func(o *core.TreeOptions) { o.MinSize = 2 },
	} {
		options := core.DefaultTreeOptions()
		edit(&options)
		_, err := core.Tree(t.Context(), gaussian(seeded(6), 4, 2, flat), options)
		wantError(t, err, core.ErrorValue, text)
	}
}
