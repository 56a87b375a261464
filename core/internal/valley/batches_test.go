package valley

import (
	"math"
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/valley/valleytest"
)

// mixture returns two types, 12 deviations apart, in batches with the given counts of each.
func mixture(seed int, offset float64, counts ...int) (x valleytest.Data, types, batches []int32) {
	x, groups := valleytest.Clusters(seed, 10, counts, func(group, j int) float64 {
		return float64(12*(group%2)*max(0, 1-j)) + offset*float64(group/2)*math.Cos(float64(j+seed))
	})
	for _, group := range groups {
		types, batches = append(types, group%2), append(batches, group/2)
	}
	return x, types, batches
}

func TestOffsetsAreFittedWithTheSplit(t *testing.T) {
	for seed := range 10 {
		x, types, batches := mixture(seed, float64(2*seed), 85, 15, 15, 85)
		byBatch := halved(valleytest.Fill(200, 1, func(i, _ int) float64 { return float64(batches[i]) }), types, 0)
		for _, given := range [][]int32{nil, types, byBatch} {
			r := growTree(t, x, TreeSettings{Settings: Settings{Batches: batches}, Labels: given})
			if !samePartition(r.Labels, types) {
				t.Errorf("seed %d, %d given: %+v", seed, len(labeling.Distinct(given)), r.Nodes)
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

// One outlier in each batch, on opposite sides, would let the offsets pull the bulks apart.
func TestFittedOffsetsMakeNoValley(t *testing.T) {
	x, types, batches := mixture(2, 0, 99, 1, 1, 99)
	if e := examine(t, x, types, batches); e.LogP < -12 {
		t.Errorf("two rows gave log p %v", e.LogP)
	}
}

func TestABatchOfOneTypeJoinsThatType(t *testing.T) {
	x, types, batches := mixture(3, 0.1, 60, 30, 0, 12, 25, 0, 30, 1)
	r := growTree(t, x, TreeSettings{Settings: Settings{Batches: batches}})
	if !slices.Equal(r.Labels, types) {
		t.Errorf("%+v", r.Nodes)
	}
}
