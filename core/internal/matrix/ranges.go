package matrix

import (
	"math"
	"sync/atomic"

	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Extent sums up the ranges of a matrix's columns.
type Extent struct {
	lowest, highest float64
	Widest          float64 // half of the widest range, or 0 if no column varies
	HasFractions    bool
}

// NewExtent is that of no columns.
func NewExtent() Extent { return Extent{lowest: math.Inf(1), highest: math.Inf(-1)} }

// Add takes one more column's range.
func (e *Extent) Add(low, high float64) {
	e.lowest, e.highest = min(e.lowest, low), max(e.highest, high)
	if low < high { // halving first cannot overflow
		e.Widest = max(e.Widest, high/2-low/2, math.SmallestNonzeroFloat64)
	}
}

// Exponent is the power of two that covers [Extent.Widest].
func (e Extent) Exponent() int {
	_, exponent := math.Frexp(e.Widest)
	return exponent
}

// LooksLikeCounts says whether the values are whole numbers that reach down near 0.
func (e Extent) LooksLikeCounts() bool {
	return !e.HasFractions && e.lowest >= 0 && e.highest >= 3 && e.lowest <= e.highest/4
}

type ranges struct {
	Extent
	low, high []float64 // of each column
}

func (r *ranges) midpoint(column int) float64 { return r.low[column]/2 + r.high[column]/2 }

// readRanges reads each tile of x into the space that room gives it. It ends the call at the first NaN or infinity.
func readRanges(team *work.Team, x Source, room func(worker, row, column int) (tile []float64, stride int)) ranges {
	n, d := x.Dims()
	r := ranges{NewExtent(), work.Alloc[float64](team, d), work.Alloc[float64](team, d)}
	var hasBadEntry, hasFractions atomic.Bool
	team.Each(StripCount(d), func(worker, strip int) {
		column := strip * TileColumns
		width := min(TileColumns, d-column)
		low, high := r.low[column:][:width], r.high[column:][:width]
		for j := range low {
			low[j], high[j] = math.Inf(1), math.Inf(-1)
		}
		for first := 0; first < n; first += TileRows {
			team.Poll()
			tile, stride := room(worker, first, column)
			x.ReadTile(tile, stride, first, column, min(TileRows, n-first), width)
			for i := range min(TileRows, n-first) {
				row := tile[i*stride:][:width]
				if !widenRanges(low, high, row) {
					hasBadEntry.Store(true)
				}
				if !hasFractions.Load() && !AllWhole(row) {
					hasFractions.Store(true)
				}
			}
		}
	})
	if hasBadEntry.Load() {
		work.Abort(FirstBadEntry(team, x, 0))
	}
	r.HasFractions = hasFractions.Load()
	for j := range d {
		r.Add(r.low[j], r.high[j])
	}
	return r
}

// Survey finds without a copy what [Centre] would, and whether any two rows of a group would then differ.
func Survey(team *work.Team, x Source, groups []int32) (e Extent, varies bool) {
	n, d := x.Dims()
	team.Scope(func(team *work.Team) {
		stride := min(d, TileColumns)
		tiles := linalg.Vectors[float64](team, team.Threads(), min(n, TileRows)*stride)
		r := readRanges(team, x, func(worker, _, _ int) ([]float64, int) { return tiles[worker], stride })
		e = r.Extent
		latest, pair := map[int32]int32{}, work.Alloc[float64](team, 2*d)
		for i := 0; i < n && !varies; i++ {
			team.Poll()
			if other, isSeen := latest[groups[i]]; isSeen {
				Subset{x, []int32{other, int32(i)}}.ReadTile(pair, d, 0, 0, 2, d)
				for j := range d {
					varies = varies || pair[j]-r.midpoint(j) != pair[d+j]-r.midpoint(j)
				}
			}
			latest[groups[i]] = int32(i)
		}
	})
	return e, varies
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
