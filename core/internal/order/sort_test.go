package order

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gowci/core/internal/work"
)

func TestSorterEqualsAStableSort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	laws := []func() float64{
		r.NormFloat64,
		func() float64 { return float64(r.IntN(3)) },
		func() float64 { return math.Exp(50 * r.NormFloat64()) },
	}
	for trial := range 150 {
		n := 1 + r.IntN(1<<(trial%14))
		keys, got := make([]float64, n), make([]int32, n)
		for i := range keys {
			keys[i], got[i] = laws[trial%len(laws)](), int32(i)
		}
		want := slices.Clone(got)
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		err := work.Run(t.Context(), 1, func(team *work.Team) { NewSorter(team, n).Sort(got, keys) })
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("trial %d of %d keys: %v", trial, n, err)
		}
	}
}
