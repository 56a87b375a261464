package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gowci/core"
)

// assertSameLaw holds the library's draws against full matrices from literal,
// searched in double precision, by the Kolmogorov-Smirnov test at about 1e-4.
func assertSameLaw(t *testing.T, r *core.Result, count int, batch []int32, literal func() core.Strided) {
	t.Helper()
	skipIfShort(t)
	references := make([][]float64, len(r.Gs))
	for range count {
		x := literal()
		for i, g := range r.Gs {
			options := core.ClusterOptions{G: g, NComponents: 3, Refine: r.Refine, Design: core.Design{Batch: batch}}
			references[i] = append(references[i], must(core.Cluster(t.Context(), x, options)).Statistic)
		}
	}
	for i, want := range references {
		got := nullColumn(r, i)
		slices.Sort(got)
		slices.Sort(want)
		limit := 2.2 * math.Sqrt(1/float64(len(got))+1/float64(len(want)))
		near(t, fmt.Sprint("KS distance at g = ", r.Gs[i]), stat.KolmogorovSmirnov(got, nil, want, nil), 0, limit)
	}
}

type shape struct {
	name     string
	n, d     int
	variance func(int) float64
	refine   bool
}

func (s shape) test(t *testing.T, null core.Null, r *rand.Rand) (core.Strided, *core.Result) {
	x := gaussian(r, s.n, s.d, s.variance)
	return x, sigclust(t, x, nil, func(o *core.Options) {
		o.G, o.NSim, o.Null, o.Refine = []float64{0, 0.5}, 5000, null, s.refine
		o.Noise, o.NoiseVariance = core.NoiseGiven, 1
		if s.name == "flat" {
			o.NoiseVariance = 100
		}
	})
}

func TestReducedDrawsFollowLiteralDraws(t *testing.T) {
	for _, s := range []shape{
		{"wide", 20, 200, spiked, false}, {"wide refined", 20, 100, spiked, true}, {"flat", 17, 90, flat, false},
		{"d just above n", 20, 21, spiked, false}, {"floor just fills the triangle", 12, 17, spiked, false},
		{"flat", 16, 16, flat, false}, {"one feature", 30, 1, falling, false}, {"tiny n", 3, 40, spiked, false},
		{"tiny n and d", 4, 2, falling, false}, {"tall", 60, 16, falling, false},
		{"tall refined", 50, 3, falling, true},
	} {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			r := seeded(7)
			_, result := s.test(t, core.NullSoft, r)
			assertSameLaw(t, result, 1000, nil, func() core.Strided {
				return gaussian(r, s.n, s.d, func(j int) float64 { return result.NullEigenvalues[j] })
			})
		})
	}
}

func TestRotationFollowsLiteralRotations(t *testing.T) {
	for _, s := range []shape{
		{"wide", 12, 40, spiked, false}, {"tall", 40, 3, falling, false}, {"tiny n", 3, 2, falling, false},
		{"refined", 17, 30, spiked, true},
		{"rank 2", 25, 6, func(j int) float64 { return float64(max(0, 2-j)) }, false},
	} {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			r := seeded(8)
			x, result := s.test(t, core.NullRotation, r)
			_, singular := leftSingular(x)
			rank := min(s.n-1, s.d)
			assertSameLaw(t, result, 1000, nil, func() core.Strided {
				var qr mat.QR
				var q mat.Dense
				qr.Factorize(centred(gaussian(r, s.n, rank, flat)))
				qr.QTo(&q)
				var draw mat.Dense
				draw.Mul(q.Slice(0, s.n, 0, rank), mat.NewDiagDense(rank, singular[:rank]))
				return core.RowMajor(draw.RawMatrix().Data, s.n, rank)
			})
		})
	}
}

func TestHardAndSampleEigenvalues(t *testing.T) {
	x := gaussian(seeded(9), 15, 60, spiked)
	sample := sigclust(t, x, nil, func(o *core.Options) { o.Null = core.NullSample })
	hard := sigclust(t, x, nil, func(o *core.Options) {
		o.Null = core.NullHard
		o.Noise = core.NoiseGiven
		o.NoiseVariance = 3
	})
	for j, value := range sample.Eigenvalues {
		near(t, "sample", sample.NullEigenvalues[j], value, 0)
		near(t, "hard", hard.NullEigenvalues[j], max(value, 3), 0)
	}
}

func TestSummaryFollowsItsDefinition(t *testing.T) {
	x, labels := blobs(seeded(10), 6, 2.5, 30, 6)
	r := sigclust(t, x, labels, func(o *core.Options) { o.NSim = 500 })
	lowest := slices.Repeat([]float64{math.Inf(1)}, 501)
	for i, g := range r.Gs {
		tested := max(literalWCI(x, labels, g), literalSweep(x, g, 3))
		column := nullColumn(r, i)
		mean, sd := stat.MeanStdDev(column, nil)
		near(t, "z", r.ZScores[i], (tested-mean)/sd, 1e-9)
		pool := append(column, tested)
		near(t, "p", r.PValues[i], shareAtOrBelowLast(pool), 1e-15)
		mean, sd = stat.MeanStdDev(pool, nil)
		for k, value := range pool {
			lowest[k] = min(lowest[k], (value-mean)/sd)
		}
	}
	near(t, "headline p", r.PValue, shareAtOrBelowLast(lowest), 1e-15)
	near(t, "headline z", r.ZScore, slices.Min(r.ZScores), 0)
}

func shareAtOrBelowLast(values []float64) float64 {
	count := 0
	for _, value := range values {
		if value <= values[len(values)-1] {
			count++
		}
	}
	return float64(count) / float64(len(values))
}
