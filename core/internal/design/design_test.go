package design

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/kernel"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// The hat matrix of the batches' indicators gives the residuals, the leverages and the degrees of freedom.
func TestBatchesAreALeastSquaresFit(t *testing.T) {
	random := matrixtest.Random(0)
	picked := []int32{9, 0, 3, 4, 7, 1, 10}
	nuisance := NewBatches([]int32{5, 0, 2, 5, 0, 2, 2, 0, 2, 5, 0}).Pick(picked)
	if b := nuisance.Batches(); !slices.Equal(b.Of, []int32{1, 1, 1, 0, 0, 0, 0}) {
		t.Fatalf("the picked batches are %v", b)
	}
	x := matrixtest.Fill(7, 3, func(_, _ int) float64 { return random.NormFloat64() })
	q := matrixtest.Fill(7, 2, func(i, j int) float64 { return float64(kernel.OneIf(i < 3) ^ j) })
	var inverse, hat, fitted mat.Dense
	if err := inverse.Solve(q, mat.NewDiagDense(7, slices.Repeat([]float64{1}, 7))); err != nil {
		t.Fatal(err)
	}
	hat.Mul(q, &inverse)
	fitted.Mul(&hat, x)
	leverages := make([]float64, 7)
	nuisance.Leverages(leverages)
	matrixtest.Do(t, func(team *work.Team) {
		r := nuisance.Residuals(team, matrix.Centre(team, x))
		for i := range 7 {
			got, want := r.Unscale(r.Row(i)[2]), x.At(i, 2)-fitted.At(i, 2)
			if math.Abs(got-want) > 1e-12 || math.Abs(leverages[i]-hat.At(i, i)) > 1e-12 {
				t.Errorf("row %d has the residual %v for %v, and the leverage %v", i, got, want, leverages[i])
			}
		}
	})
	if want := 7 - int(math.Round(mat.Trace(&hat))); nuisance.Freedom() != want {
		t.Errorf("%d degrees of freedom, want %d", nuisance.Freedom(), want)
	}
}

func TestALayoutLeadsFromRowsToSamplesAndBack(t *testing.T) {
	x := matrixtest.Fill(9, 1, func(i, _ int) float64 { return float64(i) })
	given := terms.Design{Ignore: []int32{7}, Replicate: []int32{4, 4, 0, 2, 2, 2, 1, 1, 0}}
	l, err := Apply(x, given, []terms.Labeling{{Labels: []int32{1, 1, 7, 0, 0, 0, 1, 1, 7}}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	means := make([]float64, 3)
	l.Average(l.RowsInUse(x)).ReadTile(means, 1, 0, 0, 3, 1)
	if !slices.Equal(means, []float64{0.5, 3.5, 6.5}) || !slices.Equal(l.Labels[0], []int32{1, 0, 1}) {
		t.Errorf("the samples are %v, with the labels %v", means, l.Labels[0])
	}
	if all := l.AllLabels([]int32{5, 6, 8}); !slices.Equal(all, []int32{5, 5, -1, 6, 6, 6, 8, 8, -1}) {
		t.Errorf("the rows get %v", all)
	}
}
