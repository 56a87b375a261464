package null

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

// rotation draws U·D, where D holds the data's singular values and U is uniform
// among orthonormal frames orthogonal to the ones vector. The columns are the
// draw's principal component scores.
//
// A uniform frame in n-1 dimensions is a product of Householder reflections of
// Gaussian vectors, each shorter by one (Stewart 1980), up to signs of columns
// that the search cannot see. A block of them is applied at once as I - VTV',
// where T⁻¹ is the upper triangle of V'V with its diagonal halved.
type rotation struct {
	rows     linalg.Dense[float32]
	singular []float32
	degrees  int

	reflectors         linalg.Dense[float32] // V
	overlaps           linalg.Dense[float32] // V'V
	coefficients       linalg.Dense[float32] // TV' times the rows
	normals, lastBlock normalRows
	weights            linalg.Dense[float32] // of back substitution
	// Where one block holds every reflection, V lies in the rows, and each band of it is set aside in turn.
	aside linalg.Dense[float32]
}

const (
	bandRows     = 64
	solvedAtOnce = 128 // columns, which stay in the first-level cache
)

// ReflectorBlock is how many reflections are applied at once to a draw of the given rank.
func ReflectorBlock(rank int) int {
	if rank <= 3*linalg.PanelWidth {
		return kernel.Pad(rank)
	}
	return 2 * linalg.PanelWidth
}

// newRotation sets axes to the principal axes, which every draw shares.
func newRotation(team *work.Team, plan *Plan, axes [][]float32) *rotation {
	for k, axis := range axes {
		axis[k] = 1
	}
	rank := len(plan.Model.Spikes)
	block := ReflectorBlock(rank)
	r := &rotation{
		degrees:      plan.degrees(),
		singular:     make([]float32, kernel.Pad(rank)),
		overlaps:     linalg.NewDense[float32](team, block, block),
		weights:      linalg.NewDense[float32](team, block, block),
		coefficients: newAligned(team, block, rank),
		reflectors:   linalg.NewDense[float32](team, plan.N, block),
	}
	if block < rank {
		r.rows = newAligned(team, plan.N, rank)
	} else {
		r.rows, r.aside = r.reflectors, linalg.NewDense[float32](team, bandRows, block)
		r.rows.D = rank
	}
	for j, spike := range plan.Model.Spikes {
		r.singular[j] = float32(math.Sqrt(spike / plan.Model.Top()))
	}
	r.normals = newNormalRows(r.reflectors.Stride, ones(block))
	r.lastBlock = newNormalRows(r.reflectors.Stride, ones((rank-1)%block+1))
	return r
}

// newAligned returns a matrix whose rows each start a cache line, so that no load spans two.
func newAligned(team *work.Team, n, d int) linalg.Dense[float32] {
	a := linalg.NewDense[float32](team, n, roundToBatch(d))
	a.D, a.Columns, a.Lead = d, kernel.Pad(d), kernel.Pad(d)
	return a
}

func (r *rotation) matrix() *linalg.Dense[float32] { return &r.rows }

func (r *rotation) draw(team *work.Team, stream *rng.Stream, m *moments) {
	block, normals := r.overlaps.D, r.lastBlock
	if r.aside.Data == nil {
		for entries := range slices.Chunk(r.rows.Data, 1<<20) {
			team.Poll()
			clear(entries)
		}
	}
	for corner := (r.rows.D - 1) / block * block; corner >= 0; corner -= block {
		// The block changes only the rows and columns from corner on.
		target := r.rows.Part(corner, corner, r.rows.Rows-corner, r.rows.Columns-corner)
		v := r.reflectors.Part(0, 0, target.Rows, min(block, target.Columns))
		r.drawReflectors(team, stream, normals, v, corner)
		w := r.project(team, v, target, r.singular[corner:])
		r.solve(w)
		for first, step := 0, 0; first < target.Rows; first += step {
			team.Poll()
			step = bandRows
			if first < v.Columns { // V is triangular here, which thin bands can use
				step = 2 * kernel.Group
			}
			band := target.Part(first, 0, min(step, target.Rows-first), target.Columns)
			r.reflect(band, v, w, corner, first)
			if corner == 0 {
				m.add(band, first)
			}
		}
		normals = r.normals
	}

	// One more reflection takes the unused last axis to the ones vector. Up to a
	// shift of all rows, which centring removes, it only fills in the last row.
	last, factor := r.rows.Row(r.rows.N-1), float32(1/(math.Sqrt(float64(r.rows.N))-1))
	for j, sum := range m.mean {
		last[j] = sum * factor
		m.mean[j] += last[j]
	}
	m.norms[r.rows.N-1] = float32(linalg.Inner(last, last))
	m.finish()
}

// drawReflectors fills v for the block at the corner, and sets overlaps to the
// transpose of T⁻¹.
func (r *rotation) drawReflectors(
	team *work.Team, stream *rng.Stream, normals normalRows, v kernel.Block[float32], corner int,
) {
	used := r.degrees - corner
	clear(r.overlaps.Data)
	for first := 0; first < v.Rows; first += linalg.PanelDepth {
		team.Poll()
		band := v.Part(first, 0, min(linalg.PanelDepth, v.Rows-first), v.Columns)
		normals.fill(stream, band, used-first)
		for i := first; i < v.Columns; i++ {
			clear(v.Row(i)[i+1:])
		}
		linalg.AddColumnProducts(r.overlaps.Block, band, min(v.Columns, r.rows.D-corner))
	}
	for j := range v.Columns {
		row, overlaps := v.Row(j), r.overlaps.Row(j)
		norm := float32(math.Copysign(math.Sqrt(float64(overlaps[j])), float64(row[j])))
		for i := range j {
			overlaps[i] += norm * row[i]
		}
		row[j] += norm
		overlaps[j] = norm * row[j]
		if norm == 0 {
			overlaps[j] = 1 // a column of padding reflects nothing
		}
	}
}

// project returns V' times the target. The block's own columns of the target
// count as the diagonal of singular values, and its own rows as otherwise zero.
func (r *rotation) project(team *work.Team, v, target kernel.Block[float32], singular []float32) kernel.Block[float32] {
	own := v.Columns
	w := r.coefficients.Part(0, 0, own, target.Columns)
	for i := range own {
		row := w.Row(i)
		clear(row)
		for j := i; j < own; j++ {
			row[j] = v.Data[j*v.Stride+i] * singular[j]
		}
	}
	if rest := target.Columns - own; rest > 0 {
		for first := own; first < target.Rows; first += linalg.PanelDepth {
			team.Poll()
			left := kernel.Factor[float32]{Data: v.Data[first*v.Stride:], Down: 1, Across: v.Stride}
			right := target.Part(first, own, min(linalg.PanelDepth, target.Rows-first), rest)
			kernel.AddProduct(w.Part(0, own, own, rest), 1, left, right)
		}
	}
	return w
}

// solve multiplies w by T, by back substitution.
func (r *rotation) solve(w kernel.Block[float32]) {
	for i := range w.Rows {
		weights, inverse := r.weights.Row(i), 1/r.overlaps.Row(i)[i]
		weights[i] = inverse
		for j := i + 1; j < w.Rows; j++ {
			weights[j] = -inverse * r.overlaps.Data[j*r.overlaps.Stride+i]
		}
	}
	var scratch [solvedAtOnce]float32
	for first := 0; first < w.Columns; first += solvedAtOnce {
		combined := scratch[:min(solvedAtOnce, w.Columns-first)]
		for i := w.Rows - 1; i >= 0; i-- {
			group := i &^ (kernel.Group - 1)
			clear(combined)
			kernel.AddRows(combined, w.Part(group, first, w.Rows-group, len(combined)), r.weights.Row(i)[group:])
			copy(w.Row(i)[first:], combined)
		}
	}
}

// reflect subtracts its part of Vw from the band of the target that starts at row first, having
// put the singular values on the block's own diagonal.
func (r *rotation) reflect(band, v, w kernel.Block[float32], corner, first int) {
	left := kernel.Factor[float32]{Data: v.Data[first*v.Stride:], Down: v.Stride, Across: 1}
	if r.aside.Data != nil {
		entries := band.Data[:band.Rows*band.Stride]
		copy(r.aside.Data, entries)
		clear(entries)
		left.Data = r.aside.Data
	}
	own := min(v.Columns, r.rows.D-corner)
	for i := first; i < min(own, first+band.Rows); i++ {
		band.Row(i - first)[i] = r.singular[corner+i]
	}
	for j, width := 0, 0; j < band.Columns; j += width {
		// In the block's own columns w is upper triangular.
		width = kernel.PanelColumns(band.Columns - j)
		kernel.AddProduct(band.Part(0, j, band.Rows, width), -1, left,
			w.Part(0, j, min(own, j+width, first+band.Rows), width))
	}
}
