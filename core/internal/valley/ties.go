package valley

import (
	"math"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// kinds is step 1.2. It returns the places to keep so that copies count once. It keeps all where there
// are few kinds of row, or where the features are so coarse that rows coincide by chance.
func kinds(team *work.Team, x matrix.Source, o order.Order) []int32 {
	all := labeling.Range(len(o.Rows))
	firsts := slices.DeleteFunc(slices.Clone(all), func(place int32) bool { return o.Repeats[place] })
	if len(firsts) == len(all) || len(firsts) < fewestKinds {
		return all
	}
	glanced := matrix.Subset{Source: x, Rows: labeling.Pick(o.Rows, labeling.Sample(firsts, glancedRows))}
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

// recipe is step 1.3. A count's zeros and a rating's steps leave gaps that say nothing about clusters,
// so noise fills them.
func recipe(seed uint64) *rows.Recipe {
	return &rows.Recipe{
		Seed: seed, Rounds: truncatedRounds, Glance: glancedRows,
		LeastRepeats: func(rows int) int { return max(fewestRepeats, int(math.Ceil(tiedShare*float64(rows)))) },
		Noise: func(sorted []float64, features int) float64 {
			return noisePerStep * math.Sqrt(min(1, fewFeatures/float64(features))) * step(sorted)
		},
	}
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
