package valley

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// For whole a and b, the tail is the chance of a or more successes in a+b-1 trials.
func TestLogCDFIsABinomialTailEvenWhereThatUnderflows(t *testing.T) {
	for _, a := range []float64{1, 3, 40, 900, 20000} {
		for _, b := range []float64{1, 2, 25, 600} {
			for _, x := range []float64{1e-200, 1e-9, 0.02, 0.4, 0.9, 0.999} {
				trials := distuv.Binomial{N: a + b - 1, P: x}
				var terms []float64
				for k := a; k <= trials.N; k++ {
					terms = append(terms, trials.LogProb(k))
				}
				want, got := floats.LogSumExp(terms), logBetaCDF(x, a, b)
				if math.Abs(got-want) > 1e-6 {
					t.Errorf("logBetaCDF(%v, %v, %v) = %v, want %v", x, a, b, got, want)
				}
			}
		}
	}
}
