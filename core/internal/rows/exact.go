package rows

import (
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// Exact returns rows that are copied and decomposed whole.
func Exact(x matrix.Source, nuisance design.Nuisance) Rows { return Rows{exact{x}, nuisance} }

type exact struct{ matrix.Source }

func (e exact) Precise(*work.Team) matrix.Source { return e.Source }
func (e exact) Outline(*work.Team) matrix.Source { return e.Source }
func (e exact) keys() matrix.Source              { return e.Source }
func (e exact) pick(rows []int32) values         { return exact{matrix.Subset{Source: e.Source, Rows: rows}} }

func (e exact) Means(team *work.Team, groups []int32, count int) [][]float64 {
	return matrix.GroupMeans(team, e.Source, groups, count)
}

func (e exact) Less(groups []int32, offsets [][]float64) Linear {
	if offsets == nil {
		return e
	}
	return exact{matrix.Shifted{Source: e.Source, Groups: groups, Offsets: offsets}}
}

func (exact) resolves(*work.Team, design.Batches, []int32) bool { return true }

func (e exact) survey(team *work.Team, batches design.Batches) (matrix.Extent, bool) {
	return matrix.Survey(team, e.Source, batches.Of)
}

func (e exact) cloud(team *work.Team, nuisance design.Nuisance, recipe *Recipe) Cloud {
	data := matrix.Centre(team, e.Source)
	if recipe != nil {
		if noise := recipe.TieNoise(team, &data.Dense, labeling.Spaced(data.N, recipe.Glance)); noise != nil {
			recipe.addNoise(team, &data.Dense, noise)
			data.IsShaken = true
		}
	}
	return CloudOf(team, nuisance.Residuals(team, data))
}

// CloudOf is the cloud of a working copy that was already made.
func CloudOf(team *work.Team, data *design.Residuals) Cloud {
	return exactCloud{team, data, linalg.SquaredNorms(team, &data.Dense)}
}

type exactCloud struct {
	team    *work.Team
	data    *design.Residuals
	squares []float64
}

func (c exactCloud) SquaredRadii() []float64        { return c.squares }
func (c exactCloud) Coordinates() *design.Residuals { return c.data }

func (c exactCloud) Products(next func(int) []int32, use func(kernel.Block[float64])) {
	const pollEvery = 256
	x := c.data
	products := make([]float64, x.N)
	for chosen := next(1); len(chosen) > 0; chosen = next(1) {
		for i := range products {
			if i%pollEvery == 0 {
				c.team.Poll()
			}
			products[i] = kernel.Dot(x.Row(int(chosen[0])), x.Row(i))
		}
		use(kernel.Block[float64]{Data: products, Stride: 1, Rows: x.N, Columns: 1})
	}
}

func (c exactCloud) Offset(rows []int32) []float64 {
	if c.data.D == 0 {
		return nil
	}
	return slices.Clone(c.data.Offsets[c.data.Batches().Of[rows[0]]])
}
