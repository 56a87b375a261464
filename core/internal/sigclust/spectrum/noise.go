// Package spectrum estimates the noise in the data, and from that the eigenvalues of the null.
package spectrum

import (
	"math"

	"gowci/core/internal/design"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// normalMAD is the upper quartile of the standard normal law.
const normalMAD = 0.6744897501960817

// MADDeviation is the standard deviation that the MAD of all entries implies.
func MADDeviation(team *work.Team, source matrix.Source) float64 {
	return medianAbsoluteDeviation(team, source) / normalMAD
}

// AutoNoise is the smaller of two estimates of the noise variance. Feature means
// and correlation each inflate one, and too large a value makes false discoveries.
func AutoNoise(team *work.Team, x *design.Residuals, eigenvalues []float64) float64 {
	deviation, degrees := MADDeviation(team, x.Centred), float64(x.Freedom())
	fromEntries := deviation * deviation * float64(x.N) / degrees

	r, longer := len(eigenvalues), float64(max(x.Freedom(), x.D))
	median := (eigenvalues[(r-1)/2] + eigenvalues[r/2]) / 2
	fromSpectrum := median * degrees / longer / marchenkoPasturMedian(float64(r)/longer)
	return min(fromEntries, fromSpectrum)
}

// marchenkoPasturMedian is for unit variance and a ratio in (0, 1].
//
// With q = √ratio and x = 1 + q² - 2q cos θ, the density of θ on [0, π] is
// 2 sin²θ / (πx), which has the closed integral below.
func marchenkoPasturMedian(ratio float64) float64 {
	q := math.Sqrt(ratio)
	angle := bisect(0, math.Pi, func(angle float64) bool {
		sin, cos := math.Sincos(angle)
		return angle+sin/q-(1-ratio)/ratio*math.Atan2(q*sin, 1-q*cos) < math.Pi/2
	})
	return 1 + ratio - 2*q*math.Cos(angle)
}

// bisect returns the point between low and high at which tooLow turns false.
func bisect(low, high float64, tooLow func(float64) bool) float64 {
	for range 64 {
		if middle := (low + high) / 2; tooLow(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
