package valleytree

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

func TestTreeRecoversLayouts(t *testing.T) {
	grid := func(cluster, j int) float64 {
		return []float64{float64(cluster / 3), float64(cluster % 3), 0}[min(j, 2)] * 10
	}
	line := func(cluster, j int) float64 { return float64(10 * cluster * max(0, 1-j)) }
	for name, c := range map[string]struct {
		sizes  []int
		centre func(cluster, j int) float64
	}{
		"grid":    {slices.Repeat([]int{40}, 9), grid},
		"line":    {slices.Repeat([]int{25}, 6), line},
		"unequal": {[]int{3000, 500, 100, 20, 5}, matrixtest.Apart(15)},
	} {
		x, truth := matrixtest.Clusters(0, 8, c.sizes, c.centre)
		for _, labels := range [][]int32{nil, halved(x, truth, 7)} {
			settled := 0
			r := growTree(t, x, given{Labels: labels, Progress: func(rows int) { settled += rows }})
			if !samePartition(r.Labels, truth) || settled != len(truth) {
				t.Errorf("%s, given %v: %d rows settled, %+v", name, labels != nil, settled, r.Nodes)
			}
			spent := 0.0
			for _, node := range r.Nodes {
				if f := node.Findings; f.Tested && (node.Outcome == tree.Split) != (f.LogP <= math.Log(f.Threshold)) {
					t.Errorf("%s: %+v", name, node)
				}
				if node.Outcome != tree.Split {
					spent += node.Findings.Threshold
				}
			}
			if spent > 0.05+1e-12 {
				t.Errorf("%s: the leaves' thresholds sum to %v", name, spent)
			}
		}
	}
}

func TestTreeIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	x, _ := matrixtest.Clusters(1, 30, []int{2500, 300, 30}, matrixtest.Apart(10))
	x = matrixtest.Fill(2830, 30, func(i, j int) float64 { return math.Round(2 * x.At(i, j)) })
	got := matrixtest.Run(t, 4, func(team *work.Team) *Result { return given{}.grow(team, x) })
	if want := growTree(t, x, given{}); want.NClusters != 3 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got.Nodes, want.Nodes)
	}
}

func TestMisassignedRowsDoNotHideAValley(t *testing.T) {
	x, labels := matrixtest.Clusters(2, 6, []int{60, 60}, matrixtest.Apart(8))
	for i := 0; i < 120; i += 6 {
		labels[i] ^= 1
	}
	for _, merges := range [][][2]int{nil, {{0, 1}}} {
		if r := growTree(t, x, given{Labels: labels, Merges: merges}); !samePartition(r.Labels, labels) {
			t.Errorf("merges %v: %+v", merges, r.Nodes)
		}
	}
}

func TestALoneRowIsAnOutlierOfItsNearestCluster(t *testing.T) {
	x, truth := matrixtest.Clusters(3, 5, []int{60, 40}, matrixtest.Apart(12))
	x.Set(99, 4, 90)
	x.Set(99, 1, 60)
	merges := matrixtest.Run(t, 1, func(team *work.Team) [][2]int {
		return hierarchy.WardOfRows(team, &matrix.Centre(team, x).Dense)
	})
	if !slices.Contains(merges[98][:], 99) {
		t.Fatal("the linkage was meant to join the outlier last")
	}
	alone := slices.Clone(truth)
	alone[99] = 2
	for name, s := range map[string]given{
		"search": {}, "linkage": {Merges: merges}, "labels": {Labels: alone},
		"labels and linkage": {Labels: alone, Merges: [][2]int{{0, 1}, {2, 3}}},
	} {
		if r := growTree(t, x, s); !slices.Equal(r.Labels, truth) || !slices.Equal(r.Outliers, []int32{99}) {
			t.Errorf("%s: outliers %v, last labels %v, nodes %+v", name, r.Outliers, r.Labels[97:], r.Nodes)
		}
	}
}

func TestAGivenLinkageIsNeverChanged(t *testing.T) {
	x, truth := matrixtest.Clusters(4, 5, []int{50, 50}, matrixtest.Apart(12))
	s := given{Labels: halved(x, truth, 4), Merges: [][2]int{{0, 2}, {1, 3}, {4, 5}}}
	if r := growTree(t, x, s); r.NClusters != 1 {
		t.Errorf("a linkage that cuts both clusters gave %d", r.NClusters)
	}
}

func TestPairsCallOnlyRealClustersDistinct(t *testing.T) {
	x, labels := matrixtest.Clusters(5, 2, []int{600, 100}, func(cluster, j int) float64 {
		return float64(14 * cluster * j)
	})
	for i := range 600 { // three slices of one Gaussian
		labels[i] = 2 + int32(max(0, min(2, math.Floor(x.At(i, 0)/1.5+1.5))))
	}
	var progress work.Progress
	got := compare(t, 1, x, labels, &progress)
	if done := progress.Done.Load(); len(got) != 10 || done != 10 || progress.Total.Load() != 10 {
		t.Fatalf("%d comparisons, %d reported", len(got), done)
	}
	for _, c := range got {
		if (c.LogP <= significant) != (c.First == 0) || c.Bridged != (c.First == 1 && c.Second == 3) {
			t.Errorf("%+v", c)
		}
	}
	rest := examine(t, x, slices.Concat(make([]int32, 600), slices.Repeat([]int32{1}, 100)), nil)
	if got[6].LogP != rest.LogP || got[6].Sizes != [2]int{100, 600} {
		t.Errorf("against the rest: %+v, want log p %v", got[6], rest.LogP)
	}
	if parallel := compare(t, 2, x, labels, nil); !slices.Equal(parallel, got) {
		t.Errorf("two threads gave %+v", parallel)
	}
}

func TestAlphaGoesHalfBySizeAndHalfEvenly(t *testing.T) {
	x, _ := matrixtest.Clusters(6, 4, []int{180, 20}, matrixtest.Apart(20))
	r := growTree(t, x, given{})
	for k, share := range []float64{1, (0.9 + 0.5) / 2, (0.1 + 0.5) / 2} {
		if got := r.Nodes[k].Findings.Threshold; math.Abs(got-0.05*share) > 1e-15 {
			t.Errorf("node %d has the threshold %v, want %v", k, got, 0.05*share)
		}
	}
}
