package truncated

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// eachRow calls visit for every t below count, a few at a time in each thread.
func eachRow(team *work.Team, count int, visit func(s *scratch, t int)) {
	const step = 64
	scratches := make([]scratch, team.Threads())
	team.Each((count+step-1)/step, func(worker, k int) {
		for t := k * step; t < min(count, (k+1)*step); t++ {
			visit(&scratches[worker], t)
		}
	})
}

func (w *whole) measureRows(team *work.Team, n int, isCentred bool) {
	w.squares = make([]float64, n)
	if isCentred {
		w.means = make([]float64, n)
	}
	eachRow(team, n, func(s *scratch, i int) {
		var sum, squares float64
		for panel := range w.panels() {
			_, values := w.store.entries(s, int32(i), panel)
			for _, value := range values {
				sum += float64(value)
				squares += float64(value) * float64(value)
			}
		}
		if isCentred {
			w.means[i] = sum / float64(len(w.kept))
			squares -= sum * w.means[i]
		}
		w.squares[i] = squares
	})
}

// panelOf returns the part of a vector that goes with a panel. The vector has room for whole panels.
func panelOf(v []float64, panel int) *[kernel.PanelRows]float64 {
	return (*[kernel.PanelRows]float64)(v[panel*kernel.PanelRows : cap(v)])
}

// newVector has an entry for each column of S.
func (w *whole) newVector() []float64 {
	return make([]float64, len(w.kept), w.panels()*kernel.PanelRows)
}

// combine returns the weighted sum of the rows of S.
func (m *Matrix) combine(team *work.Team, weight func(t int) float64) []float64 {
	sum, scratches := m.newVector(), make([]scratch, team.Threads())
	team.Each(m.panels(), func(worker, panel int) {
		own := panelOf(sum, panel)
		for t, i := range m.rows {
			if t%blockRows == 0 {
				team.Poll()
			}
			columns, values := m.store.entries(&scratches[worker], i, panel)
			addEntries(own, weight(t), columns, values)
		}
	})
	if m.means != nil {
		floats.AddConst(-mean(sum), sum)
	}
	return sum
}

func addEntries(sum *[kernel.PanelRows]float64, factor float64, columns []uint16, values []float32) {
	for k, value := range values[:len(columns)] {
		sum[columns[k]%kernel.PanelRows] += factor * float64(value)
	}
}

func (m *Matrix) centre(team *work.Team) []float64 {
	return m.combine(team, func(int) float64 { return 1 / float64(len(m.rows)) })
}

// dots returns each row of S times v, which is from [whole.newVector], and centred if the rows are to be.
func (m *Matrix) dots(team *work.Team, v []float64) []float64 {
	dots := make([]float64, len(m.rows))
	eachRow(team, len(dots), func(s *scratch, t int) {
		sum := 0.0
		for panel := range m.panels() {
			own := panelOf(v, panel)
			columns, values := m.store.entries(s, m.rows[t], panel)
			for k, value := range values[:len(columns)] {
				sum += own[columns[k]%kernel.PanelRows] * float64(value)
			}
		}
		dots[t] = sum
	})
	return dots
}

// SquaredRadii returns each row's squared distance from its batch's mean, among the entries S.
func (m *Matrix) SquaredRadii(team *work.Team, batches design.Batches) []float64 {
	squares := make([]float64, len(m.rows))
	for _, rows := range batches.Members() {
		group := m.Pick(rows)
		centre := group.centre(team)
		own := linalg.Inner(centre, centre)
		for t, dot := range group.dots(team, centre) {
			squares[rows[t]] = max(0, m.squares[group.rows[t]]-2*dot+own)
		}
	}
	return squares
}

// Products yields the inner products of some rows with all, among the entries S and about the batches'
// means. Next chooses some rows at a time, and column k of the products is for the k-th. It ends when
// next chooses none.
func (m *Matrix) Products(
	team *work.Team, batches design.Batches, next func(most int) []int32, use func(kernel.Block[float64]),
) {
	team.Scope(func(team *work.Team) {
		p, groups := m.multiplier(team), batches.Members()
		b, products := p.newFeatures(), linalg.NewDense[float64](team, len(m.rows), Width)
		var known map[int32][]float64 // the means of the batches last used
		for chosen := next(Width); len(chosen) > 0; chosen = next(Width) {
			centres, used := make([][]float64, len(chosen)), map[int32][]float64{}
			for k, group := range labeling.Pick(batches.Of, chosen) {
				if used[group] == nil {
					used[group] = known[group]
				}
				if used[group] == nil {
					used[group] = m.Pick(groups[group]).centre(team)
				}
				centres[k] = used[group]
			}
			known = used
			p.spread(b, labeling.Pick(m.rows, chosen), centres)
			p.times(&products, b)
			centre(team, &products, groups)
			use(products.Block)
		}
	})
}

// spread sets column k of b to the k-th of the rows less the k-th centre.
func (p *multiplier) spread(b features, rows []int32, centres [][]float64) {
	p.team.Each(p.panels(), func(worker, panel int) {
		first := panel * kernel.PanelRows
		for j := first; j < min(len(p.kept), first+kernel.PanelRows); j++ {
			out := b.row(j)
			for k, centre := range centres {
				out[k] = float32(-centre[j])
			}
		}
		for k, i := range rows {
			columns, values := p.store.entries(&p.scratches[worker], i, panel)
			for t, j := range columns {
				b[(first+int(j))*Width+k] += values[t]
			}
		}
	})
	p.centreRowsThrough(b)
}

// The rest is in the caller's units and columns.

// Gram returns the inner products of the rows about their mean, once they are multiplied by scale.
func (m *Matrix) Gram(team *work.Team) (gram *linalg.Dense[float64], scale float64) {
	const rounding = 1e-6 // added to the diagonal, so that no eigenvalue is negative
	n := len(m.rows)
	products, all := linalg.NewDense[float64](team, n, n), labeling.Range(n)
	first := -Width
	next := func(int) []int32 {
		first += Width
		return all[min(n, first):min(n, first+Width)]
	}
	m.Products(team, design.OneBatch(n), next, func(part kernel.Block[float64]) {
		for i := range n {
			copy(products.Row(i)[first:n], part.Row(i))
		}
	})
	for i := range n {
		for j := range i {
			both := (products.Row(i)[j] + products.Row(j)[i]) / 2
			products.Row(i)[j], products.Row(j)[i] = both, both
		}
		products.Row(i)[i] = math.Abs(products.Row(i)[i]) * (1 + rounding)
	}
	return &products, m.scale
}

// Combine returns the sum of the rows, padded, with weights that sum to 0.
func (m *Matrix) Combine(team *work.Team, weights []float64) []float64 {
	sum := make([]float64, kernel.Pad(len(m.origin)))
	for j, value := range m.combine(team, func(t int) float64 { return weights[t] }) {
		sum[m.kept[j]] += value / m.scale
	}
	return sum
}

// Mean returns the mean row, padded.
func (m *Matrix) Mean(team *work.Team) []float64 {
	sum := make([]float64, kernel.Pad(len(m.origin)))
	copy(sum, m.origin)
	for j, value := range m.centre(team) {
		sum[m.kept[j]] += value / m.scale
	}
	return sum
}

// Dots returns each row times v.
func (m *Matrix) Dots(team *work.Team, v []float64) []float64 {
	scaled := append(m.newVector()[:0], labeling.Pick(v, m.kept)...)
	if m.means != nil {
		floats.AddConst(-mean(scaled), scaled)
	}
	linalg.Scale(scaled, 1/m.scale)
	dots := m.dots(team, scaled)
	floats.AddConst(linalg.Inner(m.origin, v), dots)
	return dots
}
