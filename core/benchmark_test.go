package core_test

import (
	"math"
	"testing"

	"gowci/core"
)

func expression(j int) float64 {
	if j < 100 {
		return 1 + 2000/math.Pow(float64(j+1), 1.1)
	}
	return 1
}

// BenchmarkSigClust is for profiling; the targets are measured from Python.
func BenchmarkSigClust(b *testing.B) {
	for _, s := range []shape{
		{name: "kidney", n: 551, d: 12478, variance: expression},
		{name: "cohort", n: 128, d: 12625, variance: expression},
		{name: "flat", n: 551, d: 12478, variance: flat}, {name: "cells", n: 10000, d: 50, variance: falling},
		{name: "atlas", n: 100000, d: 50, variance: falling}, {name: "toy", n: 62, d: 2, variance: falling},
	} {
		x := gaussian(seeded(0), s.n, s.d, s.variance)
		for _, variant := range []string{"default", "rotation", "refine"} {
			options := core.DefaultOptions()
			options.Refine = variant == "refine"
			if variant == "rotation" {
				options.Null = core.NullRotation
			}
			b.Run(s.name+"/"+variant, func(b *testing.B) {
				for b.Loop() {
					must(core.SigClust(b.Context(), x, nil, options))
				}
			})
		}
	}
}
