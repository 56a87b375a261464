package rng

import "math"

// NearlyNormal sums four uniform numbers. It gives the same
// bits in any language, so that a p-value can be checked.
func NearlyNormal(counter uint64) float64 {
	const top = 1<<16 - 1
	bits := AtCount(counter)
	sum := bits&top + bits>>16&top + bits>>32&top + bits>>48
	return (float64(sum)/top - 2) * math.Sqrt(3)
}

// AtCount is the output of SplitMix64 (Steele, Lea and Flood 2014) at the given count.
func AtCount(counter uint64) uint64 {
	z := (counter + 1) * 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
