package classify

import (
	"math"
	"reflect"
	"testing"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

var twoLeaves = Tree{Parents: []int{-1, 0, 0}, Clusters: []int{-1, 0, 1}}

func fit(t *testing.T, x matrixtest.Data, labels, batches []int32) Fitted {
	tree := twoLeaves
	tree.Labels, tree.IsWild = labels, make([]bool, len(labels))
	return matrixtest.Run(t, 1, func(team *work.Team) Fitted {
		return Fit(team, rows.Exact(x, design.NewBatches(batches)), tree)
	})
}

// The sides lie closer than either is long, so the nearest mean would misplace many rows.
func TestARuleSeesAMinorDirection(t *testing.T) {
	for _, d := range []int{4, 150} {
		draw := func(seed int) (matrixtest.Data, []int32) {
			x, labels := matrixtest.Clusters(seed, d, []int{90, 30}, func(cluster, j int) float64 {
				return float64(12 * cluster * kernel.OneIf(j == 1))
			})
			return matrixtest.Fill(120, d, func(i, j int) float64 {
				return x.At(i, j) + 40*x.At(i, 0)*float64(kernel.OneIf(j < 2))
			}), labels
		}
		x, labels := draw(0)
		fitted := fit(t, x, labels, make([]int32, 120))
		fresh, want := draw(1)
		wrong := 0
		for i, label := range want {
			wrong += int(label ^ Reach(fitted.Rules, fresh.RawRowView(i), 0))
		}
		if wrong > 2 {
			t.Errorf("%d features: %d of 120 new rows were misplaced", d, wrong)
		}
	}
}

func TestOffsetsAreNotTheBatchesMixOfClusters(t *testing.T) {
	x, groups := matrixtest.Clusters(2, 2, []int{900, 100, 100, 900}, func(group, j int) float64 {
		return []float64{float64(20 * (group % 2)), float64(3 * (group / 2))}[j]
	})
	s := fit(t, x, labeling.Pick([]int32{0, 1, 0, 1}, groups), labeling.Pick([]int32{0, 0, 1, 1}, groups)).Spread
	if along, across := s.Offsets[2]-s.Offsets[0], s.Offsets[3]-s.Offsets[1]; math.Hypot(along, across-3) > 0.3 {
		t.Errorf("the batches differ by %v and %v, want 0 and 3", along, across)
	}
}

func TestTypicalityIsUniformForNewRowsOfTheSameKind(t *testing.T) {
	x, labels := matrixtest.Clusters(3, 8, []int{600, 400}, matrixtest.Apart(12))
	fresh, _ := matrixtest.Clusters(4, 8, []int{600, 400}, matrixtest.Apart(12))
	spread, below := fit(t, x, labels, make([]int32, 1000)).Spread, 0
	for i, label := range labels {
		below += kernel.OneIf(spread.Typicality(fresh.RawRowView(i), label, 0) < 0.2)
	}
	if below < 150 || below > 250 {
		t.Errorf("%d of 1000 rows have a typicality below 0.2", below)
	}
}

func TestTheLossIsTheLeastOfAnyCut(t *testing.T) {
	for seed := range 50 {
		x, sides := matrixtest.Clusters(seed, 1, []int{40, 9}, matrixtest.Apart(-3))
		scores := x.RawMatrix().Data
		loss := func(cut float64) (sum float64) {
			for i, score := range scores {
				if (score > cut) != (sides[i] == 1) {
					sum += 1 / math.Sqrt([]float64{40, 9}[sides[i]])
				}
			}
			return sum
		}
		want := loss(math.Inf(-1))
		for _, cut := range scores {
			want = min(want, loss(cut))
		}
		if got := placeCut(scores, sides).loss; math.Abs(got-want) > 1e-12 {
			t.Errorf("seed %d: the loss is %v, want %v", seed, got, want)
		}
	}
}

func TestAStoredClassifierLoadsUnlessItIsDamaged(t *testing.T) {
	x, labels := matrixtest.Clusters(5, 3, []int{30, 20}, matrixtest.Apart(12))
	want, stored := fit(t, x, labels, make([]int32, 50)), &terms.Classifier{NFeatures: 3}
	want.Store(stored)
	if got, err := Load(stored); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, child := range []int32{0, 1, -3} { // a loop, a split that is not there, and a third cluster
		stored.Children[1] = child
		if _, err := Load(stored); err == nil {
			t.Errorf("the child %d was accepted", child)
		}
	}
}
