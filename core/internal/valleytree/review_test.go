package valleytree

import (
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/tree"
)

func TestARandomLabelIsScatteredAndDisturbsNoOther(t *testing.T) {
	for _, types := range []int{2, 3, 6} {
		x, truth := matrixtest.Clusters(types, 10, slices.Repeat([]int{96}, types), matrixtest.Apart(11))
		labels, unknown := slices.Clone(truth), int32(types)
		for i := 0; i < len(labels); i += 8 {
			labels[i] = unknown
		}
		r := growTree(t, x, given{Labels: labels})
		if r.NClusters != types || len(labeling.Distinct(r.GivenClusters[:types])) != types ||
			!slices.Equal(r.Scattered, []int32{unknown}) || r.Unused != nil {
			t.Errorf("%d types: clusters %v, %+v", types, r.GivenClusters, r.Review)
		}
		for _, c := range compare(t, 1, x, labels, nil) {
			if (c.LogP <= significant) != (c.First != types && c.Second != types) {
				t.Errorf("%d types: %+v", types, c)
			}
		}
	}
}

func TestAScatteredLabelIsNotMergedWithARareCluster(t *testing.T) {
	x, labels := matrixtest.Clusters(0, 10, []int{100, 100, 100, 4}, matrixtest.Apart(12))
	for i := 0; i < 300; i += 8 {
		labels[i] = 4
	}
	if r := growTree(t, x, given{Labels: labels}); r.NClusters != 4 || r.GivenClusters[4] == r.GivenClusters[3] {
		t.Errorf("clusters %v", r.GivenClusters)
	}
}

func TestWildRowsMergeNothing(t *testing.T) {
	for _, d := range []int{10, 300} {
		x, truth := matrixtest.Clusters(d, d, []int{100, 100, 100}, matrixtest.Apart(11))
		random := matrixtest.Random(0)
		x = matrixtest.Fill(300, d, func(i, j int) float64 {
			return x.At(i, j) + []float64{60, 0}[min(1, i%20)]*random.NormFloat64()
		})
		tame := slices.DeleteFunc(labeling.Range(300), func(i int32) bool { return i%20 == 0 })
		for _, labels := range [][]int32{nil, truth} {
			r := growTree(t, x, given{Labels: labels})
			if !samePartition(labeling.Pick(r.Labels, tame), labeling.Pick(truth, tame)) || r.NClusters != 3 ||
				!slices.Equal(r.Outliers, labeling.Spaced(300, 15)) {
				t.Errorf("%d features: %d clusters, outliers %v", d, r.NClusters, r.Outliers)
			}
		}
	}
}

func TestTheOrderOfRowsChangesNothing(t *testing.T) {
	for seed := range 8 {
		sizes := []int{[]int{80, 600}[seed%2], 80, 50, 6}
		x, truth := matrixtest.Clusters(seed, 5, sizes, matrixtest.Apart(6))
		n, random := len(truth), matrixtest.Random(seed)
		if seed%4 > 1 { // ties and equal rows
			x = matrixtest.Fill(n, 5, func(i, j int) float64 { return float64(int(x.At(i, j))) })
		}
		moves, batches := labeling.Range(n), labeling.OfMembers(labeling.Spaced(n, seed/4*n/3), n)
		random.Shuffle(n, func(a, b int) { moves[a], moves[b] = moves[b], moves[a] })
		shuffled := matrixtest.Fill(n, 5, func(i, j int) float64 { return x.At(int(moves[i]), j) })
		for _, labels := range [][]int32{nil, halved(x, truth, 4)} {
			want := growTree(t, x, given{Batches: batches, Labels: labels})
			got := growTree(t, shuffled, given{
				Batches: labeling.Pick(batches, moves), Labels: labeling.Pick(labels, moves),
			})
			sameTest := func(a, b tree.Node[Findings]) bool { return a.Findings == b.Findings }
			if !samePartition(got.Labels, labeling.Pick(want.Labels, moves)) || !slices.EqualFunc(got.Nodes, want.Nodes,
				sameTest) {
				t.Errorf("seed %d: got %+v, want %+v", seed, got.Nodes, want.Nodes)
			}
		}
		want, got := examine(t, x, nil, batches), examine(t, shuffled, nil, labeling.Pick(batches, moves))
		if got.LogP != want.LogP || !samePartition(got.Labels, labeling.Pick(want.Labels, moves)) {
			t.Errorf("seed %d: log p is %v, want %v", seed, got.LogP, want.LogP)
		}
	}
}

func TestAValleyInsideAGivenClusterIsReported(t *testing.T) {
	x, truth := matrixtest.Clusters(6, 8, []int{80, 70, 40}, matrixtest.Apart(12))
	lumped := growTree(t, x, given{Labels: labeling.Pick([]int32{0, 1, 1}, truth)})
	if !slices.Equal(lumped.Unused, [][2]int{{70, 40}}) {
		t.Errorf("%+v", lumped.Review)
	}
	right := growTree(t, x, given{Labels: truth})
	if len(right.Unused)+len(right.Scattered)+len(right.Outliers)+right.ConfoundedRows > 0 {
		t.Errorf("%+v", right.Review)
	}
}

func TestGroupsOfTheirOwnBatchesAreReported(t *testing.T) {
	// Each of three patients has 40 normal cells and 60 tumour cells.
	for _, c := range []struct{ own, shared float64 }{{12, 0}, {12, 9}, {0, 9}, {0, 0}} {
		x, groups := matrixtest.Clusters(7, 8, slices.Repeat([]int{40, 60}, 3), func(group, j int) float64 {
			isTumour := float64(group % 2)
			return map[int]float64{7: 40 * isTumour, group / 2: c.own * isTumour, 3 + group/2: c.shared}[j]
		})
		r := growTree(t, x, given{Batches: labeling.Pick([]int32{0, 0, 1, 1, 2, 2}, groups)})
		tumourCells := map[bool]int{true: 180}[c.own > 0]
		if r.NClusters != 2 || r.ConfoundedRows != tumourCells {
			t.Errorf("%+v: %d clusters, %+v", c, r.NClusters, r.Review)
		}
	}
}

func TestANodeThatCannotBeTestedSaysSo(t *testing.T) {
	x, _, batches := mixture(1, 20, 50, 0, 50, 0)
	r := growTree(t, x, given{Batches: batches, Labels: batches})
	if r.Nodes[0].Outcome != tree.Confounded {
		t.Errorf("%+v", r.Nodes)
	}
	if r := growTree(t, x, given{Batches: batches}); r.ConfoundedRows != 100 {
		t.Errorf("%+v", r.Review)
	}
}
