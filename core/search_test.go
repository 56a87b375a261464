package core_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gowci/core"
)

func TestSweepMatchesThePapersAlgorithm(t *testing.T) {
	r := seeded(1)
	for range 150 {
		x := gaussian(r, 3+r.IntN(40), 1+r.IntN(50), falling)
		g, components := r.Float64(), 1+r.IntN(4)
		found := cluster(t, x, g, components, false)
		near(t, "sweep", found.Statistic, literalSweep(x, g, components), 1e-11)
		near(t, "index of the labels", found.Statistic, literalWCI(x, found.Labels, g), 1e-12)
		near(t, "lowest point of the curves", slices.Min(found.CutStatistics), found.Statistic, 1e-11)
		if found.ClusterSizes[0] < found.ClusterSizes[1] || !slices.IsSorted(found.CutPositions[:x.Rows-1]) {
			t.Fatalf("sizes %v, positions %v", found.ClusterSizes, found.CutPositions)
		}
	}
}

func TestEigenvaluesMatchGonum(t *testing.T) {
	for _, shape := range [][2]int{{3, 1}, {5, 5}, {6, 5}, {70, 33}, {33, 70}, {130, 128}, {20, 2500}, {2500, 20}} {
		x := gaussian(seeded(2), shape[0], shape[1], falling)
		got := sigclust(t, x, nil, func(o *core.Options) { o.NSim = 2 }).Eigenvalues
		_, singular := leftSingular(x)
		for j, value := range singular {
			near(t, "eigenvalue", got[j], value*value/float64(x.Rows-1), 1e-12*got[0])
		}
	}
}

func TestIndexIsInvariant(t *testing.T) {
	r := seeded(3)
	for range 40 {
		x, labels := blobs(r, 2+r.IntN(30), 3, 2+r.IntN(20), 1+r.IntN(9))
		g := r.Float64()
		want, wantFound := literalWCI(x, labels, g), cluster(t, x, g, 3, true).Statistic

		var qr mat.QR
		var q, rotated mat.Dense
		qr.Factorize(mat.NewDense(x.Columns, x.Columns, gaussian(r, x.Columns, x.Columns, flat).Data))
		qr.QTo(&q)
		rotated.Mul(mat.NewDense(x.Rows, x.Columns, x.Data), &q)
		scale, shift := math.Exp(5*r.NormFloat64()), 100*r.NormFloat64()
		moved := mapped(core.RowMajor(rotated.RawMatrix().Data, x.Rows, x.Columns), func(v float64) float64 {
			return (v + shift) * scale
		})
		near(t, "moved index", must(core.WCI(t.Context(), moved, labels, g, 0)), want, 1e-10)
		near(t, "moved search", cluster(t, moved, g, 3, true).Statistic, wantFound, 1e-10)

		upsideDown := x
		upsideDown.Offset, upsideDown.RowStride = (x.Rows-1)*x.Columns, -x.Columns
		near(t, "reordered search", cluster(t, upsideDown, g, 3, true).Statistic, wantFound, 1e-10)
	}
}

func TestTinyIndexKeepsItsDigits(t *testing.T) {
	x, labels := blobs(seeded(4), 30, 1e9, 10, 5)
	want := literalWCI(x, labels, 0.5)
	near(t, "index", cluster(t, x, 0.5, 3, true).Statistic, want, 1e-5*want)
}

// bruteForce walks every split in Gray-code order, on inner products.
func bruteForce(x core.Strided, g float64) float64 {
	var gram mat.Dense
	c, n := centred(x), x.Rows
	gram.Mul(c, c.T())
	weights, dots, inside := make([]float64, n), make([]float64, n), make([]int32, n)
	for k := range weights {
		weights[k] = math.Pow(float64(k), -g)
	}
	total, size, norms, sumNorm, best := mat.Trace(&gram), 0, 0.0, 0.0, 1.0
	for step := uint(1); step < 1<<(n-1); step++ {
		i := bits.TrailingZeros(step)
		sign, products := float64(1-2*inside[i]), gram.RawRowView(i)
		inside[i], size = 1-inside[i], size+int(sign)
		norms, sumNorm = norms+sign*products[i], sumNorm+2*sign*dots[i]+products[i]
		for j, product := range products {
			dots[j] += sign * product
		}
		a, b := weights[size], weights[n-size]
		within := a*(norms-sumNorm/float64(size)) + b*(total-norms-sumNorm/float64(n-size))
		best = min(best, within/(a*norms+b*(total-norms)))
	}
	return best
}

func TestRefinementReachesTheOptimum(t *testing.T) {
	skipIfShort(t)
	const cases = 300
	for _, d := range []int{2, 10, 100} {
		for _, g := range threeGs {
			r, reached := seeded(uint64(d)), 0
			for range cases {
				x := gaussian(r, 14, d, flat)
				refined, optimum := cluster(t, x, g, 3, true).Statistic, bruteForce(x, g)
				if refined < optimum-1e-9 {
					t.Fatalf("%v beats brute force's %v", refined, optimum)
				}
				if refined < optimum+1e-9 {
					reached++
				}
			}
			t.Logf("d = %d, g = %v: %d of %d", d, g, reached, cases)
			if reached < cases*99/100 {
				t.Errorf("d = %d, g = %v: reached the optimum in %d of %d cases", d, g, reached, cases)
			}
		}
	}
}

func TestRefinementEndsAtALocalOptimumNoWorseThanTheSweep(t *testing.T) {
	r := seeded(5)
	for _, shape := range [][2]int{{9, 3}, {50, 4}, {40, 90}, {400, 6}, {270, 280}} {
		x, g := gaussian(r, shape[0], shape[1], falling), r.Float64()/2
		found := cluster(t, x, g, 3, true)
		if swept := cluster(t, x, g, 3, false).Statistic; found.Statistic > swept {
			t.Errorf("refined %v, swept %v", found.Statistic, swept)
		}
		for i := range found.Labels {
			found.Labels[i] ^= 1
			if moved := literalWCI(x, found.Labels, g); moved < found.Statistic-1e-10 {
				t.Errorf("%v: moving row %d lowers %v to %v", shape, i, found.Statistic, moved)
			}
			found.Labels[i] ^= 1
		}
	}
}

func TestIdenticalRowsStayTogether(t *testing.T) {
	r := seeded(6)
	for range 200 {
		base := gaussian(r, 2+r.IntN(8), 1+r.IntN(40), flat)
		x := core.RowMajor(slices.Repeat(base.Data, 3), 3*base.Rows, base.Columns)
		labels := cluster(t, x, float64(r.IntN(5))/4, 3, r.IntN(2) == 0).Labels
		if !slices.Equal(labels, slices.Repeat(labels[:base.Rows], 3)) {
			t.Fatalf("labels %v separate copies of %d rows", labels, base.Rows)
		}
	}
}
