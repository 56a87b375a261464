package classify

import (
	"cmp"
	"math"
	"slices"
)

// placement is a cut among scores, above which side 1 should lie.
type placement struct {
	cut   float64
	wrong int
	// loss counts each wrong row by 1/√size of its side, so that a rare side is not given up.
	loss float64
	// margin is the distance between the sides' means, over the sum of their deviations.
	margin float64
}

// placeCut returns the cut of least loss that is nearest to where two Gaussians would put it. If the least
// loss lies at an end of the sides' overlap, and the Gaussians' cut lies beyond that end, it takes theirs.
func placeCut(scores []float64, sides []int32) placement {
	var sizes, means, spreads [2]float64
	top, bottom := math.Inf(-1), math.Inf(1) // of side 0 and of side 1
	for t, score := range scores {
		sizes[sides[t]]++
		means[sides[t]] += score
		if sides[t] == 0 && score > top {
			top = score
		} else if sides[t] == 1 && score < bottom {
			bottom = score
		}
	}
	means[0], means[1] = means[0]/sizes[0], means[1]/sizes[1]
	for t, score := range scores {
		spreads[sides[t]] += (score - means[sides[t]]) * (score - means[sides[t]])
	}
	// A few rows say little of their spread, so each side borrows from both.
	const borrowed = 4
	pooled := (spreads[0]+spreads[1])/(sizes[0]+sizes[1]) + math.SmallestNonzeroFloat32
	for side := range spreads {
		spreads[side] = math.Sqrt((spreads[side] + borrowed*pooled) / (sizes[side] - 1 + borrowed))
	}
	best := placement{margin: (means[1] - means[0]) / (spreads[0] + spreads[1])}
	natural := means[0] + best.margin*spreads[0]
	within := func(low, high float64) float64 { return max(low+(high-low)/4, min(natural, high-(high-low)/4)) }
	if top < bottom {
		best.cut = within(top, bottom)
		return best
	}

	var overlap []int
	for t, score := range scores {
		if score >= bottom && score <= top {
			overlap = append(overlap, t)
			best.wrong += int(1 - sides[t])
		}
	}
	slices.SortFunc(overlap, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	wrong := [2]int{best.wrong, 0}
	loss := func() float64 { return float64(wrong[0])/math.Sqrt(sizes[0]) + float64(wrong[1])/math.Sqrt(sizes[1]) }
	hair := min(spreads[0], spreads[1]) / 100
	best.cut, best.loss = min(natural, bottom-hair), loss()
	for k, t := range overlap {
		wrong[sides[t]] += int(2*sides[t] - 1)
		cut := max(natural, top+hair)
		if k+1 < len(overlap) {
			cut = within(scores[t], scores[overlap[k+1]])
		}
		if cut > scores[t] && (loss() < best.loss ||
			loss() == best.loss && math.Abs(cut-natural) < math.Abs(best.cut-natural)) {
			best.cut, best.loss, best.wrong = cut, loss(), wrong[0]+wrong[1]
		}
	}
	return best
}
