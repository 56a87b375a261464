package null

import (
	"math"
	"slices"

	"gowci/core/internal/work"
)

// resolution is how finely a single-precision draw gives one minus its index.
const resolution = 1e-5

// Summary is the draws, row-major with one column for each g, and their moments.
type Summary struct {
	statistics []float64
	draws      int
	Means, SDs []float64
}

// Summarise takes at least two draws.
func Summarise(team *work.Team, statistics []float64, gs int) *Summary {
	n := &Summary{statistics, len(statistics) / gs, make([]float64, gs), make([]float64, gs)}
	n.eachDraw(team, func(row []float64) {
		for g, x := range row {
			n.Means[g] += x
		}
	})
	for g := range gs {
		n.Means[g] /= float64(n.draws)
	}
	n.eachDraw(team, func(row []float64) {
		for g, x := range row {
			n.SDs[g] += (x - n.Means[g]) * (x - n.Means[g])
		}
	})
	for g := range gs {
		n.SDs[g] = math.Sqrt(n.SDs[g] / float64(n.draws-1))
	}
	return n
}

func (n *Summary) eachDraw(team *work.Team, visit func(row []float64)) {
	for row := range slices.Chunk(n.statistics, len(n.Means)) {
		team.Poll()
		visit(row)
	}
}

// Verdict is the evidence from one observed index for each g.
type Verdict struct {
	ZScores, PValues []float64
	Best             int // the g with the most negative z-score
	PValue           float64
	// Constant says that at some g every draw gave the same index, up to rounding.
	Constant bool
}

// Judge computes z-scores and p-values.
//
// For the headline p-value, the observed row is pooled with the draws, each
// column is standardised over the pool, and rows are ranked by their minimum.
// Every row is treated alike, so choosing g costs what it should.
func (n *Summary) Judge(team *work.Team, observed []float64) Verdict {
	gs, pool := len(observed), float64(n.draws+1)
	v := Verdict{ZScores: make([]float64, gs), PValues: make([]float64, gs)}
	centres, spreads := make([]float64, gs), make([]float64, gs)
	for g, x := range observed {
		gap, rounding := x-n.Means[g], resolution*(1-n.Means[g])+0x1p-52
		if n.SDs[g] < rounding && gap > -4*rounding {
			// Ranks among rounding errors mean nothing. An infinite spread leaves
			// the column at 0 in every row.
			v.Constant, v.PValues[g], spreads[g] = true, 1, math.Inf(1)
			continue
		}
		v.ZScores[g] = gap / max(n.SDs[g], rounding)
		centres[g] = n.Means[g] + gap/pool
		spreads[g] = math.Sqrt((pool-2)*n.SDs[g]*n.SDs[g]/(pool-1) + gap*gap/pool)
	}
	lowest := func(row []float64) float64 {
		least := math.Inf(1)
		for g, x := range row {
			least = min(least, (x-centres[g])/spreads[g])
		}
		return least
	}

	asLow, observedLowest := 1, lowest(observed)
	n.eachDraw(team, func(row []float64) {
		if lowest(row) <= observedLowest {
			asLow++
		}
	})
	v.PValue = float64(asLow) / pool
	for g, count := range n.countAtOrBelow(team, observed) {
		v.PValues[g] = max(v.PValues[g], float64(1+count)/pool)
	}
	v.Best = slices.Index(v.ZScores, slices.Min(v.ZScores))
	return v
}

func (n *Summary) countAtOrBelow(team *work.Team, observed []float64) []int {
	counts := make([]int, len(observed))
	n.eachDraw(team, func(row []float64) {
		for g, x := range row {
			if x <= observed[g] {
				counts[g]++
			}
		}
	})
	return counts
}

// LeastPValue is the smallest headline p-value that these draws still allow
// once there are planned in all. Whichever g ends up best, the draws at or below
// the observed index there will count against it.
func (n *Summary) LeastPValue(team *work.Team, observed []float64, planned int) float64 {
	return float64(1+slices.Min(n.countAtOrBelow(team, observed))) / float64(1+planned)
}
