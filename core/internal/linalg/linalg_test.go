package linalg_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
)

func noise(seed, n, d int) matrixtest.Data {
	random := matrixtest.Random(seed)
	return matrixtest.Fill(n, d, func(_, j int) float64 { return random.NormFloat64() * (1 + 5/float64(j+1)) })
}

func asGonum(a *linalg.Dense[float64]) *mat.Dense {
	return matrixtest.Fill(a.N, a.D, func(i, j int) float64 { return a.Row(i)[j] }).Dense
}

// alike allows for a singular vector's arbitrary sign.
func alike(got, want []float64) bool {
	got = slices.Clone(got[:len(want)])
	floats.Scale(math.Copysign(1, floats.Dot(got, want)), got)
	return floats.EqualApprox(got, want, 1e-8)
}

func TestPrincipalComponentsAreThoseOfAnSVD(t *testing.T) {
	const count = 4
	for seed, shape := range [][2]int{{90, 7}, {9, 130}, {33, 33}, {2100, 26}, {26, 2100}} {
		matrixtest.Run(t, 2, func(team *work.Team) bool {
			x := &matrix.Centre(team, noise(seed, shape[0], shape[1])).Dense
			var svd mat.SVD
			var u, v mat.Dense
			svd.Factorize(asGonum(x), mat.SVDThin)
			svd.UTo(&u)
			svd.VTo(&v)
			p := linalg.Decompose(team, x, true)
			if p.Rank() != min(x.N-1, x.D) {
				t.Errorf("%v: the rank is %d", shape, p.Rank())
			}
			axes, scores := p.Axes(team, count), p.Scores(team, count)
			w := p.Whiten(team, count, [][]float64{slices.Clone(x.Row(3))}, true)
			for k, value := range svd.Values(nil)[:count] {
				left := mat.Col(nil, k, &u)
				if math.Abs(w.Lengths[k]/value-1) > 1e-10 || !alike(mat.Col(nil, k, asGonum(&w.Dense)), left) {
					t.Errorf("%v: whitened component %d differs", shape, k)
				}
				floats.Scale(value, left)
				if !alike(axes[k], mat.Col(nil, k, &v)) || !alike(scores[k], left) {
					t.Errorf("%v: axis or score %d differs", shape, k)
				}
			}
			if !floats.EqualApprox(w.Others[0], w.Row(3), 1e-10) {
				t.Errorf("%v: a row scores %v as another, but %v", shape, w.Others[0], w.Row(3))
			}
			return true
		})
	}
}

func TestARankLeavesOutRounding(t *testing.T) {
	factors := noise(0, 40, 3)
	x := matrixtest.Fill(40, 12, func(i, j int) float64 { return factors.At(i, j%3) + factors.At(i, j/4)/3 })
	matrixtest.Do(t, func(team *work.Team) {
		if rank := linalg.Decompose(team, &matrix.Centre(team, x).Dense, false).Rank(); rank != 3 {
			t.Errorf("the rank is %d", rank)
		}
	})
}

func TestRepeatedEigenvaluesHaveOrthogonalVectors(t *testing.T) {
	const n = 11
	matrixtest.Do(t, func(team *work.Team) {
		a := linalg.NewDense[float64](team, n, n) // 2I + 11', whose eigenvalues are n+2 once and then 2
		for i := range n {
			floats.AddConst(1, a.Row(i)[:n])
			a.Row(i)[i] += 2
		}
		solver, vectors := linalg.NewSymmetric(a), linalg.Vectors[float64](team, 5, n)
		want := append([]float64{n + 2}, slices.Repeat([]float64{2}, n-1)...)
		if got := solver.Eigenvalues(team); !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("the eigenvalues are %v", got)
		}
		solver.Eigenvectors(team, vectors)
		for j, u := range vectors {
			for k, v := range vectors {
				if dot := linalg.Dot(u, v); math.Abs(dot-float64(kernel.OneIf(j == k))) > 1e-10 {
					t.Errorf("vectors %d and %d have the product %v", j, k, dot)
				}
			}
		}
	})
}
