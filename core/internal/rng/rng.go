// Package rng gives every draw its own stream of random numbers.
package rng

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"gowci/core/internal/kernel"
)

// Derive returns the seed of the index-th child of seed.
func Derive(seed, index uint64) uint64 { return Mix(Mix(seed+golden) + (index+1)*golden) }

const golden = 0x9e3779b97f4a7c15

// Mix is the finaliser of SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Stream is a source of normal and chi-squared values.
type Stream struct {
	lanes  kernel.Generators
	scalar rand.PCG
}

// Reset starts the stream that depends on seed and draw alone.
func (s *Stream) Reset(seed uint64, draw int) {
	state := Derive(seed, uint64(draw))
	next := func() uint64 {
		state += golden
		return Mix(state)
	}
	for word := range s.lanes {
		for lane := 0; lane < len(s.lanes[word]); lane += 2 {
			bits := next()
			s.lanes[word][lane], s.lanes[word][lane+1] = uint32(bits), uint32(bits>>32)
		}
	}
	s.scalar.Seed(next(), next())
}

// Normals sets dst[j] to a standard normal times scale[j]. The length of dst is a
// multiple of [kernel.NormalBatch].
func (s *Stream) Normals(dst, scale []float32) { kernel.Normals(&s.lanes, dst, scale) }

// ChiSquared returns a chi-squared value.
func (s *Stream) ChiSquared(degrees int) float64 {
	return distuv.ChiSquared{K: float64(degrees), Src: &s.scalar}.Rand()
}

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
