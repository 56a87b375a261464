package truncated

import (
	"gowci/core/internal/reduce"
	"gowci/core/internal/sparse"
	"gowci/core/internal/work"
)

// Portable is a [Matrix] as plain data, for another process. It holds the caller's own values, since
// a worker may have to read some rows afresh.
type Portable struct {
	Rows     sparse.Matrix[int64, float64]
	Settings Settings
}

// Export copies the entries that are not 0.
func (m *Matrix) Export(team *work.Team) *Portable {
	return &Portable{sparse.ByRows(team, reduce.Subset{Source: m.source, Rows: m.rows}), m.settings}
}

// Stored is at least the number of entries that [Matrix.Export] copies.
func (m *Matrix) Stored() float64 { return m.stored }

// Import returns a matrix that gives the same bits as the one that was exported.
func (p *Portable) Import(team *work.Team) *Matrix {
	x, err := sparse.New(p.Rows.Rows, p.Rows.Columns, false, p.Rows.Starts, p.Rows.Indices, p.Rows.Values)
	work.Must(err)
	sparse.Check(team, x)
	team.Reserve(Bytes(x, team.Threads()))
	return New(team, x, p.Settings)
}
