package truncated

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Settings say how the rows are compared, and where the iteration starts.
type Settings struct {
	Metric terms.Metric
	Seed   uint64
}

// largestEntry keeps products finite. A row that reaches it is wild, wherever it is cut off.
const largestEntry = 0x1p40

// reading turns the caller's values into the entries S.
type reading struct {
	rowShifts, rowScales []float64 // nil unless rows have unit length
	kept                 []int32   // the caller's column for each of S
	shifts               []float64 // for each of S
	scale                float64
	origin               []float64 // the row, in all of the caller's columns, at which S is 0
	Extent               matrix.Extent
}

// New reads x twice. It ends the call at the first NaN or infinity.
func New(team *work.Team, x matrix.Source, s Settings) *Matrix {
	n, d := x.Dims()
	r, counts, digests := survey(team, x, s.Metric)
	w := &whole{Settings: s, reading: r, store: dense{r, x}, source: x}
	for _, count := range counts {
		w.Stored += float64(count)
	}
	if empty := len(r.kept) - mostFeatures(x); empty > 0 {
		team.Reserve(packedBytes(n, empty, 0) + float64(team.Threads()*8*Width)*float64(empty))
	}

	const packedShare = 0.1 // of a dense matrix's entries: packing more would take too much memory
	isWorthPacking := w.Stored <= packedShare*float64(n)*float64(d)
	if matrix.IsSparse(x) || isWorthPacking && team.TryReserve(packedBytes(n, d, w.Stored)) == nil {
		w.store = pack(team, x, r, counts)
	}
	w.measureRows(team, n, s.Metric == terms.MetricCorrelation)
	w.rankRows(team, digests)
	return &Matrix{w, labeling.Range(n)}
}

// span is what some of a feature's values, none of them 0, have shown.
type span struct {
	low, high, nearest float64 // nearest to 0, and positive in a tie
	count              int
}

func (s *span) add(other span) {
	if s.count == 0 {
		*s = other
		return
	}
	s.count += other.count
	if other.low < s.low {
		s.low = other.low
	}
	if other.high > s.high {
		s.high = other.high
	}
	if size := math.Abs(other.nearest); size < math.Abs(s.nearest) || other.nearest == -s.nearest && s.nearest < 0 {
		s.nearest = other.nearest
	}
}

// survey returns how to read x, and for each row the number and a digest of its values that are not 0.
func survey(team *work.Team, x matrix.Source, metric terms.Metric) (r *reading, counts []int32, digests []uint64) {
	const oddMixer = 0x9E3779B97F4A7C15
	n, d := x.Dims()
	r, counts, digests = new(reading), make([]int32, n), make([]uint64, n)
	sizes, isCentred := make([]float64, n), metric == terms.MetricCorrelation
	if matrix.IsAngular(metric) {
		r.rowShifts, r.rowScales = make([]float64, n), make([]float64, n)
	}
	spans, hasFractions := make([][]span, team.Threads()), make([]bool, team.Threads())
	for worker := range spans {
		spans[worker] = make([]span, d)
	}
	matrix.EachStoredRow(team, x, func(worker, i int, columns []int32, values []float64) {
		counts[i] = int32(len(values))
		if matrix.IsAngular(metric) {
			centre, length := matrix.MeasureStored(values, d, isCentred)
			r.rowScales[i] = length
			if len(values) == d { // there are no zeros to keep
				r.rowShifts[i] = centre
			}
			r.normalise(int32(i), values)
		}
		if !hasFractions[worker] && !matrix.AllWhole(values) {
			hasFractions[worker] = true
		}
		own, size, digest := spans[worker], 0.0, uint64(0)
		for t, value := range values {
			own[columns[t]].add(span{value, value, value, 1})
			size = max(size, math.Abs(value))
			digest = (digest ^ math.Float64bits(value)) * oddMixer
		}
		sizes[i], digests[i] = size, digest
	})
	matrix.RequireDirections(r.rowScales, isCentred)
	if bad := slices.IndexFunc(sizes, func(size float64) bool { return !(size <= math.MaxFloat64) }); bad >= 0 {
		work.Must(matrix.FirstBadEntry(team, x, bad))
	}
	for _, other := range spans[1:] {
		for j, part := range other {
			if part.count > 0 {
				spans[0][j].add(part)
			}
		}
	}
	r.chooseColumns(spans[0], n, isCentred)
	r.Extent.HasFractions = slices.Contains(hasFractions, true)
	r.chooseScale(sizes)
	return r, counts, digests
}

func (r *reading) chooseColumns(spans []span, n int, isCentred bool) {
	r.Extent = matrix.NewExtent()
	for j, s := range spans {
		if s.count < n {
			s.add(span{count: 1})
		}
		r.Extent.Add(s.low, s.high)
		r.origin = append(r.origin, s.nearest)
		if s.low < s.high || isCentred { // centring a row moves its constant features too
			r.kept = append(r.kept, int32(j))
			r.shifts = append(r.shifts, s.nearest)
		}
	}
	if isCentred {
		floats.AddConst(-mean(r.origin), r.origin)
	}
}

// chooseScale brings an ordinary row near 1, so that a wild one cannot make the others vanish.
func (r *reading) chooseScale(rowSizes []float64) {
	size := r.Extent.Widest
	if sizes := slices.DeleteFunc(rowSizes, func(size float64) bool { return size == 0 }); len(sizes) > 0 {
		slices.Sort(sizes)
		size = min(size, sizes[len(sizes)/2])
	}
	_, exponent := math.Frexp(size)
	r.scale = math.Ldexp(1, -max(exponent, -1000))
}

// normalise gives some of row i's values the scale of a unit row, if the metric asks for that.
func (r *reading) normalise(i int32, values []float64) {
	if r.rowScales == nil || r.rowScales[i] == 0 {
		return
	}
	for t, value := range values {
		values[t] = (value - r.rowShifts[i]) / r.rowScales[i]
	}
}

// entry takes a value that is normalised and shifted.
func entry(value, scale float64) float32 {
	value *= scale
	if math.Abs(value) > largestEntry {
		value = math.Copysign(largestEntry, value)
	}
	return float32(value)
}
