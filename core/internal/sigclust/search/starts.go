package search

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
)

// RowStarts is how many single rows refinement starts from, for data of the
// given size and rank. Few rows in many dimensions have the most local optima.
func RowStarts(n, rank int) int {
	if n <= 32 {
		return n
	}
	return max(1, min(rank/4, 2048/n))
}

// diagonal is the split by the sign of the sum or difference of two centred scores.
// Where two components have like variances, the best split often lies between them.
type diagonal struct {
	first, second int
	sign, centre  float64
}

// chooseStarts prepares the starts that do not depend on g.
func (r *refiner) chooseStarts() {
	r.chooseFarthestRows()
	if r.shortlist != nil {
		r.shortlist.measure(r.Searcher)
	}
	var means, variances [3]float64
	r.diagonals = r.diagonals[:0]
	for second, scores := range r.Scores[:min(len(r.Scores), len(means))] {
		var sum, squares float64
		for _, score := range scores[:r.n] {
			sum, squares = sum+score, squares+score*score
		}
		means[second] = sum / float64(r.n)
		variances[second] = squares - sum*means[second]
		if variances[second] < hopeless*variances[0] {
			return
		}
		for first := range second {
			r.diagonals = append(r.diagonals,
				diagonal{first, second, 1, means[first] + means[second]},
				diagonal{first, second, -1, means[first] - means[second]})
		}
	}
}

func (r *refiner) chooseFarthestRows() {
	starts, nearest := r.starts[:0], math.Inf(-1)
	for i, norm := range r.Norms {
		if norm <= nearest {
			continue
		}
		starts = starts[:min(len(starts), len(r.starts)-1)]
		at := len(starts)
		for at > 0 && r.Norms[starts[at-1]] < norm {
			at--
		}
		starts = slices.Insert(starts, at, int32(i))
		if len(starts) == len(r.starts) {
			nearest = r.Norms[starts[len(starts)-1]]
		}
	}
}

// improve climbs from each cut, each diagonal and each starting row.
func (r *refiner) improve(w *weights, cuts []cut, bestCut cut) Split {
	r.weights, r.trails = w, trails{}
	best := Split{bestCut.share, bestCut.members}
	for component, c := range cuts {
		if c.size > 0 && !r.isHopeless(c.size, c.share, best.share) {
			r.startFromCut(component, &c)
			best = r.climb(best)
		}
	}
	for _, d := range r.diagonals {
		if r.startFromDiagonal(d) && !r.isHopeless(r.size, r.share, best.share) {
			best = r.climb(best)
		}
	}
	for _, i := range r.starts {
		r.reset()
		if r.tryMove(int(i)) {
			best = r.climb(best)
		}
	}
	return best
}

func (r *refiner) startFromCut(component int, c *cut) {
	r.reset()
	if r.bucketed != nil {
		r.startFromBuckets(component, c)
	}
	r.join(c.members[r.size:])
	r.cluster, r.share = c.cluster, c.share
}

func (r *refiner) startFromDiagonal(d diagonal) (isSplit bool) {
	count, second := 0, r.Scores[d.second][:r.n]
	for i, score := range r.Scores[d.first][:r.n] {
		r.watched[count] = int32(i)
		count += kernel.OneIf(score+d.sign*second[i] > d.centre)
	}
	r.reset()
	r.join(r.watched[:count])
	between, all := r.fraction(r.weights, r.cluster)
	r.share = between / all
	return r.size > 0 && r.size < r.n
}

// join adds rows to the cluster.
func (r *refiner) join(members []int32) {
	r.Space.PrefixDots(r.losses, members)
	for t, i := range members {
		dot := r.losses[t] - float64(r.size)*r.Shifts[i] - r.shifts
		r.size, r.norms, r.sumNorm = r.size+1, r.norms+r.Norms[i], r.sumNorm+(2*dot+r.Norms[i])
		r.flip(int(i))
		r.shifts += r.Shifts[i]
		if r.tally != nil {
			r.Mixture = r.tally.after(r.Mixture, r.Batches[i], 1)
			r.tally.counts[r.Batches[i]]++
		}
	}
}
