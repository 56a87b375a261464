package valley

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

func TestASharedAnalysisGivesTheSameEvidence(t *testing.T) {
	for _, c := range []struct {
		d     int
		floor float64
	}{{5, -99}, {5, 0}, {700, -99}, {700, 0}} {
		x, truth := matrixtest.Clusters(2, c.d, []int{70, 20}, matrixtest.Apart(30))
		x = matrixtest.Fill(90, c.d, func(i, j int) float64 { return max(x.At(i, j), c.floor) })

		matrixtest.Do(t, func(team *work.Team) {
			one := design.OneBatch(90)
			want := NewSpace(team, rows.Exact(x, one), 0).Test(team, truth, false)
			data, sorted := matrix.Centre(team, x), order.Of(team, x)
			before, isTied := slices.Clone(data.Data), NeedsPreparing(team, data, sorted)
			if isTied != (c.floor == 0) {
				t.Errorf("%+v: ties were misjudged", c)
			}
			known := linalg.Decompose(team, &data.Dense, true)
			got := SpaceOfAnalysis(team, one.Residuals(team, data), known, sorted).Test(team, truth, false)
			if !slices.Equal(data.Data, before) {
				t.Errorf("%+v: the data was changed", c)
			}
			if want.LogP > math.Log(0.05) || !isTied && math.Abs(got.LogP-want.LogP) > 1e-6 {
				t.Errorf("%+v: log p is %v, want %v", c, got.LogP, want.LogP)
			}
		})
	}
}

func frameOf(team *work.Team, x matrixtest.Data, batches design.Batches) *Frame {
	return NewFrame(team, batches.Residuals(team, matrix.Centre(team, x)), nil)
}

func TestHeldOutScoresAreThoseOfAFitWithoutTheRow(t *testing.T) {
	const n, components = 40, 3
	x, sides := matrixtest.Clusters(1, 9, []int{28, 12}, matrixtest.Apart(5))
	batches := design.NewBatches(slices.Repeat([]int32{0, 1, 1, 1}, n/4))
	matrixtest.Do(t, func(team *work.Team) {
		f := frameOf(team, x, batches)
		s, scores := f.Fit(team, sides), f.NewScores(team)
		f.HeldOut(team, scores, s, components)
		regressors := func(i, j int) float64 {
			return append(slices.Clone(f.Row(i)[:components]), 1, float64(batches.Of[i]))[j]
		}
		for i := range n {
			other := func(k int) int { return (i + 1 + k) % n }
			var fit mat.VecDense
			y := matrixtest.Fill(n-1, 1, func(k, _ int) float64 { return float64(sides[other(k)]) })
			z := matrixtest.Fill(n-1, components+2, func(k, j int) float64 { return regressors(other(k), j) })
			if err := fit.SolveVec(z, y.ColView(0)); err != nil {
				t.Error(err)
			}
			want := (s.Explained(components) - 1) * f.share(s, batches.Of[i])
			for j := range components + 2 {
				want += fit.AtVec(j) * regressors(i, j)
			}
			if math.Abs(scores[i]-want) > 1e-10 {
				t.Errorf("row %d scores %v, want %v", i, scores[i], want)
			}
		}
	})
}

func TestTheBoundHoldsForEverySplitOfAGaussianAtOnce(t *testing.T) {
	const n, runs, level = 10, 300, 0.2
	beaten := 0
	for seed := range runs {
		x, _ := matrixtest.Clusters(seed, 2, []int{n}, matrixtest.Apart(0))
		matrixtest.Do(t, func(team *work.Team) {
			f, least := frameOf(team, x, design.OneBatch(n)), 0.0
			for set := 1; set < 1<<(n-1); set++ {
				sides := make([]int32, n)
				for i := range sides {
					sides[i] = int32(set >> i & 1)
				}
				least = min(least, f.Fit(team, sides).Bound)
			}
			beaten += kernel.OneIf(least < math.Log(level))
		})
	}
	if beaten == 0 || beaten > level*runs {
		t.Errorf("some split's bound was below %v in %d of %d runs", level, beaten, runs)
	}
}

func TestWildRowsAreThoseThatTheRuleNames(t *testing.T) {
	wildRows := 0
	for seed := range 30 {
		random, d := matrixtest.Random(seed), 1+seed%4
		x := matrixtest.Fill(120, d, func(_, _ int) float64 { return random.NormFloat64() / random.NormFloat64() })
		matrixtest.Do(t, func(team *work.Team) {
			data := design.OneBatch(120).Residuals(team, matrix.Centre(team, x))
			got, radii := findWild(team, rows.CloudOf(team, data)), make([]float64, 120)
			for i := range radii {
				radii[i] = floats.Norm(data.Row(i), 2)
			}
			sorted := slices.Sorted(slices.Values(radii))
			rho := 3 * math.Hypot(sorted[59], sorted[60]) / math.Sqrt2
			for i, radius := range radii {
				want := radius > rho
				for j := range radii {
					want = want && (i == j || floats.Distance(data.Row(i), data.Row(j), 2) > max(rho, radius/2))
				}
				wildRows += kernel.OneIf(want)
				if isWild := got != nil && int(got.nearest[i]) != i; isWild != want {
					t.Errorf("seed %d: row %d is wild: %v, want %v", seed, i, isWild, want)
				}
			}
		})
	}
	if wildRows < 30 {
		t.Errorf("only %d rows were wild", wildRows)
	}
}
