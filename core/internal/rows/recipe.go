package rows

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/rng"
	"gowci/core/internal/rows/truncated"
	"gowci/core/internal/work"
)

// Recipe holds a test's rules for reading rows: which features are tied, and the noise that smooths those.
type Recipe struct {
	Seed   uint64
	Rounds int // of a truncated decomposition
	Glance int // the most rows from which ties are judged
	// LeastRepeats is the number of rows that must repeat an earlier value, among so many, for a feature to be tied.
	LeastRepeats func(rows int) int
	// Noise is the deviation for a tied feature with these values, among so many features.
	Noise func(sorted []float64, features int) float64
}

// TieNoise returns the deviation of the noise for each column, or nil if none needs any.
// Glanced are the rows that decide which columns are tied.
func (r *Recipe) TieNoise(team *work.Team, x *linalg.Dense[float64], glanced []int32) []float64 {
	const stripWidth = 8 // a cache line
	noise, least := make([]float64, x.D), r.LeastRepeats(len(glanced))
	screens := make([]*screen, team.Threads())
	team.Each((x.D+stripWidth-1)/stripWidth, func(worker, strip int) {
		if screens[worker] == nil {
			screens[worker] = new(screen)
		}
		for j := strip * stripWidth; j < min(x.D, (strip+1)*stripWidth); j++ {
			if screens[worker].mostRepeats(x, glanced, j) < least {
				continue
			}
			team.Poll()
			values := sortedColumn(x, glanced, j)
			if values[0] == values[len(values)-1] { // the glance missed all of its other values
				noise[j] = r.Noise(sortedColumn(x, labeling.Range(x.N), j), x.D)
			} else if r.isTied(values) {
				noise[j] = r.Noise(values, x.D)
			}
		}
	})
	if !slices.ContainsFunc(noise, func(deviation float64) bool { return deviation > 0 }) {
		return nil
	}
	return noise
}

func (r *Recipe) largeTieNoise(team *work.Team, m *truncated.Matrix) []float64 {
	noise := make([]float64, m.Features())
	glanced := labeling.Sample(order.Of(team, keysOf(m)).Rows, r.Glance)
	m.Pick(glanced).EachColumn(team, func(j int, sorted []float64) {
		if r.isTied(sorted) {
			noise[j] = r.Noise(sorted, len(noise))
		}
	})
	return noise
}

func (r *Recipe) isTied(sorted []float64) bool {
	repeats := 0
	for t, value := range sorted[1:] {
		repeats += kernel.OneIf(value == sorted[t])
	}
	return repeats >= r.LeastRepeats(len(sorted))
}

func (r *Recipe) addNoise(team *work.Team, x *linalg.Dense[float64], noise []float64) {
	team.Each(x.N, func(_, i int) {
		row, first := x.Row(i), rng.AtCount(r.Seed)+uint64(i)*uint64(x.D)
		for j, deviation := range noise {
			row[j] += deviation * rng.NearlyNormal(first+uint64(j))
		}
	})
}

// screen spares sorting the columns that cannot be tied. Each slot marks the last column that reached it.
type screen [1 << 14]int32

// mostRepeats is no less than the number of rows that repeat an earlier value of the column.
func (s *screen) mostRepeats(x *linalg.Dense[float64], rows []int32, column int) (repeats int) {
	for _, i := range rows {
		slot := &s[rng.AtCount(math.Float64bits(x.Data[int(i)*x.Stride+column]))%uint64(len(s))]
		if *slot == int32(column)+1 {
			repeats++
		}
		*slot = int32(column) + 1
	}
	return repeats
}

func sortedColumn(x *linalg.Dense[float64], rows []int32, column int) []float64 {
	values := make([]float64, len(rows))
	for t, i := range rows {
		values[t] = x.Data[int(i)*x.Stride+column]
	}
	slices.Sort(values)
	return values
}
