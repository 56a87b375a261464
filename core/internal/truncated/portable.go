package truncated

import (
	"gowci/core/internal/labeling"
	"gowci/core/internal/work"
)

// Portable is a [Matrix] as plain data, for another process.
type Portable struct {
	Kept      []int32
	Origin    []float64
	Scale     float64
	Seed      uint64
	IsCentred bool
	Starts    []uint64
	Columns   []uint16
	Values    []float32
}

// Export copies the entries that are not 0.
func (m *Matrix) Export(team *work.Team) *Portable {
	p := &Portable{Kept: m.kept, Origin: m.origin, Scale: m.scale, Seed: m.seed, IsCentred: m.means != nil}
	var s scratch
	for _, i := range m.rows {
		team.Poll()
		for panel := range m.panels() {
			p.Starts = append(p.Starts, uint64(len(p.Values)))
			columns, values := m.store.entries(&s, i, panel)
			for t, value := range values {
				if value != 0 {
					p.Columns, p.Values = append(p.Columns, columns[t]), append(p.Values, value)
				}
			}
		}
		p.Starts = append(p.Starts, uint64(len(p.Values)))
	}
	return p
}

// Stored is at least the number of entries that [Matrix.Export] copies.
func (m *Matrix) Stored() float64 {
	if p, isPacked := m.store.(*packed); isPacked {
		return float64(len(p.values))
	}
	return float64(len(m.rows)) * float64(len(m.kept))
}

// Import returns a matrix that gives the same bits as the one that was exported.
func (p *Portable) Import(team *work.Team) *Matrix {
	panels := panelCount(len(p.Kept))
	n := len(p.Starts) / (panels + 1)
	w := &whole{
		reading: &reading{kept: p.Kept, origin: p.Origin, scale: p.Scale},
		store:   &packed{panels, p.Starts, p.Columns, p.Values},
		seed:    p.Seed,
	}
	w.measureRows(team, n, p.IsCentred)
	w.rankRows(team, n)
	return &Matrix{w, labeling.Count(n)}
}
