package rows

import (
	"sync"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows/truncated"
	"gowci/core/internal/work"
)

// large is rows that each test sees only through their truncated decomposition.
type large struct {
	*truncated.Matrix
	root *root
}

// root is all the rows of a large matrix, and what is measured on them once for every node.
type root struct {
	*truncated.Matrix
	batches        design.Batches
	noise, outline memo
}

// memo is computed at its first use. Unlike with [sync.Once], a first try that ends the call leaves it unset.
type memo struct {
	sync.Mutex
	values []float64
}

func (m *memo) get(compute func() []float64) []float64 {
	m.Lock()
	defer m.Unlock()
	if m.values == nil {
		m.values = compute()
	}
	return m.values
}

func (l large) pick(rows []int32) values { return large{l.Pick(rows), l.root} }

func (l large) keys() matrix.Source { return keysOf(l.Matrix) }

func keysOf(m *truncated.Matrix) matrix.Source { return matrix.RowMajor(m.Ranks(), 1) }

func (l large) Precise(team *work.Team) matrix.Source {
	return matrix.InMetric(team, l.Source(), l.Metric)
}

func (l large) Means(team *work.Team, groups []int32, count int) (means [][]float64) {
	for _, rows := range labeling.Members(groups, count) {
		means = append(means, l.Pick(rows).Mean(team))
	}
	return means
}

func (l large) Outline(team *work.Team) matrix.Source {
	const rounds = 2 // it serves only plots, and the split of last resort
	outline := l.root.outline.get(func() (outline []float64) {
		team.Scope(func(team *work.Team) {
			scores, _ := l.root.Scores(team, l.root.batches, rounds, nil)
			for i := range scores.N {
				outline = append(outline, l.Unscale(scores.Row(i)[0]), l.Unscale(scores.Row(i)[1]))
			}
		})
		return outline
	})
	return matrix.Subset{Source: matrix.RowMajor(outline, 2), Rows: l.Places()}
}

func (l large) resolves(team *work.Team, batches design.Batches, clusters []int32) bool {
	return l.HasDigitsFor(team, batches.Cross(clusters))
}

func (l large) survey(_ *work.Team, batches design.Batches) (matrix.Extent, bool) {
	return l.Extent, l.VariesWithin(batches)
}

func (l large) cloud(team *work.Team, nuisance design.Nuisance, recipe *Recipe) Cloud {
	c := &largeCloud{team: team, given: l.Matrix, nuisance: nuisance, recipe: recipe}
	c.inner, c.release = team.Open()
	if recipe != nil {
		c.noise = l.root.noise.get(func() []float64 { return recipe.largeTieNoise(team, l.root.Matrix) })
	}
	c.sharp, c.squares = l.Sharpened(c.inner, nuisance.Batches(), c.noise)
	if recipe != nil && c.sharp != l.Matrix {
		c.noise = recipe.largeTieNoise(team, c.sharp)
	}
	return c
}

type largeCloud struct {
	team, inner    *work.Team // inner holds any rows that were read afresh
	release        func()
	given, sharp   *truncated.Matrix
	nuisance       design.Nuisance
	recipe         *Recipe
	noise, squares []float64
}

func (c *largeCloud) SquaredRadii() []float64       { return c.squares }
func (c *largeCloud) Offset(rows []int32) []float64 { return c.given.Pick(rows).Mean(c.team) }

func (c *largeCloud) Products(next func(int) []int32, use func(kernel.Block[float64])) {
	c.sharp.Products(c.inner, c.nuisance.Batches(), next, use)
}

func (c *largeCloud) Coordinates() *design.Residuals {
	defer c.release()
	scores, noise := c.sharp.Scores(c.inner, c.nuisance.Batches(), c.recipe.Rounds, c.noise)
	c.recipe.addNoise(c.team, scores, noise)
	return c.nuisance.Residuals(c.team, matrix.Centre(c.team, scores))
}
