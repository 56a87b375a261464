package valley

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// BenchmarkVerdict is what a Weighted SigClust search spends on its verdict: a space, and a
// test of the split at each of three g. python/benchmarks/bench_valley.py reads it.
func BenchmarkVerdict(b *testing.B) {
	for _, shape := range [][2]int{{551, 12478}, {128, 12625}, {10000, 50}, {100000, 50}, {62, 2}} {
		n, d, random := shape[0], shape[1], matrixtest.Random(0)
		b.Run(fmt.Sprintf("%dx%d", n, d), func(b *testing.B) {
			x := matrixtest.Fill(n, d, func(_, j int) float64 {
				return random.NormFloat64() * math.Sqrt(1+2000/float64(j+1))
			})
			matrixtest.Run(b, runtime.GOMAXPROCS(0), func(team *work.Team) bool {
				data := matrix.Centre(team, x)
				all := rows.Exact(x, design.OneBatch(n))
				known := linalg.Decompose(team, &data.Dense, true)
				scores := known.Scores(team, 1)[0][:n]
				var splits [3][]int32
				for g := range splits {
					var above []int32
					for i, score := range scores {
						if score > 0.5*float64(g)*math.Sqrt(known.Squares[0]/float64(n-1)) {
							above = append(above, int32(i))
						}
					}
					splits[g] = labeling.OfMembers(above, n)
				}
				for b.Loop() {
					team.Scope(func(team *work.Team) {
						sorted := all.Order(team)
						if NeedsPreparing(team, data, sorted) {
							b.Fatal("the data was meant to have no ties")
						}
						space := SpaceOfAnalysis(team, all.Nuisance.Residuals(team, data), known, sorted)
						if space == nil {
							space = NewSpace(team, all, 0)
						}
						for _, labels := range splits {
							space.Test(team, labels, false)
						}
					})
				}
				return true
			})
		})
	}
}
