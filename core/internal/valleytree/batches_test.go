package valleytree

import (
	"math"
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/terms"
)

func TestOffsetsAreFittedWithTheSplit(t *testing.T) {
	for seed := range 10 {
		x, types, batches := mixture(seed, float64(2*seed), 85, 15, 15, 85)
		byBatch := halved(matrixtest.Fill(200, 1, func(i, _ int) float64 { return float64(batches[i]) }), types, 0)
		for _, labels := range [][]int32{nil, types, byBatch} {
			r := growTree(t, x, given{Batches: batches, Labels: labels})
			if !samePartition(r.Labels, types) {
				t.Errorf("seed %d, %d given: %+v", seed, len(labeling.Distinct(labels)), r.Nodes)
			}
		}
	}
}

func TestOffsetsChangeNothing(t *testing.T) {
	near, types, batches := mixture(0, 0, 40, 10, 20, 30)
	far, _, _ := mixture(0, 50, 40, 10, 20, 30)
	a, b := examine(t, near, types, batches), examine(t, far, types, batches)
	if a.LogP > -10 || math.Abs(a.LogP-b.LogP) > 1e-6 {
		t.Errorf("log p is %v without offsets and %v with them", a.LogP, b.LogP)
	}
}

func TestASplitThatIsTheBatchesIsConfounded(t *testing.T) {
	x, _, batches := mixture(1, 20, 50, 0, 50, 0)
	if e := examine(t, x, batches, batches); !e.Confounded || e.LogP != 0 {
		t.Errorf("confounded %v, log p %v", e.Confounded, e.LogP)
	}
	if e := examine(t, x, nil, batches); e.Confounded || e.LogP <= significant {
		t.Errorf("the search: confounded %v, log p %v", e.Confounded, e.LogP)
	}
}

func TestABatchOfOneTypeJoinsThatType(t *testing.T) {
	x, types, batches := mixture(3, 0.1, 60, 30, 0, 12, 25, 0, 30, 1)
	r := growTree(t, x, given{Batches: batches})
	if !slices.Equal(r.Labels, types) {
		t.Errorf("%+v", r.Nodes)
	}
}

// One outlier in each batch, on opposite sides, would let the offsets pull the bulks apart. Only the
// two rows themselves may stand out, by the tail route.
func TestFittedOffsetsMakeNoValley(t *testing.T) {
	for seed := range 50 {
		x, types, batches := mixture(seed, 0, 99, 1, 1, 99)
		if e := examine(t, x, types, batches); e.Route == terms.RouteValley {
			t.Errorf("seed %d: a valley with log p %v", seed, e.LogP)
		}
	}
}
