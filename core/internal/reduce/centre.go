// Package reduce reads the caller's data into the form that the later stages
// use: finite, centred, near unit scale and without constant columns.
package reduce

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Source is data with observations in rows.
type Source interface {
	Dims() (rows, columns int)
	ReadTile(dst []float64, stride, row, column, rows, columns int)
}

// A tile fits the second-level cache. One task takes a whole strip of columns, so
// column sums do not depend on the number of threads.
const (
	TileRows    = 64
	TileColumns = 512
)

// Centred is the working copy of the data. D is 0 if every column is constant.
type Centred struct {
	linalg.Dense[float64]
	// Exponent undoes the scaling: a centred value is the entry times 2^Exponent.
	Exponent int
	// LooksLikeCounts says that the data is whole numbers that reach down near 0.
	LooksLikeCounts bool
	// Batches numbers each row's batch from 0, after [Centred.WithinBatches] found several.
	Batches    []int32
	BatchSizes []int
	BatchMeans [][]float64 // what centring within them took away
}

// Bytes is the memory of a working copy of n rows and d columns.
func Bytes(n, d int) float64 { return (8*float64(n+8) + 24) * float64(linalg.Stride(d)) }

// Centre reads source once. It ends the call at the first NaN or infinity.
func Centre(team *work.Team, source Source) *Centred {
	n, d := source.Dims()
	c := &Centred{Dense: linalg.NewDense[float64](team, n, d)}
	low, high := work.Alloc[float64](team, d), work.Alloc[float64](team, d)
	strips := make([]stripReport, stripCount(d))
	team.Each(len(strips), func(_, strip int) {
		strips[strip] = c.readStrip(team, source, strip*TileColumns, low, high)
	})
	whole := true
	for _, strip := range strips {
		if !strip.finite {
			work.Abort(FirstBadEntry(team, c, 0))
		}
		whole = whole && strip.whole
	}

	lowest, highest, widest := math.Inf(1), math.Inf(-1), 0.0
	var varying []int32
	for j := range d {
		lowest, highest = min(lowest, low[j]), max(highest, high[j])
		if low[j] < high[j] {
			// Halving first cannot overflow.
			widest = max(widest, high[j]/2-low[j]/2, math.SmallestNonzeroFloat64)
			low[len(varying)] = low[j]/2 + high[j]/2
			varying = append(varying, int32(j))
		}
	}
	c.LooksLikeCounts = whole && SpansLikeCounts(lowest, highest)
	_, c.Exponent = math.Frexp(widest)
	c.Exponent = max(c.Exponent, -1000)
	keepColumns(team, &c.Dense, varying)
	midpoints := low[:c.D]
	team.Each(stripCount(c.D), func(_, strip int) { c.centreStrip(team, strip*TileColumns, midpoints) })
	return c
}

func stripCount(columns int) int { return (columns + TileColumns - 1) / TileColumns }

type stripReport struct{ finite, whole bool }

// readStrip copies a strip of columns and records their ranges.
func (c *Centred) readStrip(team *work.Team, source Source, column int, low, high []float64) stripReport {
	width := min(TileColumns, c.D-column)
	low, high = low[column:][:width], high[column:][:width]
	for j := range low {
		low[j], high[j] = math.Inf(1), math.Inf(-1)
	}
	report := stripReport{finite: true, whole: true}
	for first := 0; first < c.N; first += TileRows {
		team.Poll()
		tile := c.Part(first, column, min(TileRows, c.N-first), width)
		source.ReadTile(tile.Data, tile.Stride, first, column, tile.Rows, width)
		for i := range tile.Rows {
			row := tile.Row(i)
			report.finite = widenRanges(low, high, row) && report.finite
			report.whole = report.whole && AllWhole(row)
		}
	}
	return report
}

// widenRanges extends each range to the row's value, and says if all are finite.
func widenRanges(low, high, row []float64) (finite bool) {
	finite, low, high = true, low[:len(row)], high[:len(row)]
	for j, x := range row {
		// NaN and infinity take this rare branch too.
		if !(x >= low[j] && x <= high[j]) || math.Abs(x) > math.MaxFloat64 {
			finite = finite && math.Abs(x) <= math.MaxFloat64
			low[j], high[j] = min(low[j], x), max(high[j], x)
		}
	}
	return finite
}

// AllWhole says whether no value has a fraction.
func AllWhole(row []float64) bool {
	for _, x := range row {
		if x != math.Trunc(x) {
			return false
		}
	}
	return true
}

// FirstBadEntry describes the first NaN or infinity in the given row or after it, or returns nil.
func FirstBadEntry(team *work.Team, source Source, from int) error {
	n, d := source.Dims()
	row := make([]float64, d)
	for i := from; i < n; i++ {
		team.Poll()
		source.ReadTile(row, d, i, 0, 1, d)
		for j, x := range row {
			if math.IsNaN(x) {
				return fault.At(i, j, "X has a missing value (NaN) at row {row}, column {column}; %s",
					adviceForGap(source, row, j))
			}
			if math.IsInf(x, 0) {
				return fault.At(i, j, "X has an infinite value (%v) at row {row}, column {column}; "+
					"if it is the log of 0, use log1p, or else drop that row or column", x)
			}
		}
	}
	return nil
}

// adviceForGap tells a gap in the data from the empty rows and columns that files have.
func adviceForGap(source Source, row []float64, j int) string {
	n, _ := source.Dims()
	column := make([]float64, n)
	source.ReadTile(column, 1, 0, j, n, 1)
	isPresent := func(x float64) bool { return !math.IsNaN(x) }
	switch {
	case !slices.ContainsFunc(column, isPresent):
		return "that column is empty, as when each line of a file ends in a separator; drop it"
	case len(row) > 1 && !slices.ContainsFunc(row, isPresent):
		return "that row is empty, as from a blank line or a note in a file; drop it"
	default:
		return "impute it, or drop that row or column"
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

// Unscale converts a length of the working copy to the caller's units.
func (c *Centred) Unscale(length float64) float64 { return math.Ldexp(length, c.Exponent) }

// UnscaleVariance converts a variance of the working copy to the caller's units.
func (c *Centred) UnscaleVariance(variance float64) float64 {
	return math.Ldexp(variance, 2*c.Exponent)
}

// SpansLikeCounts says whether whole numbers of this range reach down near 0, as counts do.
func SpansLikeCounts(lowest, highest float64) bool {
	return lowest >= 0 && highest >= 3 && lowest <= highest/4
}
