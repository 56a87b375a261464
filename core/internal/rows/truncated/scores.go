package truncated

import (
	"math"
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

// resolution is the least ratio of two variances that single precision can keep apart.
const resolution = 1e-10

// Scores returns the rows' scores on [Width] orthonormal directions, after some rounds of subspace
// iteration on the rows less their batches' means. The scores themselves are not centred, and those
// beyond the rank are 0. Given the deviation of independent noise in each column of S, it also returns
// that in each score.
func (m *Matrix) Scores(
	team *work.Team, batches design.Batches, rounds int, noise []float64,
) (*linalg.Dense[float64], []float64) {
	scores, deviations := linalg.NewDense[float64](team, len(m.rows), Width), make([]float64, Width)
	if len(m.kept) == 0 {
		return &scores, deviations
	}
	team.Scope(func(team *work.Team) {
		p := m.multiplier(team).transposer()
		directions, groups := p.stripes[0], batches.Members()
		p.start(directions)
		for range rounds {
			p.times(&scores, directions)
			centre(team, &scores, groups)
			p.orthonormalise(&scores)
			p.multiply()
		}
		p.rotateToAxes(directions)
		p.times(&scores, directions)
		orient(&scores)
		for j, deviation := range noise {
			for k, loading := range directions.row(j) {
				deviations[k] += deviation * deviation * float64(loading*loading)
			}
		}
	})
	for k, variance := range deviations {
		deviations[k] = math.Sqrt(variance)
	}
	return &scores, deviations
}

// start fills b with random signs. They belong to the features and not to the rows, which is what
// keeps the valley test's bound exact after any number of rounds.
func (p *multiplier) start(b features) {
	p.team.Each(p.panels(), func(_, panel int) {
		for j := panel * kernel.PanelRows; j < min(len(p.kept), (panel+1)*kernel.PanelRows); j++ {
			bits, row := rng.AtCount(rng.AtCount(p.Seed+1)+uint64(j)), b.row(j)
			for k := range row {
				row[k] = float32(2*int(bits>>k&1) - 1)
			}
		}
	})
	p.centreRowsThrough(b)
}

// centre leaves exact zeros in a group of equal rows.
func centre(team *work.Team, y *linalg.Dense[float64], groups [][]int32) {
	for _, rows := range groups {
		first, sum := slices.Clone(y.Row(int(rows[0]))), make([]float64, y.Columns)
		for _, i := range rows {
			team.Poll()
			kernel.Axpy(y.Row(int(i)), -1, first)
			kernel.Axpy(sum, 1, y.Row(int(i)))
		}
		for _, i := range rows {
			kernel.Axpy(y.Row(int(i)), -1/float64(len(rows)), sum)
		}
	}
}

// orthonormalise sets the multiplier's y to the Gram-Schmidt basis of the scores.
func (p *multiplier) orthonormalise(scores *linalg.Dense[float64]) {
	const bandRows = 64
	products := linalg.ColumnProducts(p.team, scores)
	products.Mirror(p.team)
	basis, n := gramSchmidt(p.team, &products), len(p.places)
	p.team.Each((n+bandRows-1)/bandRows, func(worker, band int) {
		places := p.places[band*bandRows : min(n, (band+1)*bandRows)]
		space := room(&p.scratches[worker].raw, 2*bandRows*Width)
		in, out := space[:bandRows*Width], space[bandRows*Width:]
		clear(space)
		for t, place := range places {
			copy(in[t*Width:], scores.Row(int(place)))
		}
		product := kernel.Block[float64]{Data: out, Stride: Width, Rows: kernel.Pad(len(places)), Columns: Width}
		kernel.AddProduct(product, 1, kernel.Factor[float64]{Data: in, Down: Width, Across: 1}, basis.Block)
		y := p.y[band*bandRows*Width:]
		for t, value := range out[:len(places)*Width] {
			y[t] = float32(value)
		}
	})
}

// gramSchmidt returns the weights that make columns with these inner products orthonormal. A column
// that the earlier ones span gets none.
func gramSchmidt(team *work.Team, products *linalg.Dense[float64]) linalg.Dense[float64] {
	weights, images := linalg.Vectors[float64](team, Width, Width), linalg.Vectors[float64](team, Width, Width)
	basis := linalg.NewDense[float64](team, Width, Width)
	for k, own := range weights {
		own[k] = 1
		for earlier, image := range images[:k] {
			kernel.Axpy(own, -kernel.Dot(own, image), weights[earlier])
		}
		kernel.RowDots(images[k], products.Block, own)
		factor := 0.0
		if left := kernel.Dot(own, images[k]); left > resolution*products.Row(k)[k] {
			factor = 1 / math.Sqrt(left)
		}
		linalg.Scale(own, factor)
		linalg.Scale(images[k], factor)
		for j, weight := range own {
			basis.Row(j)[k] = weight
		}
	}
	return basis
}

// rotateToAxes replaces z by its left singular vectors.
func (p *multiplier) rotateToAxes(z features) {
	parts := linalg.Vectors[float32](p.team, p.panels(), Width*Width)
	p.team.Each(len(parts), func(_, k int) {
		kernel.AddCross(block(parts[k], Width), block(z.panel(k)[:], kernel.PanelRows), Width)
	})
	products := linalg.NewDense[float64](p.team, Width, Width)
	for _, part := range parts {
		for j := range Width {
			kernel.Axpy(products.Row(j), 1, part[j*Width:][:Width])
		}
	}
	for j := range Width {
		for k := range j {
			products.Row(k)[j] = products.Row(j)[k]
		}
	}
	solver := linalg.NewSymmetric(products)
	values := solver.Eigenvalues(p.team)
	rank := 0
	for rank < Width && values[rank] > resolution*values[0] {
		rank++
	}
	vectors, rotation := linalg.Vectors[float64](p.team, rank, Width), make([]float32, Width*Width)
	solver.Eigenvectors(p.team, vectors)
	for k, vector := range vectors {
		for j, weight := range vector {
			rotation[j*Width+k] = float32(weight / math.Sqrt(values[k]))
		}
	}
	p.team.Each(p.panels(), func(worker, k int) {
		panel := z.panel(k)[:]
		old := room(&p.scratches[worker].tile, len(panel))
		copy(old, panel)
		clear(panel)
		left := kernel.Factor[float32]{Data: old, Down: Width, Across: 1}
		kernel.AddProduct(block(panel, kernel.PanelRows), 1, left, block(rotation, Width))
	})
}

// orient settles each component's arbitrary sign: the row farthest from the first lies above it.
func orient(scores *linalg.Dense[float64]) {
	var farthest [Width]float64
	first := scores.Row(0)
	for i := range scores.N {
		for k, score := range scores.Row(i) {
			if step := score - first[k]; math.Abs(step) > math.Abs(farthest[k]) {
				farthest[k] = step
			}
		}
	}
	for k, step := range farthest {
		farthest[k] = math.Copysign(1, step)
	}
	for i := range scores.N {
		row := scores.Row(i)
		for k, sign := range &farthest {
			row[k] *= sign
		}
	}
}
