package spectrum

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

func TestMedianEqualsSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	laws := []func() float64{
		r.NormFloat64,
		func() float64 { return float64(r.IntN(2)) },
		func() float64 { return max(0, r.NormFloat64()) },
		func() float64 { return math.Round(20 * r.NormFloat64()) },
	}
	for trial := range 80 {
		err := work.Run(t.Context(), 3, func(team *work.Team) {
			x := linalg.NewDense[float64](team, 1+r.IntN(90), 1+r.IntN(700))
			var all []float64
			for i := range x.N {
				for j := range x.D {
					x.Row(i)[j] = laws[trial%len(laws)]()
				}
				all = append(all, x.Row(i)[:x.D]...)
			}
			slices.Sort(all)
			want := (all[(len(all)-1)/2] + all[len(all)/2]) / 2
			// A narrow bracket misses, and must widen.
			for _, sigmas := range []float64{bracketSigmas, 0.01} {
				if got := (entries{source: &x}).median(team, sigmas); got != want {
					t.Errorf("%d by %d: median %v, want %v", x.N, x.D, got, want)
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestMarchenkoPasturMedianHalvesTheDensity(t *testing.T) {
	for _, ratio := range []float64{1e-6, 0.01, 0.5, 0.9, 1} {
		low, high := math.Pow(1-math.Sqrt(ratio), 2), math.Pow(1+math.Sqrt(ratio), 2)
		density := func(x float64) float64 { return math.Sqrt((high-x)*(x-low)) / (2 * math.Pi * ratio * x) }
		if mass := quad.Fixed(density, marchenkoPasturMedian(ratio), high, 2000, nil, 0); math.Abs(mass-0.5) > 1e-7 {
			t.Errorf("ratio %v: mass %v above the median", ratio, mass)
		}
	}
}

func TestSoftThreshold(t *testing.T) {
	// With nothing below the floor, nothing changes.
	if m := Soft([]float64{5, 3, 2}, 3, 1); !slices.Equal(m.Spikes, []float64{5, 3, 2}) || m.FloorCount != 0 {
		t.Errorf("%+v", m)
	}
	// A shift of 2 keeps the total of 126, and the top share rises all the way there.
	if m := Soft([]float64{100, 14, 12}, 9, 1); math.Abs(m.Top()-(100-1.98)) > 1e-12 || m.FloorCount != 6 {
		t.Errorf("%+v", m)
	}
	// With one spike any shift lowers its share.
	if m := Soft([]float64{100}, 9, 1); m.Top() != 100 {
		t.Errorf("%+v", m)
	}
}
