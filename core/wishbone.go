package core

import (
	"cmp"
	"context"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/work"
)

// WishboneOptions are the settings of [Wishbone]. Start from [DefaultWishboneOptions].
// The fields that [Options] also has mean the same.
type WishboneOptions struct {
	NRows       int       `name:"n_rows"`
	NFeatures   int       `name:"n_features"`
	G           []float64 `name:"g"` // nil for 0 to 1, in steps of 0.05
	NSim        int       `name:"n_sim"`
	NComponents int       `name:"n_components"`
	Refine      bool      `name:"refine"`
	Seed        uint64    `name:"seed"`
	NThreads    int       `name:"n_threads,optional"`
}

// DefaultWishboneOptions returns the sizes of the paper's figure.
func DefaultWishboneOptions() WishboneOptions {
	return WishboneOptions{NRows: 100, NFeatures: 4, NSim: 150, NComponents: DefaultOptions().NComponents}
}

// WishboneResult holds the best split of each draw, for each g.
type WishboneResult struct {
	NRows          int       `name:"n_rows"`
	NFeatures      int       `name:"n_features"`
	Gs             []float64 `name:"gs"`
	NullStatistics []float64 `name:"null_statistics,columns=gs"` // as in [Result]
	NullSizes      []int32   `name:"null_sizes,columns=gs"`
	Seed           uint64    `name:"seed"`
}

// Wishbone splits draws from one round Gaussian, to show which sizes of cluster each g favours.
func Wishbone(ctx context.Context, options WishboneOptions) (result *WishboneResult, err error) {
	const steps = 20
	settings := sigclust.Settings{
		G: append([]float64{}, options.G...), NSim: options.NSim, Null: NullHard,
		NComponents: options.NComponents, Refine: options.Refine, Seed: options.Seed, NThreads: options.NThreads,
	}
	for step := 0; options.G == nil && step <= steps; step++ {
		settings.G = append(settings.G, float64(step)/steps)
	}
	n, d := options.NRows, options.NFeatures
	if n < 3 || d < 1 {
		return nil, fault.Invalid("n_rows must be at least 3 and n_features at least 1, got %d and %d", n, d)
	}
	if err := cmp.Or(matrix.CheckShape(n, d), settings.Check()); err != nil {
		return nil, err
	}
	err = work.RunWithin(ctx, options.NThreads, sigclust.RoundBytes(n, d, &settings), func(team *work.Team) {
		draws := sigclust.Round(team, n, d, &settings)
		result = &WishboneResult{n, d, settings.G, draws.Statistics, draws.Sizes, options.Seed}
	})
	return result, err
}
