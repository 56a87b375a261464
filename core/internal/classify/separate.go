package classify

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// split is a node's rows, ascending, and the side of each.
type split struct{ rows, sides []int32 }

func (s split) pick(places []int32) split {
	return split{labeling.Pick(s.rows, places), labeling.Pick(s.sides, places)}
}

// narrow is the most columns at which a larger sample costs little.
const narrow = 128

// sampleCap is the most rows that a rule is first fitted to, at a node of n.
func sampleCap(n, d int) int {
	if d <= narrow {
		return min(2048, max(256, 4*d, n/16))
	}
	return min(512, max(256, n/8))
}

// separate returns the hyperplane between the sides, and their margin if it was fitted to the whole sample.
func (f *fitter) separate(team *work.Team, s split, whole *rows.Sample) (weights []float64, cut, margin float64) {
	const rounds = 3
	if whole != nil {
		team.Scope(func(team *work.Team) {
			fit := discriminate(team, whole, s)
			weights, cut, margin = fit.weights, fit.cut+fit.origin, fit.margin
		})
		return weights, cut, margin
	}
	_, d := f.x.Dims()
	size, fewest := sampleCap(len(s.rows), d), math.Inf(1)
	places := f.spread(s, size)
	for range rounds {
		var fit discriminant
		team.Scope(func(team *work.Team) {
			part := s.pick(places)
			fit = discriminate(team, f.x.Sample(team, part.rows), part)
		})
		scores := f.x.Dots(team, s.rows, fit.weights)
		for t := range scores {
			scores[t] -= fit.origin
		}
		// A sampled row counts twice: as it was fitted, and as if it were new.
		found := placeCut(slices.Concat(scores, fit.heldOut), slices.Concat(s.sides, labeling.Pick(s.sides, places)))
		if found.loss < fewest || weights == nil {
			weights, cut, fewest = fit.weights, found.cut+fit.origin, found.loss
		}
		if found.wrong <= len(s.rows)/1000 {
			break
		}
		// Where the sides touch, the rows at the boundary say most about it.
		if d <= narrow {
			size = max(size, 8*d)
		}
		places = labeling.Distinct(append(f.spread(s, size/4), hardest(scores, s.sides, found.cut, size-size/4)...))
	}
	return weights, cut, 0
}

// spread returns about size places among the rows, ascending. Half are shared equally
// among the clusters, so that a rare one is seen.
func (f *fitter) spread(s split, size int) (places []int32) {
	counts, clusters := make([]int, len(f.Parents)), 0
	for _, i := range s.rows {
		counts[f.Labels[i]]++
		if counts[f.Labels[i]] == 1 {
			clusters++
		}
	}
	seen := make([]int, len(counts))
	for t, i := range s.rows {
		cluster := f.Labels[i]
		count := counts[cluster]
		quota := max(1, size/2/clusters+size/2*count/len(s.rows))
		seen[cluster]++
		if seen[cluster]*quota/count > (seen[cluster]-1)*quota/count {
			places = append(places, int32(t))
		}
	}
	return places
}

// hardest returns the places of the count rows that lie least far on their own side of the cut.
func hardest(scores []float64, sides []int32, cut float64, count int) []int32 {
	margin := func(t int32) float64 { return (scores[t] - cut) * float64(2*sides[t]-1) }
	var kept []int32
	limit := math.Inf(1)
	for t := range int32(len(scores)) {
		if margin(t) < limit {
			kept = append(kept, t)
		}
		if len(kept) == 2*count || int(t) == len(scores)-1 {
			slices.SortStableFunc(kept, func(a, b int32) int { return cmp.Compare(margin(a), margin(b)) })
			if len(kept) > count {
				kept, limit = kept[:count], margin(kept[count])
			}
		}
	}
	return kept
}
