// Package null simulates the index's distribution when there is one cluster.
//
// Draws are stored in single precision, and the running sums behind their index
// are in double.
package null

import (
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/sigclust/spectrum"
)

// Plan is all that a draw depends on, besides its number. It holds no data.
type Plan struct {
	N     int
	Model spectrum.Model
	// Rotation keeps the Model's spikes as every draw's sample eigenvalues.
	Rotation bool
	Search   search.Settings
	Seed     uint64
	// Batches, if not nil, holds the sizes of the groups of rows that have their own means.
	Batches []int `json:",omitempty"`
}

// degrees is the rows less the means.
func (p *Plan) degrees() int { return p.N - max(1, len(p.Batches)) }

// triangular says whether Bartlett's n by n factor stands in for the floor.
func (p *Plan) triangular() bool { return p.Model.FloorCount >= p.N }

// Columns is the width of a draw.
func (p *Plan) Columns() int { return len(p.Model.Spikes) + min(p.Model.FloorCount, p.N) }

// storedColumns includes spare ones, which let a row of the triangle end on a whole batch of normals.
func (p *Plan) storedColumns() int {
	if p.triangular() {
		return roundToBatch(p.Columns())
	}
	return p.Columns()
}

// Draws are the results of consecutive draws, with one column for each g.
type Draws struct {
	Statistics []float64
	Sizes      []int32 // of the smaller cluster
}
