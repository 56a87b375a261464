package hierarchy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// sumOfSquares is within the rows whose group is in the bit set.
func sumOfSquares(x *linalg.Dense[float64], groups []int32, set int) (total float64) {
	for j := range x.D {
		var count, sum, squares float64
		for i, group := range groups {
			value := x.Row(i)[j]
			if set>>group&1 == 1 {
				count, sum, squares = count+1, sum+value, squares+value*value
			}
		}
		total += squares - sum*sum/count
	}
	return total
}

func greedyWard(x *linalg.Dense[float64], groups []int32, active []int) (made []int) {
	for len(active) > 1 {
		best, bestRise := 0, math.Inf(1)
		for k, a := range active {
			for _, b := range active[:k] {
				rise := sumOfSquares(x, groups, a|b) - sumOfSquares(x, groups, a) - sumOfSquares(x, groups, b)
				if rise < bestRise {
					best, bestRise = a|b, rise
				}
			}
		}
		active = append(slices.DeleteFunc(active, func(set int) bool { return set&best != 0 }), best)
		made = append(made, best)
	}
	return made
}

func TestWardEqualsTheGreedyDefinition(t *testing.T) {
	const count = 9
	r := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		err := work.Run(t.Context(), 1, func(team *work.Team) {
			x, groups := linalg.NewDense[float64](team, 40, 3), make([]int32, 40)
			var sets []int
			for i := range groups {
				copy(x.Row(i), []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()})
				groups[i] = r.Int32N(count)
				if i < count {
					groups[i], sets = int32(i), append(sets, 1<<i)
				}
			}
			want := greedyWard(&x, groups, slices.Clone(sets))
			for _, pair := range Ward(team, &x, groups, count) {
				sets = append(sets, sets[pair[0]]|sets[pair[1]])
			}
			slices.Sort(want)
			if got := slices.Sorted(slices.Values(sets[count:])); !slices.Equal(got, want) {
				t.Errorf("nodes %b, want %b", got, want)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestWardOfRowsMatchesWardOfGroups(t *testing.T) {
	const n, d = 75, 11
	random := rand.New(rand.NewPCG(0, 0))
	err := work.Run(t.Context(), 1, func(team *work.Team) {
		x := linalg.NewDense[float64](team, n, d)
		for i := range n * d {
			x.Row(i / d)[i%d] = random.NormFloat64()
		}
		if got, want := WardOfRows(team, &x), Ward(team, &x, labeling.Range(n), n); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
