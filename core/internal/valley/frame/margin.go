package frame

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Margin is [Frame.HeldOut] for a discriminant that is fitted to the rows near the boundary,
// and so is not swayed by distant clusters. It reports false if it finds none.
//
// Each round is a least-squares fit to the rows inside the last one's margin, which is
// Newton's method for a support vector machine with squared loss. The rounds stop while
// enough rows remain for one to be left out.
func (f *Frame) Margin(team *work.Team, scores []float64, fit *Fit, components int) bool {
	const rounds, rowsPerTerm = 6, 2
	m := newMargin(team, f, fit, components)
	var fitted []int32
	for range rounds {
		inside := m.inside()
		if len(inside) == len(fitted) || len(inside) < rowsPerTerm*(components+1) || !m.refit(inside) {
			break
		}
		fitted = inside
	}
	weights, constant := slices.Clone(m.weights), m.weights[components]
	weights[components] = 0
	distance := linalg.Inner(weights[:components], fit.Sum) / fit.spread
	if fitted == nil || !(distance > 1e-9) {
		return false
	}
	for first := 0; first < f.Rows; first += f.BandRows() {
		team.Poll()
		kernel.RowDots(scores[first:], f.Part(first, 0, min(f.BandRows(), f.Rows-first), kernel.Pad(components)), weights)
	}
	for i, batch := range f.Batches.Of {
		scores[i] += distance * f.Share(fit, batch)
	}
	solved := make([]float64, len(m.row))
	for _, i := range fitted {
		kernel.RowDots(solved, m.inverse.Block, m.terms(i))
		leverage := kernel.Dot(solved, m.row)
		scores[i] = (scores[i] - leverage*(m.sign(i)-constant)) / max(1-leverage, 1e-9)
	}
	linalg.Scale(scores[:f.N], fit.Explained(components)/distance)
	return true
}

// margin is a linear function of a row's leading scores and a constant, which comes last.
type margin struct {
	team         *work.Team
	frame        *Frame
	fit          *Fit
	components   int
	rows         []int32 // those that it may be fitted to
	row, weights []float64
	inverse      linalg.Dense[float64] // of the cross products of the rows last fitted

	products, band linalg.Dense[float64]
	symmetric      *mat.SymDense
	solver         mat.Cholesky
}

// newMargin starts from the plain discriminant, for sides of -1 and 1.
func newMargin(team *work.Team, f *Frame, fit *Fit, components int) *margin {
	const rowsPerSide = 2048
	size := kernel.Pad(components + 1)
	m := &margin{team: team, frame: f, fit: fit, components: components, row: make([]float64, size), weights: make([]float64, size)}
	m.rows, m.symmetric = Thin(fit.Sides, rowsPerSide), mat.NewSymDense(components+1, nil)
	m.inverse, m.products = linalg.NewDense[float64](team, size, size), linalg.NewDense[float64](team, size, size)
	m.band = linalg.NewDense[float64](team, 32, size)
	for j, sum := range fit.Sum[:components] {
		m.weights[j] = 2 * sum
	}
	ones := 0
	for _, count := range fit.Ones {
		ones += count
	}
	m.weights[components] = 2*float64(ones)/float64(f.N)*(1-fit.Explained(components)) - 1
	return m
}

func (m *margin) sign(i int32) float64 { return float64(2*m.fit.Sides[i] - 1) }

func (m *margin) terms(i int32) []float64 {
	m.frame.Aligned(m.row[:m.components], m.fit, int(i))
	m.row[m.components] = 1
	return m.row
}

func (m *margin) inside() []int32 {
	m.team.Poll()
	return slices.DeleteFunc(slices.Clone(m.rows), func(i int32) bool { return m.sign(i)*kernel.Dot(m.weights, m.terms(i)) >= 1 })
}

func (m *margin) refit(rows []int32) bool {
	size, products, band, symmetric := m.components+1, m.products, m.band, m.symmetric
	clear(products.Data)
	sums := make([]float64, len(m.row))
	for chunk := range slices.Chunk(rows, band.Rows) {
		for t, i := range chunk {
			copy(band.Row(t), m.terms(i))
			kernel.Axpy(sums, m.sign(i), m.row)
		}
		linalg.AddColumnProducts(products.Block, band.Part(0, 0, len(chunk), band.Columns), band.Columns)
	}
	for j := range size {
		for k, product := range products.Row(j)[:j+1] {
			symmetric.SetSym(j, k, product)
		}
	}
	if !m.solver.Factorize(symmetric) || m.solver.InverseTo(symmetric) != nil {
		return false
	}
	for j := range size {
		for k := range size {
			m.inverse.Row(j)[k] = symmetric.At(j, k)
		}
	}
	kernel.RowDots(m.weights, m.inverse.Block, sums)
	return true
}

// Thin returns up to about perSide evenly spaced rows of each of sides 0 and 1.
func Thin(sides []int32, perSide int) (rows []int32) {
	var sizes, waits [2]int
	for _, side := range sides {
		if side >= 0 {
			sizes[side]++
		}
	}
	for i, side := range sides {
		if side < 0 {
			continue
		}
		if waits[side]--; waits[side] < 0 {
			rows, waits[side] = append(rows, int32(i)), sizes[side]/perSide
		}
	}
	return rows
}
