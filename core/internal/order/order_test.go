package order

import (
	"cmp"
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
)

func TestOrderIsThatOfAPlainSort(t *testing.T) {
	for seed := range 100 {
		random := matrixtest.Random(seed)
		n, d := 1+random.IntN(200), 1+random.IntN(30)
		x := matrixtest.Fill(n, d, func(_, _ int) float64 { return float64(random.IntN(2+seed) / (1 + seed)) })
		batches := make([]int32, n)
		for i := range batches {
			batches[i] = random.Int32N(2)
		}
		compare := func(a, b int32) int {
			return cmp.Or(slices.Compare(x.RawRowView(int(a)), x.RawRowView(int(b))),
				cmp.Compare(batches[a], batches[b]))
		}
		want := slices.SortedFunc(slices.Values(labeling.Range(n)), compare)
		got := matrixtest.Run(t, 1, func(team *work.Team) Order { return Of(team, x).Within(batches) })
		for place, row := range got.Rows {
			if compare(row, want[place]) != 0 || got.Repeats[place] != (place > 0 && compare(row, want[place-1]) == 0) {
				t.Fatalf("seed %d: place %d has row %d, want %d", seed, place, row, want[place])
			}
		}
	}
}
