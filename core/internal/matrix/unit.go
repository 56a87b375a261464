package matrix

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// unitRows is a source with each row shifted and then scaled to length 1.
type unitRows struct {
	Source
	shifts, scales []float64
}

// IsAngular says whether the metric scales rows to length 1.
func IsAngular(metric terms.Metric) bool {
	return metric == terms.MetricCorrelation || metric == terms.MetricCosine
}

// InMetric returns rows whose squared distances are twice the cosine or correlation distances of x's,
// or for another metric x itself. It is valid within the team's scope.
func InMetric(team *work.Team, x Source, metric terms.Metric) Source {
	if !IsAngular(metric) {
		return x
	}
	n, _ := x.Dims()
	centre := metric == terms.MetricCorrelation
	u := unitRows{x, work.Alloc[float64](team, n), work.Alloc[float64](team, n)}
	EachRow(team, x, func(_, i int, row []float64) { u.shifts[i], u.scales[i] = measure(row, centre) })
	RequireDirections(u.scales, centre)
	return u
}

// RequireDirections ends the call at the first row whose scale is 0.
func RequireDirections(scales []float64, centre bool) {
	if row := slices.Index(scales, 0); row >= 0 && centre {
		work.Abort(fault.At(row, -1, "row {row} of X is constant, so it has no correlation with the others; drop it"))
	} else if row >= 0 {
		work.Abort(fault.At(row, -1, "row {row} of X is all zeros, so it has no direction for the cosine distance; "+
			"drop it"))
	}
}

// MeasureStored returns a row's mean if centre is set, and its length about that. The row has d
// entries, and all but the given ones are 0. The scale is 0 if it has no direction.
func MeasureStored(values []float64, d int, centre bool) (shift, scale float64) {
	if len(values) == d {
		return measure(values, centre)
	}
	if len(values) == 0 {
		return 0, 0
	}
	_, length := measure(values, false)
	if !centre {
		return 0, length
	}
	for _, x := range values {
		shift += x / float64(d)
	}
	return shift, length * math.Sqrt(1-float64(d)*(shift/length)*(shift/length))
}

// measure leaves a row with NaN or infinity as it is, for the error that will name the entry.
func measure(row []float64, centre bool) (shift, scale float64) {
	low, high := slices.Min(row), slices.Max(row)
	largest := max(-low, high)
	switch {
	case !(largest <= math.MaxFloat64):
		return 0, 1
	case largest == 0 || centre && low == high:
		return 0, 0
	case centre:
		for _, x := range row {
			shift += x / float64(len(row))
		}
	}
	squares := 0.0
	for _, x := range row {
		x = (x - shift) / largest
		squares += x * x
	}
	return shift, largest * math.Sqrt(squares)
}

func (u unitRows) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	u.Source.ReadTile(dst, stride, row, column, rows, columns)
	for i := range rows {
		out, shift, scale := dst[i*stride:][:columns], u.shifts[row+i], u.scales[row+i]
		for j, x := range out {
			out[j] = (x - shift) / scale
		}
	}
}

// Between returns the Euclidean, cosine and correlation distances between two rows of x.
func Between(x Source, i, j int) (euclidean, cosine, correlation float64) {
	_, d := x.Dims()
	a, b := make([]float64, d), make([]float64, d)
	x.ReadTile(a, d, i, 0, 1, d)
	x.ReadTile(b, d, j, 0, 1, d)
	angular := func(centre bool) (distance float64) {
		shiftA, scaleA := measure(a, centre)
		shiftB, scaleB := measure(b, centre)
		for k := range a {
			step := (a[k]-shiftA)/scaleA - (b[k]-shiftB)/scaleB
			distance += step * step / 2
		}
		return distance
	}
	for k := range a {
		euclidean = math.Hypot(euclidean, a[k]-b[k])
	}
	return euclidean, angular(false), angular(true)
}
