package classify

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// discriminant gives a row x the score weights·x - origin.
type discriminant struct {
	weights []float64
	origin  float64
	heldOut []float64 // each row's score from the fit without it
	placement
}

// regression solves for centred targets, given the factor of its penalised products. It returns
// the coefficients, and each row's score, residual and one minus its leverage.
type regression func(factor *cholesky, targets []float64) (coefficients, fitted, residuals, slack []float64)

// discriminate regresses the sides on the rows, which gives Fisher's direction. The least
// penalty sees a minor component, and larger ones are tried if held-out rows fare badly.
func discriminate(team *work.Team, s *rows.Sample, part split) (best discriminant) {
	const clearMargin = 3
	places, sizes := make([]int32, len(part.rows)), labeling.Sizes(part.sides)
	targets, share := make([]float64, len(places)), float64(sizes[1])/float64(len(places))
	for t, i := range part.rows {
		place, _ := slices.BinarySearch(s.Picked, i)
		places[t], targets[t] = int32(place), float64(part.sides[t])-share
	}
	prepare := overColumns
	if s.Gram != nil {
		prepare = overRows
	}
	products, solve := prepare(team, s, places)
	factor, trace := newCholesky(team, products.N), math.SmallestNonzeroFloat32
	for j := range products.N {
		trace += products.Row(j)[j]
	}
	var coefficients []float64
	var level float64
	for attempt, multiple := range []float64{0, 0.5, 5} {
		factor.factorise(team, products, 1e-12*trace+multiple*level)
		if attempt == 0 {
			level = max(factor.medianPivot(), 1e-8*trace)
		}
		found, fitted, residuals, slack := solve(factor, targets)
		// A rule should suit the rows that it was fitted to, as well as new ones.
		scores := make([]float64, 2*len(places))
		for t := range targets {
			scores[t], scores[len(places)+t] = fitted[t], fitted[t]
			if sizes[part.sides[t]] > 1 {
				scores[t] += residuals[t] - residuals[t]/max(slack[t], 1e-14)
			}
		}
		placed := placeCut(scores, slices.Concat(part.sides, part.sides))
		if attempt == 0 || placed.loss < best.loss || placed.loss == best.loss && placed.margin > best.margin {
			coefficients, best.heldOut, best.placement = found, scores[:len(places)], placed
		}
		if best.wrong == 0 && best.margin > clearMargin {
			break
		}
	}
	best.weights, best.origin = s.Hyperplane(team, places, coefficients)
	return best
}

// overColumns has a coefficient for each column.
func overColumns(team *work.Team, s *rows.Sample, places []int32) (*linalg.Dense[float64], regression) {
	x, mean := linalg.NewDense[float64](team, len(places), s.D), make([]float64, s.Columns)
	for t, place := range places {
		copy(x.Row(t), s.Row(int(place)))
		kernel.Axpy(mean, 1/float64(x.N), x.Row(t))
	}
	for t := range x.N {
		kernel.Axpy(x.Row(t), -1, mean)
	}
	products, whitened := linalg.ColumnProducts(team, &x), linalg.NewDense[float64](team, x.N, x.D)
	return &products, func(factor *cholesky, targets []float64) (coefficients, fitted, residuals, slack []float64) {
		coefficients, fitted, residuals = fitToMargins(team, &x, factor, targets)
		clear(whitened.Data)
		kernel.AddProduct(whitened.Block, 1, kernel.Factor[float64]{Data: x.Data, Down: x.Stride, Across: 1},
			factor.inverse.Block)
		slack = make([]float64, x.Rows)
		kernel.RowNorms(slack, whitened.Block)
		for t := range targets {
			slack[t] = 1 - 1/float64(x.N) - slack[t]
		}
		return coefficients, fitted, residuals, slack
	}
}

// fitToMargins is least squares if that parts the sides. Otherwise it goes on towards a squared
// hinge loss, by moving the target of each row that lies beyond its own out to its score.
func fitToMargins(
	team *work.Team, x *linalg.Dense[float64], factor *cholesky, targets []float64,
) (coefficients, fitted, residuals []float64) {
	const steps = 40
	aims, moments := make([]float64, x.Rows), make([]float64, x.Columns)
	fitted, residuals = make([]float64, x.Rows), make([]float64, x.N)
	previous := make([]float64, x.N)
	copy(aims, targets)
	for step := range steps {
		team.Poll()
		clear(moments)
		kernel.AddRows(moments, x.Block, aims)
		coefficients = factor.solve(moments)
		kernel.RowDots(fitted, x.Block, coefficients)
		intercept, top, bottom := 0.0, math.Inf(-1), math.Inf(1)
		for _, aim := range aims {
			intercept += aim / float64(x.N)
		}
		momentum := float64(step) / float64(step+3)
		for t, target := range targets {
			score := fitted[t] + intercept
			ahead := score + momentum*(score-previous[t])
			residuals[t], previous[t] = aims[t]-score, score
			if target > 0 {
				aims[t], bottom = max(target, ahead), min(bottom, score)
			} else {
				aims[t], top = min(target, ahead), max(top, score)
			}
		}
		if step == 0 && top < bottom {
			break
		}
	}
	return coefficients, fitted, residuals
}

// overRows has a coefficient for each row. The mean's direction, which centring empties, is
// filled so that the products stay far from singular.
func overRows(team *work.Team, s *rows.Sample, places []int32) (*linalg.Dense[float64], regression) {
	m := float64(len(places))
	products, means := linalg.NewDense[float64](team, len(places), len(places)), make([]float64, len(places))
	var grand, trace float64
	for t, place := range places {
		for u, other := range places {
			products.Row(t)[u] = s.Gram.Row(int(place))[other]
			means[t] += products.Row(t)[u] / m
		}
		grand, trace = grand+means[t]/m, trace+products.Row(t)[t]-means[t]
	}
	fill := trace / m
	for t := range places {
		for u, mean := range means {
			products.Row(t)[u] += grand - means[t] - mean + fill/m
		}
	}
	return &products, func(factor *cholesky, targets []float64) (coefficients, fitted, residuals, slack []float64) {
		padded := make([]float64, products.Columns)
		copy(padded, targets)
		coefficients = factor.solve(padded)
		residuals = make([]float64, len(places))
		slack = make([]float64, products.Rows)
		kernel.RowNorms(slack, factor.inverse.Block)
		drift := 0.0
		for _, coefficient := range coefficients {
			drift += coefficient / m
		}
		for t := range places {
			coefficients[t] -= drift
			residuals[t], slack[t] = factor.penalty*coefficients[t], factor.penalty*(slack[t]-1/m/(fill+factor.penalty))
			fitted = append(fitted, targets[t]-residuals[t])
		}
		return coefficients, fitted, residuals, slack
	}
}
