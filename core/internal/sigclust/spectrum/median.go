package spectrum

import (
	"math"
	"math/rand/v2"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// entries is the values of a matrix, or their distances from centre.
type entries struct {
	source   matrix.Source
	distance bool
	centre   float64
}

// medianAbsoluteDeviation is over all entries, and exact.
func medianAbsoluteDeviation(team *work.Team, source matrix.Source) float64 {
	centre := entries{source: source}.median(team, bracketSigmas)
	return entries{source, true, centre}.median(team, bracketSigmas)
}

const bracketSigmas = 4

// median brackets the answer from a sample, sigmas standard errors either way,
// so that one pass need keep only the few entries inside the bracket.
func (e entries) median(team *work.Team, sigmas float64) float64 {
	n, d := e.source.Dims()
	count := n * d
	sample := e.sample(team)
	for ; ; sigmas *= 4 {
		low, high := math.Inf(-1), math.Inf(1)
		if reach := int(sigmas * math.Sqrt(float64(len(sample))) / 2); reach < len(sample)/2-1 {
			low, high = nthSmallest(sample, len(sample)/2-reach), nthSmallest(sample, len(sample)/2+reach)
		}
		t := e.tally(team, low, high)
		lower, foundLower := t.nth((count-1)/2, low, high)
		upper, foundUpper := t.nth(count/2, low, high)
		if foundLower && foundUpper {
			return lower/2 + upper/2
		}
	}
}

func (e entries) sample(team *work.Team) []float64 {
	const worthSampling = 4096
	n, d := e.source.Dims()
	if n*d < worthSampling {
		return nil
	}
	sample := work.Alloc[float64](team, int(math.Pow(float64(n*d), 2.0/3)))
	parts := slices.Collect(slices.Chunk(sample, 2048))
	team.Each(len(parts), func(_, k int) {
		random := rand.New(rand.NewPCG(0, uint64(k)))
		for i := range parts[k] {
			e.source.ReadTile(parts[k][i:], 1, random.IntN(n), random.IntN(d), 1, 1)
		}
	})
	e.transform(sample)
	return sample
}

func (e entries) transform(values []float64) {
	if e.distance {
		for i, x := range values {
			values[i] = math.Abs(x - e.centre)
		}
	}
}

// tally places entries against a bracket. Ties with its ends are only counted,
// because in sparse data they are most of the matrix.
type tally struct {
	below, atLow, atHigh int
	inside               []float64
}

func (e entries) tally(team *work.Team, low, high float64) (total tally) {
	n, d := e.source.Dims()
	width := min(d, matrix.TileColumns)
	height := min(n, matrix.TileRows*matrix.TileColumns/width)
	across := (d + width - 1) / width
	tallies, tiles := make([]tally, team.Threads()), make([][]float64, team.Threads())
	team.Each(across*((n+height-1)/height), func(worker, i int) {
		if tiles[worker] == nil {
			tiles[worker] = make([]float64, height*width)
		}
		row, column := i/across*height, i%across*width
		rows, columns := min(height, n-row), min(width, d-column)
		tile := kernel.Block[float64]{Data: tiles[worker], Stride: columns, Rows: rows, Columns: columns}
		if held, ok := e.source.(*matrix.Centred); ok {
			tile = held.Part(row, column, rows, columns)
		} else {
			e.source.ReadTile(tile.Data, columns, row, column, rows, columns)
		}
		below, kept := 0, 0
		for i := range rows {
			under, within := e.sift(tiles[worker][kept:], tile.Row(i), low, high)
			below, kept = below+under, kept+within
		}
		tallies[worker] = tallies[worker].with(below, tiles[worker][:kept], low, high)
	})
	for _, t := range tallies {
		total = tally{
			total.below + t.below, total.atLow + t.atLow, total.atHigh + t.atHigh,
			slices.Concat(total.inside, t.inside),
		}
	}
	return total
}

// sift counts the entries below the bracket, and copies those within it to out.
func (e entries) sift(out, values []float64, low, high float64) (below, kept int) {
	centre, keep := e.centre, uint64(math.MaxUint64)
	if e.distance {
		keep >>= 1
	}
	for _, x := range values {
		// Half of the values fall either way, so only the rare case may branch.
		x = math.Float64frombits(math.Float64bits(x-centre) & keep)
		under := kernel.OneIf(x < low)
		below += under
		if under+kernel.OneIf(x > high) == 0 {
			out[kept] = x
			kept++
		}
	}
	return below, kept
}

// with works on a copy, since threads' tallies share cache lines.
func (t tally) with(below int, within []float64, low, high float64) tally {
	t.below += below
	for _, x := range within {
		switch x {
		case low:
			t.atLow++
		case high:
			t.atHigh++
		default:
			t.inside = append(t.inside, x)
		}
	}
	return t
}

// nth returns the entry of the given rank, if the bracket holds it.
func (t tally) nth(rank int, low, high float64) (value float64, found bool) {
	rank -= t.below + t.atLow
	switch {
	case rank < 0:
		return low, rank >= -t.atLow
	case rank < len(t.inside):
		return nthSmallest(t.inside, rank), true
	default:
		return high, rank < len(t.inside)+t.atHigh
	}
}

// nthSmallest is quickselect. It reorders values.
func nthSmallest(values []float64, rank int) float64 {
	random := rand.NewPCG(0, 0)
	for {
		pivot := values[random.Uint64()%uint64(len(values))]
		smaller := moveToFront(values, pivot)
		if rank < smaller {
			values = values[:smaller]
			continue
		}
		values, rank = values[smaller:], rank-smaller
		if math.IsInf(pivot, 1) {
			return pivot
		}
		equal := moveToFront(values, math.Nextafter(pivot, math.Inf(1)))
		if rank < equal {
			return pivot
		}
		values, rank = values[equal:], rank-equal
	}
}

// moveToFront puts the values below limit first, and counts them.
func moveToFront(values []float64, limit float64) (moved int) {
	for i, x := range values {
		values[i], values[moved] = values[moved], x
		moved += kernel.OneIf(x < limit)
	}
	return moved
}
