package matrix

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// A tile fits the second-level cache. One task takes a whole strip of columns, so
// column sums do not depend on the number of threads.
const (
	TileRows    = 64
	TileColumns = 512
)

// StripCount is the number of strips of [TileColumns] that cover so many.
func StripCount(columns int) int { return (columns + TileColumns - 1) / TileColumns }

// Centred is the working copy of the data: finite, centred, near unit scale and without constant columns.
// D is 0 if every column is constant.
type Centred struct {
	linalg.Dense[float64]
	Extent Extent // of the data as it was read
	// Exponent undoes the scaling: a centred value is the entry times 2^Exponent.
	Exponent int
	// IsShaken says that noise was added, so that the copy needs centring again.
	IsShaken bool
}

// CentredBytes is the memory of a working copy of n rows and d columns.
func CentredBytes(n, d int) float64 { return (8*float64(n+8) + 24) * float64(linalg.Stride(d)) }

// Centre reads source once. It ends the call at the first NaN or infinity.
func Centre(team *work.Team, source Source) *Centred {
	n, d := source.Dims()
	c := &Centred{Dense: linalg.NewDense[float64](team, n, d)}
	r := readRanges(team, source, func(_, row, column int) ([]float64, int) {
		return c.Data[row*c.Stride+column:], c.Stride
	})
	c.Extent, c.Exponent = r.Extent, max(r.Exponent(), -1000)
	var varying []int32
	midpoints := r.low[:0]
	for j := range d {
		if r.low[j] < r.high[j] {
			varying = append(varying, int32(j))
			midpoints = append(midpoints, r.midpoint(j))
		}
	}
	keepColumns(team, &c.Dense, varying)
	team.Each(StripCount(c.D), func(_, strip int) { c.centreStrip(team, strip*TileColumns, midpoints) })
	return c
}

// centreStrip subtracts the midpoints before it takes means, so that a large
// offset costs no digits and no sum overflows.
func (c *Centred) centreStrip(team *work.Team, column int, midpoints []float64) {
	midpoints = midpoints[column:min(c.D, column+TileColumns)]
	strip := c.Part(0, column, c.N, kernel.Pad(len(midpoints)))
	scale, sums := math.Ldexp(1, -c.Exponent), make([]float64, strip.Columns)
	for i := range c.N {
		team.Poll()
		row := strip.Row(i)
		for j, midpoint := range midpoints {
			row[j] = (row[j] - midpoint) * scale
		}
		kernel.Axpy(sums, 1, row)
	}
	for i := range c.N {
		team.Poll()
		kernel.Axpy(strip.Row(i), -1/float64(c.N), sums)
	}
}

// keepColumns moves the listed columns to the front and drops the rest.
func keepColumns(team *work.Team, c *linalg.Dense[float64], columns []int32) {
	if len(columns) == c.D {
		return
	}
	for i := range c.N {
		team.Poll()
		row := c.Row(i)
		for to, from := range columns {
			row[to] = row[from]
		}
		clear(row[len(columns):])
	}
	c.D, c.Columns, c.Lead = len(columns), kernel.Pad(len(columns)), kernel.Pad(len(columns))
}

// Unscale converts a length of the working copy to the caller's units.
func (c *Centred) Unscale(length float64) float64 { return math.Ldexp(length, c.Exponent) }

// UnscaleVariance converts a variance of the working copy to the caller's units.
func (c *Centred) UnscaleVariance(variance float64) float64 {
	return math.Ldexp(variance, 2*c.Exponent)
}

// ForPlots returns the rows of the first two of some components, in the caller's units.
func (c *Centred) ForPlots(components [][]float64) []float64 {
	out := make([]float64, 2*c.N)
	for k, scores := range components[:min(2, len(components))] {
		for i, score := range scores[:c.N] {
			out[2*i+k] = c.Unscale(score)
		}
	}
	return out
}
