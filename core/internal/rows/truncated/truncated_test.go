package truncated

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
)

// signal has three strong components, and more than one panel of columns. Most of it may be zeros.
func signal(n int, floor float64) matrixtest.Data {
	random := matrixtest.Random(n)
	return matrixtest.Fill(n, 1100, func(i, j int) float64 {
		return max(0, random.NormFloat64()+float64(kernel.OneIf(j%9 == i%4)*(4+i%4))-floor)
	})
}

func centredInBatches(x matrixtest.Data, b design.Batches) *mat.Dense {
	n, d := x.Dims()
	means := mat.NewDense(len(b.Sizes), d, nil)
	for i, batch := range b.Of {
		floats.AddScaled(means.RawRowView(int(batch)), 1/float64(b.Sizes[batch]), x.RawRowView(i))
	}
	return matrixtest.Fill(n, d, func(i, j int) float64 { return x.At(i, j) - means.At(int(b.Of[i]), j) }).Dense
}

func TestScoresAreTheLeadingComponents(t *testing.T) {
	for _, floor := range []float64{-9, 2.5} {
		x := signal(200, floor)
		var svd mat.SVD
		var u mat.Dense
		svd.Factorize(centredInBatches(x, design.OneBatch(200)), mat.SVDThinU)
		svd.UTo(&u)
		matrixtest.Do(t, func(team *work.Team) {
			m := New(team, x, Settings{})
			scores, _ := m.Scores(team, design.OneBatch(200), 4, nil)
			for k, want := range svd.Values(nil)[:3] {
				along := 0.0
				for i := range 200 {
					along += m.Unscale(scores.Row(i)[k]) * u.At(i, k)
				}
				if math.Abs(math.Abs(along)/want-1) > 1e-4 {
					t.Errorf("floor %v: component %d has %v of %v", floor, k, along, want)
				}
			}
		})
	}
}

func TestRadiiAndProductsAreAboutTheBatchesMeans(t *testing.T) {
	x, batches := signal(90, 2.5), design.NewBatches(slices.Repeat([]int32{0, 1, 1}, 30))
	var want mat.SymDense
	want.SymOuterK(1, centredInBatches(x, batches))
	matrixtest.Do(t, func(team *work.Team) {
		m, chosen := New(team, matrix.ByRows(team, x), Settings{}), [][]int32{{4, 9}, nil}
		isNear := func(got float64, i, j int) bool {
			return math.Abs(m.Unscale(m.Unscale(got))-want.At(i, j)) < 1e-5*want.At(i, i)
		}
		next := func(int) (some []int32) {
			some, chosen = chosen[0], chosen[1:]
			return some
		}
		radii, right := m.SquaredRadii(team, batches), 0
		m.Products(team, batches, next, func(products kernel.Block[float64]) {
			for i, radius := range radii {
				right += kernel.OneIf(isNear(radius, i, i) && isNear(products.Row(i)[1], i, 9))
			}
		})
		if right != 90 {
			t.Errorf("%d of 90 rows are right", right)
		}
	})
}

func TestDistantRowsAreReadAfreshWithAllTheirDigits(t *testing.T) {
	near := signal(80, -9)
	x := matrixtest.Fill(80, 1100, func(i, j int) float64 { return near.At(i, j) + 1e9*float64(i/40) })
	far := labeling.Range(80)[40:]
	matrixtest.Do(t, func(team *work.Team) {
		sharp, got := New(team, x, Settings{}).Pick(far).Sharpened(team, design.OneBatch(40), nil)
		plain := New(team, near, Settings{})
		want := plain.Unscale(plain.Unscale(plain.Pick(far).SquaredRadii(team, design.OneBatch(40))[0]))
		if radius := sharp.Unscale(sharp.Unscale(got[0])); math.Abs(radius/want-1) > 1e-5 {
			t.Errorf("the squared radius is %v, want %v", radius, want)
		}
	})
}
