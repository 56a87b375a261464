// Package spectrum finds the data's principal components and noise level, and
// from them the eigenvalues of the null.
package spectrum

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// Components is a principal component analysis.
type Components struct {
	// Eigenvalues are the sample covariance's min(n-1, d) largest, descending.
	// The first Rank are positive and the rest exactly 0.
	Eigenvalues []float64
	Rank        int
	// Scores has one padded vector for each leading component. Identical rows
	// have identical scores.
	Scores [][]float64
	// Gram is the rows' inner products if n <= d, and otherwise nil.
	Gram *linalg.Dense[float64]
	// Solved is the decomposition itself, which can give more eigenvectors.
	Solved *linalg.Symmetric
}

// Analyse decomposes the smaller of XX' and X'X for centred x, and scores up to
// count components.
func Analyse(team *work.Team, x *linalg.Dense[float64], count int) *Components {
	c := new(Components)
	products := smallerProducts(team, x)
	if x.N <= x.D { // the solver overwrites its matrix
		gram := products
		c.Gram, products = &gram, linalg.NewDense[float64](team, x.N, x.N)
		team.Each(x.N, func(_, i int) { copy(products.Row(i), gram.Row(i)) })
	}

	solver := linalg.NewSymmetric(products)
	values := solver.Eigenvalues(team)
	c.Solved = solver
	roundingLevel := values[0] * 0x1p-52 * float64(max(64, solver.Matrix.N))
	c.Eigenvalues = make([]float64, min(x.N-1, x.D))
	for c.Rank < len(c.Eigenvalues) && values[c.Rank] > roundingLevel {
		c.Eigenvalues[c.Rank] = values[c.Rank] / float64(x.N-1)
		c.Rank++
	}

	vectors := linalg.Vectors[float64](team, min(count, c.Rank), solver.Matrix.N)
	solver.Eigenvectors(team, vectors)
	c.Scores = linalg.Vectors[float64](team, len(vectors), x.N)
	team.Each(len(vectors), func(_, j int) {
		rows := x
		if c.Gram != nil {
			rows = c.Gram
			linalg.Scale(vectors[j], 1/math.Sqrt(values[j]))
		}
		for first := 0; first < rows.Rows; first += rows.BandRows() {
			team.Poll()
			kernel.RowDots(c.Scores[j][first:], rows.Band(first, rows.BandRows()), vectors[j])
		}
		orient(c.Scores[j])
	})
	return c
}

// orient settles a component's arbitrary sign: its longer tail is positive.
func orient(scores []float64) {
	extreme := 0.0
	for _, x := range scores {
		if math.Abs(x) > math.Abs(extreme) {
			extreme = x
		}
	}
	linalg.Scale(scores, math.Copysign(1, extreme))
}

// Rescale gives the eigenvalues the degrees of freedom that fitting several means leaves to n rows.
func (c *Components) Rescale(n, degrees int) {
	c.Eigenvalues = c.Eigenvalues[:min(degrees, len(c.Eigenvalues))]
	c.Rank = min(c.Rank, degrees)
	linalg.Scale(c.Eigenvalues, float64(n-1)/float64(degrees))
}

// ForPlots returns the rows of PC1 and PC2 in the caller's units.
func (c *Components) ForPlots(data *reduce.Centred) []float64 {
	out := make([]float64, 2*data.N)
	for component, scores := range c.Scores[:min(2, len(c.Scores))] {
		for i, score := range scores[:data.N] {
			out[2*i+component] = data.Unscale(score)
		}
	}
	return out
}
