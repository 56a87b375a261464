package null

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

// normalRows fills matrices with normals that have a deviation for each column.
type normalRows struct {
	scales []float32 // for some groups of rows, with zeros in the padding
}

func newNormalRows(stride int, deviations []float32) normalRows {
	rows := max(kernel.Group, 1024/stride&^(kernel.Group-1))
	scales := make([]float32, rows*stride)
	for i := range rows {
		copy(scales[i*stride:], deviations)
	}
	return normalRows{scales}
}

// fill fills the block, and zeroes its rows from used on.
func (f normalRows) fill(stream *rng.Stream, block kernel.Block[float32], used int) {
	for entries := range slices.Chunk(block.Data[:block.Rows*block.Stride], len(f.scales)) {
		stream.Normals(entries, f.scales)
	}
	if used < block.Rows {
		clear(block.Data[max(0, used)*block.Stride : block.Rows*block.Stride])
	}
}

// gaussian draws rows with independent columns.
//
// Where m >= n eigenvalues are at the floor, their part of the rows' inner
// products is a Wishart matrix. Bartlett's lower triangular factor of that takes
// their place: n²/2 normals give the same distribution as nm.
type gaussian struct {
	plan       *Plan
	rows       *linalg.Dense[float32]
	deviations []float32
	normals    normalRows
	axes       axisFinder
	vectors    [][]float32
}

// newGaussian returns a sampler that sets vectors to each draw's principal axes.
func newGaussian(team *work.Team, plan *Plan, vectors [][]float32) *gaussian {
	rows := linalg.NewDense[float32](team, plan.N, plan.storedColumns())
	rows.D = plan.Columns()
	g := &gaussian{plan: plan, rows: &rows, vectors: vectors, deviations: make([]float32, rows.Columns)}
	total := plan.Model.Total()
	for j := range rows.D {
		variance := plan.Model.Floor
		if j < len(plan.Model.Spikes) {
			variance = plan.Model.Spikes[j]
		}
		g.deviations[j] = float32(math.Sqrt(variance / total))
	}
	if plan.triangular() {
		rows.Lead = kernel.Pad(len(plan.Model.Spikes))
	} else {
		g.normals = newNormalRows(rows.Stride, g.deviations)
	}
	g.axes = newAxisFinder(team, &rows, g.deviations, plan.triangular(), len(vectors))
	return g
}

func roundToBatch(n int) int { return (n + kernel.NormalBatch - 1) &^ (kernel.NormalBatch - 1) }

func (g *gaussian) matrix() *linalg.Dense[float32] { return g.rows }

func (g *gaussian) draw(team *work.Team, stream *rng.Stream, m *moments) {
	step, used := g.rows.BandRows(), g.plan.N-len(g.plan.Batches)
	for first := 0; first < g.rows.Rows; first += step {
		team.Poll()
		band := g.rows.Band(first, step)
		if g.plan.triangular() {
			g.fillTriangle(stream, first, min(first+step, used))
		} else {
			g.normals.fill(stream, band, used-first)
		}
		m.add(band, first)
		g.axes.add(band, first)
	}
	m.finish()
	g.axes.find(team, g.vectors, m.mean)
}

func (g *gaussian) fillTriangle(stream *rng.Stream, first, end int) {
	for i := first; i < end; i++ {
		diagonal := len(g.plan.Model.Spikes) + i
		row := g.rows.Row(i)[:roundToBatch(diagonal)]
		stream.Normals(row, g.deviations)
		clear(row[diagonal:])
		g.rows.Row(i)[diagonal] = g.deviations[diagonal] * float32(
			math.Sqrt(stream.ChiSquared(g.plan.Model.FloorCount-i)))
	}
}
