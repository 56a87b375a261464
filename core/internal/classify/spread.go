package classify

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Spread says how far rows lie from their clusters. The distance is Mahalanobis's, for one covariance
// that all clusters share: its leading axes, and one variance for all other directions.
//
// The rows are dealt into two halves. Each half estimates the covariance, and the other half's distances
// under it are kept. A new row is compared with both, which is cross-conformal prediction (Vovk 2015).
type Spread struct {
	Means   []float64 // a row for each cluster
	Offsets []float64 // a row for each batch; nil for one
	Halves  []terms.Half
}

// heldOutRows is the most distances of a [terms.Half].
const heldOutRows = 500

// spreadSample is the most rows that a covariance is estimated from.
func spreadSample(d int) int {
	if d <= narrow {
		return 1024
	}
	return max(16, min(256, 1<<21/d))
}

// spreadOf takes the rows and their clusters' means before the offsets are removed, and changes the means.
func (f *fitter) spreadOf(team *work.Team, x matrix.Source, means [][]float64) *Spread {
	_, d := x.Dims()
	s, members := new(Spread), labeling.Members(f.Labels, len(means))
	for cluster, mean := range means {
		shares := make([]float64, max(1, len(f.offsets)))
		for _, i := range members[cluster] {
			shares[f.batches[i]] += 1 / float64(len(members[cluster]))
		}
		for batch, offset := range f.offsets {
			kernel.Axpy(mean, -shares[batch], offset)
		}
		s.Means = append(s.Means, mean[:d]...)
	}
	for _, offset := range f.offsets {
		s.Offsets = append(s.Offsets, offset[:d]...)
	}
	// residual is row i less the mean of the other samples in its cluster.
	samples, counts := f.samplesAndCounts()
	residual := func(out []float64, i int32) {
		f.x.ReadTile(out, d, int(i), 0, 1, d)
		kernel.Axpy(out, -1, means[f.Labels[i]])
		size := float64(len(members[f.Labels[i]]))
		linalg.Scale(out, size/(size-counts[samples[i]]))
	}
	// asIfNew measures row i from the cluster that it reaches, as a new row is measured.
	asIfNew := func(out []float64, i int32) {
		x.ReadTile(out, d, int(i), 0, 1, d)
		reached := Reach(f.rules, out[:d], int(f.batches[i]))
		if reached == f.Labels[i] || reached == Nowhere {
			residual(out, i)
			return
		}
		f.x.ReadTile(out, d, int(i), 0, 1, d)
		kernel.Axpy(out, -1, means[reached])
	}
	var halves [2][]int32
	for i, sample := range samples {
		if float64(len(members[f.Labels[i]])) > counts[sample] {
			half := (uint64(sample) + rng.AtCount(uint64(sample/2))) % 2 // one of each pair, at random
			halves[half] = append(halves[half], int32(i))
		}
	}
	for k := 0; k < 2 && min(len(halves[0]), len(halves[1])) > 0; k++ {
		team.Scope(func(team *work.Team) {
			own := slices.DeleteFunc(slices.Clone(halves[k]), f.isWild)
			if len(own) == 0 {
				own = halves[k]
			}
			half := fitHalf(team, labeling.Sample(own, spreadSample(d)), d, residual)
			others := labeling.Sample(halves[1-k], heldOutRows)
			rows := linalg.Vectors[float64](team, team.Threads(), d)
			half.Distances = make([]float64, len(others))
			team.Each(len(others), func(worker, t int) {
				asIfNew(rows[worker], others[t])
				half.Distances[t] = distance(half, rows[worker][:d])
			})
			slices.Sort(half.Distances)
			s.Halves = append(s.Halves, half)
		})
	}
	return s
}

// samplesAndCounts numbers the rows' samples as they first appear, and counts the rows of each.
func (f *fitter) samplesAndCounts() (samples []int32, counts []float64) {
	if f.Samples == nil {
		return labeling.Range(len(f.Labels)), slices.Repeat([]float64{1}, len(f.Labels))
	}
	samples, count := labeling.ByAppearance(f.Samples)
	counts = make([]float64, count)
	for _, sample := range samples {
		counts[sample]++
	}
	return samples, counts
}

func fitHalf(team *work.Team, rows []int32, d int, residual func(out []float64, i int32)) (h terms.Half) {
	const mostAxes, rowsPerAxis, mostEntries, leastShare, resolution = 50, 3, 150_000, 1e-10, 1e-11
	x, sizes := linalg.NewDense[float64](team, len(rows), d), make([]float64, len(rows))
	team.Each(x.N, func(_, t int) {
		residual(x.Row(t), rows[t])
		for _, value := range x.Row(t) {
			if math.Abs(value) > sizes[t] {
				sizes[t] = math.Abs(value)
			}
		}
	})
	// Rows of like length keep a wild one from taking an axis, and extreme units in range.
	unit := max(slices.Sorted(slices.Values(sizes))[x.N/2], slices.Max(sizes)*leastShare, 1e-300)
	for t, size := range sizes {
		linalg.Scale(x.Row(t), 1/max(unit, size/4))
	}
	principal := linalg.Decompose(team, &x, false)
	count := principal.Resolved(min(d, mostAxes, x.N/rowsPerAxis, mostEntries/d), resolution)
	axes, squares := principal.Axes(team, count), principal.Squares
	for k, axis := range axes {
		h.Axes = append(h.Axes, axis[:d]...)
		h.Deviations = append(h.Deviations, unit*math.Sqrt(squares[k]/float64(x.N)))
	}
	rest := leastShare * max(1, squares[0])
	for _, square := range squares[len(axes):] {
		rest += max(0, square)
	}
	h.Deviations = append(h.Deviations, unit*math.Sqrt(rest/float64(x.N)/float64(max(1, d-len(axes)))))
	return h
}

// distance takes a row less its cluster's mean, and changes it.
func distance(h terms.Half, residual []float64) (squared float64) {
	d, other := len(residual), h.Deviations[len(h.Deviations)-1]
	linalg.Scale(residual, 1/other)
	rest := linalg.Dot(residual, residual)
	for k, deviation := range h.Deviations[:len(h.Deviations)-1] {
		along := linalg.Dot(h.Axes[k*d:][:d], residual)
		rest -= along * along
		along *= other / deviation
		squared += along * along
	}
	if len(h.Axes) < d*d {
		squared += max(0, rest)
	}
	if math.IsNaN(squared) { // it overflowed
		return math.Inf(1)
	}
	return squared
}

// HeldOut is the number of distances that a new row's is compared with.
func (s *Spread) HeldOut() (count int) {
	for _, half := range s.Halves {
		count += len(half.Distances)
	}
	return count
}

// Typicality is the share of the held-out rows, and the new one itself, that lie at least as far from
// their clusters as that one does from the given cluster.
func (s *Spread) Typicality(row []float64, cluster int32, batch int) float64 {
	d, farther := len(row), 1
	residual := make([]float64, d)
	for _, half := range s.Halves {
		for j, mean := range s.Means[int(cluster)*d:][:d] {
			residual[j] = row[j] - mean
		}
		for j := 0; j < d && s.Offsets != nil; j++ {
			residual[j] -= s.Offsets[batch*d+j]
		}
		const rounding = 1 - 1e-9 // so that a row ties with its copies
		farther += len(half.Distances) - sort.SearchFloat64s(half.Distances, rounding*distance(half, residual))
	}
	return float64(farther) / float64(1+s.HeldOut())
}

// Nearest returns the cluster whose mean is nearest to each one's, or -1 if there is only one.
func (s *Spread) Nearest(team *work.Team, clusters int) []int32 {
	d, nearest := len(s.Means)/clusters, slices.Repeat([]int32{-1}, clusters)
	team.Each(clusters, func(_, a int) {
		least := math.Inf(1)
		for b := range clusters {
			team.Poll()
			apart := floats.Distance(s.Means[a*d:][:d], s.Means[b*d:][:d], 2)
			if b != a && (apart < least || nearest[a] < 0) {
				nearest[a], least = int32(b), apart
			}
		}
	})
	return nearest
}
