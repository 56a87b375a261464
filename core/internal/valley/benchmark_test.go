package valley

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/valley/valleytest"
	"gowci/core/internal/work"
)

// BenchmarkVerdict is what a Weighted SigClust search spends on its verdict: a space, and a
// test of the split at each of three g. python/benchmarks/bench_valley.py reads it.
func BenchmarkVerdict(b *testing.B) {
	for _, shape := range [][2]int{{551, 12478}, {128, 12625}, {10000, 50}, {100000, 50}, {62, 2}} {
		n, d, random := shape[0], shape[1], valleytest.Random(0)
		b.Run(fmt.Sprintf("%dx%d", n, d), func(b *testing.B) {
			x := valleytest.Fill(n, d, func(_, j int) float64 {
				return random.NormFloat64() * math.Sqrt(1+2000/float64(j+1))
			})
			valleytest.Run(b, runtime.GOMAXPROCS(0), func(team *work.Team) bool {
				data := reduce.Centre(team, x)
				known := spectrum.Analyse(team, &data.Dense, 1)
				var splits [3][]int32
				for g := range splits {
					var above []int32
					for i, score := range known.Scores[0][:n] {
						if score > 0.5*float64(g)*math.Sqrt(known.Eigenvalues[0]) {
							above = append(above, int32(i))
						}
					}
					splits[g] = labeling.OfMembers(above, n)
				}
				for b.Loop() {
					team.Scope(func(team *work.Team) {
						sorted := order.Of(team, x, nil)
						if NeedsPreparing(team, data, sorted) {
							b.Fatal("the data was meant to have no ties")
						}
						space := SpaceOfAnalysis(team, data, known, sorted)
						if space == nil {
							space = NewSpace(team, x, Settings{})
						}
						for _, labels := range splits {
							space.Test(team, labels)
						}
					})
				}
				return true
			})
		})
	}
}
