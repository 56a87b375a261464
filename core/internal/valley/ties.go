package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

// A count's zeros and a rating's steps leave gaps that say nothing about clusters. Noise fills them.

// tieNoise returns the deviation of the noise for each column, or nil if none needs any.
// Glanced are the rows that decide which columns are tied.
func tieNoise(team *work.Team, x *linalg.Dense[float64], glanced []int32) []float64 {
	const stripWidth = 8 // a cache line
	noise := make([]float64, x.D)
	least, scale := leastRepeats(len(glanced)), noiseScale(x.D)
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
				noise[j] = scale * step(sortedColumn(x, labeling.Count(x.N), j))
			} else if isTied(values) {
				noise[j] = scale * step(values)
			}
		}
	})
	if !slices.ContainsFunc(noise, func(deviation float64) bool { return deviation > 0 }) {
		return nil
	}
	return noise
}

func leastRepeats(rows int) int { return max(2, int(math.Ceil(tiedShare*float64(rows)))) }

func noiseScale(features int) float64 {
	return noisePerStep * math.Sqrt(min(1, fewFeatures/float64(features)))
}

func isTied(sorted []float64) bool {
	repeats := 0
	for t, value := range sorted[1:] {
		repeats += kernel.OneIf(value == sorted[t])
	}
	return repeats >= leastRepeats(len(sorted))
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

// step is how far the commonest of the sorted values must spread to cover as many other rows
// as it holds, or else half of them.
func step(values []float64) (distance float64) {
	from, to := commonest(values)
	mass, low, high := values[from], from-1, to
	for range min(to-from, (len(values)-(to-from)+1)/2) {
		if high == len(values) || low >= 0 && mass-values[low] < values[high]-mass {
			distance = mass - values[low]
			low--
		} else {
			distance = values[high] - mass
			high++
		}
	}
	return distance
}

// addNoise leaves x no longer centred.
func addNoise(team *work.Team, x *linalg.Dense[float64], noise []float64, seed uint64) {
	team.Each(x.N, func(_, i int) {
		row, first := x.Row(i), rng.AtCount(seed)+uint64(i)*uint64(x.D)
		for j, deviation := range noise {
			row[j] += deviation * rng.NearlyNormal(first+uint64(j))
		}
	})
}

// kinds returns the places to keep so that copies count once. It keeps all where there are
// few kinds of row, or where the features are so coarse that rows coincide by chance.
func kinds(team *work.Team, x reduce.Source, o order.Order) []int32 {
	all := labeling.Count(len(o.Rows))
	firsts := slices.DeleteFunc(slices.Clone(all), func(place int32) bool { return o.Repeats[place] })
	if len(firsts) == len(all) || len(firsts) < fewestKinds {
		return all
	}
	glanced := reduce.Subset{Source: x, Rows: labeling.Pick(o.Rows, labeling.Sample(firsts, glancedRows))}
	n, d := glanced.Dims()
	values, count := make([]float64, n), float64(len(firsts))
	logChance := 0.0 // that two rows agree in every feature
	for j := range d {
		team.Poll()
		glanced.ReadTile(values, 1, 0, j, n, 1)
		slices.Sort(values)
		from, to := commonest(values)
		logChance += math.Log(max(float64(to-from-1)/float64(n), 1/count))
		if logChance <= -chanceExponent*math.Log(count) {
			return firsts
		}
	}
	return all
}

// commonest returns the ends of the first of the longest runs in sorted values.
func commonest(values []float64) (from, to int) {
	to = 1
	for start, end := range order.Runs(len(values), func(a, b int) bool { return values[a] == values[b] }) {
		if end-start > to-from {
			from, to = start, end
		}
	}
	return from, to
}
