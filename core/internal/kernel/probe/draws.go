package main

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gowci/core"
)

// outcome is what a seed decides.
type outcome struct {
	PValues    []float64 `json:"p_values"`
	Statistics []float64 `json:"null_statistics"`
	Sizes      []int32   `json:"null_sizes"`
}

// seededTests covers each way of drawing: tall and wide data, every null, and refinement.
func seededTests() map[string]outcome {
	outcomes := map[string]outcome{}
	for _, shape := range [][2]int{{150, 6}, {60, 40}, {30, 200}} {
		n, d := shape[0], shape[1]
		data := uniform[float64](rand.New(rand.NewPCG(3, 4)), n*d)
		for i := range data {
			if i%d < 2 {
				data[i] *= 4
			}
		}
		for null, name := range core.NullAuto.Choices() {
			options := core.DefaultOptions()
			options.Null, options.NSim, options.Seed, options.Refine = core.Null(null), 20, 7, null%2 == 0
			result, err := core.SigClust(context.Background(), core.RowMajor(data, n, d), nil, options)
			check(err)
			outcomes[fmt.Sprintf("%d by %d, %s", n, d, name)] = outcome{
				append(result.PValues, result.PValue), result.NullStatistics, result.NullSizes,
			}
		}
	}
	return outcomes
}
