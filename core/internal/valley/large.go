package valley

import (
	"math"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/truncated"
	"gowci/core/internal/work"
)

// large is rows that each test sees only through their truncated decomposition.
type large struct {
	*truncated.Matrix
	noise []float64 // for each feature's ties, which are measured once for all tests
	// outline is the rows' rough scores on two components. It serves plots, and Ward's tree of given
	// clusters, which is only the split of last resort.
	outline reduce.Source
}

// Prepare returns x as the other functions here take it.
func Prepare(team *work.Team, x reduce.Source, batches []int32) reduce.Source {
	m, isLarge := x.(*truncated.Matrix)
	if !isLarge {
		return x
	}
	n, _ := m.Dims()
	outline := linalg.NewDense[float64](team, n, 2)
	team.Scope(func(team *work.Team) {
		scores, _ := m.Scores(team, batches, iterations/2, nil)
		for i := range outline.N {
			outline.Row(i)[0], outline.Row(i)[1] = m.Unscale(scores.Row(i)[0]), m.Unscale(scores.Row(i)[1])
		}
	})
	return large{m, largeTieNoise(team, m), &outline}
}

func largeTieNoise(team *work.Team, m *truncated.Matrix) []float64 {
	noise := make([]float64, m.Features())
	m.Pick(labeling.Sample(m.Order(nil).Rows, glancedRows)).EachColumn(team, func(j int, sorted []float64) {
		if isTied(sorted) {
			noise[j] = noiseScale(len(noise)) * step(sorted)
		}
	})
	return noise
}

// Outline returns rows with about the same first two components as those that [Prepare] gave.
func Outline(x reduce.Source) reduce.Source {
	if l, isLarge := x.(large); isLarge {
		return l.outline
	}
	return x
}

// Large returns the matrix behind rows that [Prepare] gave, or nil if it is not large.
func Large(x reduce.Source) *truncated.Matrix {
	l, _ := x.(large)
	return l.Matrix
}

// Pick returns some of the rows that [Prepare] gave.
func Pick(x reduce.Source, rows []int32) reduce.Source {
	if l, isLarge := x.(large); isLarge {
		return large{l.Pick(rows), l.noise, reduce.Subset{Source: l.outline, Rows: rows}}
	}
	return reduce.Subset{Source: x, Rows: rows}
}

// Order sorts the rows that [Prepare] gave.
func Order(team *work.Team, x reduce.Source, batches []int32) order.Order {
	if l, isLarge := x.(large); isLarge {
		return l.Order(batches)
	}
	return order.Of(team, x, batches)
}

// read is [Space.read] with the rows' scores in their place.
func (l large) read(team *work.Team, batches []int32, seed uint64) (*reduce.Centred, *wildRows) {
	inner, release := team.Open()
	defer release()
	sharp, squares := l.Sharpened(inner, batches, l.noise)
	if sharp != l.Matrix {
		l.Matrix, l.noise = sharp, largeTieNoise(inner, sharp)
	}
	if wild := l.findWild(inner, batches, squares); wild != nil {
		return nil, wild
	}
	scores, noise := l.Scores(inner, batches, iterations, l.noise)
	addNoise(team, scores, noise, seed)
	return reduce.Centre(team, scores).WithinBatches(team, batches), nil
}

// findWild is its namesake for rows whose distances come a block at a time.
func (l large) findWild(team *work.Team, batches []int32, squares []float64) *wildRows {
	limit, far := farFromCentre(team, squares)
	isWild := make([]bool, len(squares))
	for _, i := range far {
		isWild[i] = true
	}
	// visit takes the rows that still seem wild. One block of a distant cluster clears all of that cluster.
	visit := func(pair func(i, j int32, apart float64)) {
		var block []int32
		pending := far
		next := func() []int32 {
			pending = slices.DeleteFunc(slices.Clone(pending[len(block):]), func(i int32) bool { return !isWild[i] })
			block = pending[:min(len(pending), truncated.Width)]
			return block
		}
		l.Products(team, batches, next, func(products *linalg.Dense[float64]) {
			for j, own := range squares {
				for k, i := range block {
					pair(i, int32(j), squares[i]+own-2*products.Row(j)[k])
				}
			}
		})
	}
	if len(far) > 0 {
		visit(func(i, j int32, apart float64) {
			if i != j {
				isWild[i] = isWild[i] && apart > reach(squares[i], limit)
				isWild[j] = isWild[j] && apart > reach(squares[j], limit)
			}
		})
	}
	if !slices.Contains(isWild, true) {
		return nil
	}
	nearest, least := labeling.Count(len(squares)), slices.Repeat([]float64{math.Inf(1)}, len(squares))
	visit(func(i, j int32, apart float64) {
		if !isWild[j] && apart < least[i] {
			nearest[i], least[i] = j, apart
		}
	})
	return newWildRows(nearest, squares, limit)
}

// aboutMeans returns each row's squared distance from the mean of its group, and a way to get those means.
func aboutMeans(team *work.Team, x reduce.Source, groups []int32) ([]float64, func(rows []int32) []float64) {
	if l, isLarge := x.(large); isLarge {
		_, squares := l.Sharpened(team, groups, nil)
		return squares, func(rows []int32) []float64 { return l.Pick(rows).Mean(team) }
	}
	data := reduce.Centre(team, x).WithinBatches(team, groups)
	return squaredRadii(team, &data.Dense), func(rows []int32) []float64 {
		if data.D == 0 {
			return nil
		}
		return slices.Clone(data.BatchMeans[groups[rows[0]]])
	}
}
