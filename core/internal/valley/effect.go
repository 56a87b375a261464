package valley

import (
	"math"
	"slices"
)

// What follows describes a tested split, and has no part in its p-value.

// ProfileBins is the length of each histogram of a [Profile].
const ProfileBins = 40

// Profile is the scores of a split's two sides, with the larger side first and lower.
type Profile struct {
	Counts [2][ProfileBins]int32
	Gap    [2]float64 // counted in bins; both 0 if there is none
}

// scoresBySide returns the scores last set, of the batches that hold both sides.
func (t *Tester) scoresBySide(s *Split) (sides [2][]float64) {
	for i, side := range s.Sides {
		if t.Mixes(s, t.Batches.Of[i]) {
			sides[side] = append(sides[side], t.scores[i])
		}
	}
	return sides
}

// separation is the distance between the sides' medians among the scores last set, over the root
// mean square of their robust deviations. It is NaN for a split that cannot be tested.
func (t *Tester) separation(s *Split) float64 {
	const normalMAD, most = 0.6744897501960817, 1e6
	if !s.IsTestable() {
		return math.NaN()
	}
	var centres, deviations [2]float64
	for side, scores := range t.scoresBySide(s) {
		centres[side] = t.sorter.Median(scores)
		for k, score := range scores {
			scores[k] = math.Abs(score - centres[side])
		}
		deviations[side] = t.sorter.Median(scores) / normalMAD
	}
	distance := centres[1] - centres[0]
	if distance <= 0 { // held-out scores of arbitrary labels lean the wrong way
		return 0
	}
	return min(most, distance*math.Sqrt2/math.Hypot(deviations[0], deviations[1]))
}

// Describe sums up the scores of a finding.
func (t *Tester) Describe(found Finding) (separation float64, p Profile) {
	if !found.IsTestable() || found.Components == 0 { // the latter was never tested
		return math.NaN(), p
	}
	t.Score(t.scores, found)
	sides := t.scoresBySide(found.Split)
	low, high := min(slices.Min(sides[0]), slices.Min(sides[1])), max(slices.Max(sides[0]), slices.Max(sides[1]))
	larger := int(t.LargerSide(found.Split))
	if larger == 1 {
		low, high = high, low
	}
	place := func(score float64) float64 {
		if low == high {
			return 0
		}
		return max(0, min(ProfileBins, ProfileBins*(score-low)/(high-low)))
	}
	for side, scores := range sides {
		for _, score := range scores {
			p.Counts[side^larger][min(ProfileBins-1, int(place(score)))]++
		}
	}
	if found.LogP < 0 {
		p.Gap = [2]float64{place(found.Gap[larger]), place(found.Gap[1-larger])}
	}
	return t.separation(found.Split), p
}

// The reasons why a split that is not significant may still be real.
const (
	FewRows       = "few rows"
	WellSeparated = "well separated"
)

// Caution returns one of those, or nothing. A search always has a best attempt, which is often a few far
// rows. So there the whole node must be small, or the attempt must have been significant by itself.
func Caution(sizes [2]int, separation float64, isSearch, isSignificantAlone bool) string {
	const fewRows, wellSeparated = 20, 4 // where the test finds about a quarter of real pairs
	smaller := min(sizes[0], sizes[1])
	if isSearch {
		smaller = (sizes[0] + sizes[1]) / 2
	}
	switch {
	case separation >= wellSeparated && (!isSearch || isSignificantAlone):
		return WellSeparated
	case smaller < fewRows:
		return FewRows
	}
	return ""
}
