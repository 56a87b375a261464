package valley

import (
	"math"

	"gowci/core/internal/linalg"
)

// valley is step 4. It looks for a window that is depth times as sparse as some flank on each side of it.
// It pays for every window and flank that it could have tried, wherever the groups lie.
func (l *Line) valley(depth, target float64) dip {
	l.measure(0)
	spacings := float64(len(l.values) - 1)
	widths := max(1, math.Floor(math.Log2(spacings))-1)
	var width int
	var charge float64
	return l.scan(min(l.smaller, max(1, int(spacings)/widestPart)), target, func(w window, target float64) float64 {
		if w.skip < fewestAbove {
			return math.Inf(1)
		}
		if w.count != width {
			width, charge = w.count, math.Log(2*widths*spacings/float64(max(1, w.count/2)))
		}
		length := l.sum(w) / depth
		above := l.against(length, w, true, target-charge)
		if above >= target-charge {
			return math.Inf(1)
		}
		return charge + max(above, l.against(length, w, false, target-charge))
	})
}

// bend is the extra depth that is asked of a dip. An even curve projects to two humps, and
// gives itself away by middle rows that lie off the line between them.
func (t *Tester) bend(found Finding) float64 {
	if found.Minority < RareRows {
		return 0
	}
	count, distance := min(t.D, TopComponents), found.Explained(found.Components)
	sum, middle := make([]float64, count), 0.0
	for i, score := range t.scores[:t.N] {
		if math.Abs(score-distance/2) < middleReach*distance {
			shift := t.share(found.Split, t.Batches.Of[i]) / found.Spread
			for j := range sum {
				sum[j] += t.Row(i)[j] + shift*found.Sum[j]
			}
			middle++
		}
	}
	if middle < fewestMiddle {
		return 0
	}
	along := linalg.Inner(sum, found.Sum)
	off := linalg.Inner(sum, sum) - along*along/(linalg.Inner(found.Sum[:count], found.Sum)+tiny)
	byChance := float64(count-1) / middle
	return bendWeight * max(0, off*float64(t.N)/middle/middle-byChance)
}

// DeepestDip applies step 4 to a line that no split belongs to. It returns the cut, and a log p-value that
// serves only to rank lines. The rows ascend by their scores.
func (l *Line) DeepestDip(scores []float64, rows []int32) (cut, logP float64) {
	n := len(rows)
	l.values, l.smaller, l.first, l.last = l.values[:n], n/2, RareRows, n-RareRows
	for at, i := range rows {
		l.values[n-1-at] = scores[i]
	}
	d := l.valley(1, math.Inf(1))
	return l.widestSpacing(d.window), d.logP
}
