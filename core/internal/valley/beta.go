package valley

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// logBetaCDF returns log P(X <= x) for X from Beta(a, b), and 0 < x <= 1.
func logBetaCDF(x, a, b float64) float64 {
	const underflowsBelow = -500
	leading := a*math.Log(x) + b*math.Log1p(-x) - math.Log(a) - mathext.Lbeta(a, b)
	if leading > underflowsBelow || x >= a/(a+b) {
		return math.Log(mathext.RegIncBeta(a, b, x))
	}
	series := 1.0 // DLMF 8.17.8, whose terms fall geometrically
	for k, term := 0.0, 1.0; term > 1e-16; k++ {
		term *= x * (a + b + k) / (a + 1 + k)
		series += term
	}
	return leading + math.Log(series)
}
