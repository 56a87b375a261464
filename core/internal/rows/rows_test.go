package rows

import (
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/order"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// bothKinds reads one matrix with three batches as each kind of rows, and picks the same of each.
func bothKinds(team *work.Team) (kinds [2]Rows) {
	const n, d = 150, 600
	random := matrixtest.Random(0)
	x := matrixtest.Fill(n, d, func(i, j int) float64 { return float64(max(0, random.IntN(9)-4) + i%3*(j%2)) })
	x.SetRow(12, x.RawRowView(3))
	x.SetRow(14, x.RawRowView(3))
	batches := design.NewBatches(slices.Repeat([]int32{0, 1, 2}, n/3))
	for k, isLarge := range []bool{false, true} {
		kinds[k] = Shape{n, d, isLarge}.Read(team, x, batches, terms.MetricEuclidean, 0).Pick(labeling.Range(n)[2:100])
	}
	return kinds
}

func TestBothKindsOrderAndMeasureAlike(t *testing.T) {
	matrixtest.Do(t, func(team *work.Team) {
		var orders [2]order.Order
		var numbers [2][]float64
		for k, x := range bothKinds(team) {
			orders[k] = x.Order(team)
			radii := slices.Clone(x.Cloud(team, nil).SquaredRadii())
			floats.Scale(1/radii[0], radii)
			means := x.Means(team, x.Batches().Of, 3)
			linear, some := x.Less(x.Batches().Of, means), []int32{1, 5, 6, 40}
			weights, origin := linear.Sample(team, some).Hyperplane(team, []int32{0, 2}, []float64{1, -1})
			numbers[k] = slices.Concat(radii, means[1], linear.Dots(team, some, means[2][:600]))
			numbers[k] = append(numbers[k], origin/weights[0], weights[1]/weights[0])
		}
		if !reflect.DeepEqual(orders[0], orders[1]) || len(slices.Compact(orders[0].Repeats)) != 3 {
			t.Errorf("the orders are %v and %v", orders[0], orders[1])
		}
		if !floats.EqualApprox(numbers[0], numbers[1], 1e-4) {
			t.Errorf("the measures are %v and %v", numbers[0], numbers[1])
		}
	})
}

func TestAParcelGivesTheSameRows(t *testing.T) {
	matrixtest.Do(t, func(team *work.Team) {
		for k, x := range bothKinds(team) {
			again := x.Export(team).Import(team)
			got, want := again.Cloud(team, nil).SquaredRadii(), x.Cloud(team, nil).SquaredRadii()
			if !reflect.DeepEqual(again.Nuisance, x.Nuisance) || !floats.EqualApprox(got, want, 1e-12) {
				t.Errorf("kind %d changed on the way", k)
			}
		}
	})
}
