package rows

import (
	"gowci/core/internal/design"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows/truncated"
	"gowci/core/internal/work"
)

// Parcel is [Rows] as plain data, for another process.
type Parcel struct {
	Shape
	Batches design.Batches
	Values  []float64 // row by row
	// Large rows are sent with the caller's own values, since a worker may have to read some afresh.
	Sparse   matrix.Sparse[int64, float64]
	Settings truncated.Settings
}

// parcelCopies allows for the parcel, its encoding, and the host's copy of that.
const parcelCopies = 5

// Export copies the rows.
func (r Rows) Export(team *work.Team) *Parcel {
	p := &Parcel{Batches: r.Batches()}
	p.N, p.D = r.Dims()
	team.Reserve(parcelCopies * 32 * float64(p.N))
	r.export(team, p)
	return p
}

func (e exact) export(team *work.Team, p *Parcel) {
	team.Reserve(parcelCopies * 8 * float64(p.N) * float64(p.D))
	p.Values = make([]float64, p.N*p.D)
	matrix.EachRow(team, e.Source, func(_, i int, row []float64) { copy(p.Values[i*p.D:], row) })
}

func (l large) export(team *work.Team, p *Parcel) {
	team.Reserve(parcelCopies * 8 * l.Stored)
	p.IsLarge, p.Sparse, p.Settings = true, matrix.ByRows(team, l.Source()), l.Settings
}

// Import returns rows that give the same bits as those that were exported.
func (p *Parcel) Import(team *work.Team) Rows {
	if !p.IsLarge {
		return Exact(matrix.RowMajor(p.Values, p.D), p.Batches)
	}
	x, err := matrix.NewSparse(p.N, p.D, false, p.Sparse.Starts, p.Sparse.Indices, p.Sparse.Values)
	work.Must(err)
	matrix.CheckIndices(team, x)
	team.Reserve(p.Bytes(x, team.Threads()))
	return p.Read(team, x, p.Batches, p.Settings.Metric, p.Settings.Seed)
}
