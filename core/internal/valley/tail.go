package valley

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// tail is step 5. It looks for one spacing below the smaller group that a heavy tail would not leave.
func (l *Line) tail(charge, target float64) dip {
	l.measure(tailExponent)
	return l.scan(1, target, func(w window, target float64) float64 {
		return charge + l.against(l.sum(w), w, false, target-charge)
	})
}

// tailCharge is the log of what that route pays.
func (f *Frame) tailCharge(s *Split, isSearch bool) float64 {
	charge := max(1, math.Pow(float64(f.N), tailRowsPower)*float64(s.BoundOn*s.Minority)/tailAllowance)
	if isSearch {
		charge *= tailSearch
	}
	if isSearch && s.Minority == FewestMinority { // among so many rows, two often fall together by chance
		charge *= float64(f.N)
	}
	return math.Log(charge)
}

// discountNoise draws in the scores of rows that are far out in the other directions too, as
// noisy samples are. A rare cluster is far out only in its own.
func (t *Tester) discountNoise(scores []float64, found Finding) {
	axis, weights := make([]float64, t.Columns), make([]float64, t.D)
	var sum, sumOfSquares float64
	for j, length := range t.Lengths {
		weights[j] = length / t.Lengths[0]
		axis[j] = weights[j] * found.Sum[j]
		variance := weights[j] * weights[j] * max(0, 1-found.Sum[j]*found.Sum[j]/found.Spread)
		sum += variance
		sumOfSquares += variance * variance
	}
	linalg.Scale(axis, 1/math.Sqrt(linalg.Inner(axis, axis)+tiny))
	for j, weight := range weights {
		axis[j] *= weight
	}
	t.Dots(t.team, t.keys, axis)
	offLine, row := t.keys[:t.N], make([]float64, t.Columns)
	for i, along := range offLine {
		for j, score := range t.Row(i)[:len(weights)] {
			row[j] = score * weights[j]
		}
		total := kernel.Dot(row, row)
		offLine[i] = max(total-along*along, leastOffLine*total, leastSquare)
	}
	freedom, typical := max(0, sum*sum/(sumOfSquares+tiny)-1), t.sorter.Median(offLine)
	distance, bulks := found.Explained(found.Components), t.BulkSides(found.Split)
	for i, batch := range t.Batches.Of {
		if variance := (priorFreedom + freedom*offLine[i]/typical) / (priorFreedom + freedom); variance > 1 {
			centre := distance * float64(bulks[batch])
			scores[i] = centre + (scores[i]-centre)*math.Exp(-shrinkPower*math.Log(variance))
		}
	}
}

// Stragglers applies step 5 to descending values. It returns how many of the first, up to the given
// number, lie beyond a gap that a heavy tail leaves with less than this chance.
func Stragglers(team *work.Team, values []float64, most int, chance float64) int {
	l := Line{team: team, values: values, sums: make([]float64, len(values))}
	l.measure(tailExponent)
	for count := most; count >= 1; count-- {
		gap, limit := window{count - 1, 1}, math.Log(chance/float64(count)/float64(count+1))
		if l.against(l.sum(gap), gap, false, limit) < limit {
			return count
		}
	}
	return 0
}
