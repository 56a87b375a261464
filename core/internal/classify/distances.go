package classify

import (
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// OverDistances restates rules on the coordinates z of classical scaling as rules on a row's
// squared distances. Kept lists the rows of the distances that z has, or is nil for all.
//
// The columns of z are orthogonal, so weights w are z'c for c = z diag(z'z)⁻¹ w. As c sums
// to 0, w·x is -Σ c_i |x - z_i|² / 2 and a constant, which the first row gives.
func OverDistances(team *work.Team, rules []Rule, z, distances matrix.Source, kept []int32) {
	n, d := z.Dims()
	all, _ := distances.Dims()
	if kept == nil {
		kept = labeling.Range(n)
	}
	lengths, row, squares := make([]float64, d), make([]float64, d), make([]float64, all)
	for i := n - 1; i >= 0; i-- { // which leaves the first in row
		team.Poll()
		z.ReadTile(row, d, i, 0, 1, d)
		for j, x := range row {
			lengths[j] += x * x
		}
	}
	distances.ReadTile(squares, all, int(kept[0]), 0, 1, all)
	for k := range rules {
		rule, weights := &rules[k], make([]float64, all)
		shift := -linalg.Dot(rule.Weights, row)
		for j, length := range lengths {
			rule.Weights[j] /= -2 * length
		}
		matrix.EachRow(team, z, func(_, i int, row []float64) { weights[kept[i]] = linalg.Dot(rule.Weights, row) })
		for _, i := range kept {
			shift += weights[i] * squares[i] * squares[i]
		}
		rule.Weights = weights
		for batch := range rule.Cuts {
			rule.Cuts[batch] += shift
		}
	}
}

// Reliable returns the leading coordinates of classical scaling: those whose eigenvalues exceed
// the mean size of the negative ones. A new row's place along the others is mostly distortion,
// which dividing by a small eigenvalue would magnify.
func Reliable(team *work.Team, z matrix.Source, negativeShare float64) matrix.Source {
	n, d := z.Dims()
	eigenvalues, row, total := make([]float64, d), make([]float64, d), 0.0
	for i := range n {
		team.Poll()
		z.ReadTile(row, d, i, 0, 1, d)
		for j, x := range row {
			eigenvalues[j] += x * x
			total += x * x
		}
	}
	floor, kept := total*negativeShare/(1-negativeShare)/float64(max(1, n-1-d)), 1
	for kept < d && eigenvalues[kept] > floor {
		kept++
	}
	return matrix.Columns{Source: z, Chosen: labeling.Range(kept)}
}
