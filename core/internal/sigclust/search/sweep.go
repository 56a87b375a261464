package search

import (
	"math"
	"slices"
)

// cut is the rows at one end of a component.
type cut struct {
	cluster
	share   float64
	members []int32
	end     int // 0 for the low one
}

func (s *Searcher) cutOf(g, component int) *cut { return &s.cuts[g*len(s.Scores)+component] }

// sweep tries all n-1 cuts along a component. It works from both ends to the
// middle, so a small cluster is never the difference of two large sums.
func (s *Searcher) sweep(component int) {
	order, scores := s.orders[component*s.n:][:s.n], s.Scores[component]
	for i := range order {
		order[i] = int32(i)
	}
	s.sorter.Sort(order, scores)
	tie := s.TieGap * (scores[order[s.n-1]] - scores[order[0]])
	half := s.n / 2
	low, high := order[:half], order[half:]
	middleRow := high[0]
	slices.Reverse(high)

	for end, rows := range [2][]int32{low, high[:len(high)-1]} {
		s.Space.Clear()
		s.tally.clear()
		s.accumulate(rows, cluster{}, 0)
		if s.TieGap > 0 {
			s.dropTies(rows, middleRow, scores, tie)
		}
		s.keepBests(component, end, rows, 0)
		if s.OnCut != nil {
			s.report(component, rows, middleRow, end == 1)
		}
	}
}

// accumulate sets sumNorms[t] and normSums[t] for the cluster rows[:t+1], from the start's size
// on. The Space holds the start's sum.
func (s *Searcher) accumulate(rows []int32, start cluster, shifts float64) {
	if s.tally != nil {
		s.accumulateMixtures(rows, start)
	}
	sumNorms, norms := s.sumNorms[start.size:len(rows)], s.normSums[start.size:len(rows)]
	rows = rows[start.size:]
	s.Space.PrefixDots(sumNorms, rows)
	size, sumNorm, norm := float64(start.size), start.sumNorm, start.norms
	for t, i := range rows {
		shift, own := s.Shifts[i], s.Norms[i]
		sumNorm += 2*(sumNorms[t]-size*shift-shifts) + own
		size, shifts, norm = size+1, shifts+shift, norm+own
		sumNorms[t], norms[t] = sumNorm, norm
	}
}

// keepBests tries the clusters rows[:t+1], from t = first on.
func (s *Searcher) keepBests(component, end int, rows []int32, first int) {
	for g := range s.tables {
		best, find := s.cutOf(g, component), (*Searcher).bestCut
		if s.tally != nil {
			find = (*Searcher).bestMixedCut
		}
		if share, size := find(s, &s.tables[g], best.share, first, len(rows)); size > 0 {
			*best = cut{s.clusterAt(size - 1), share, rows[:size], end}
		}
	}
}

// rowAfter is the nearest row beyond the cut after rows[t].
func rowAfter(rows []int32, t int, middleRow int32) int32 {
	if t+1 < len(rows) {
		return rows[t+1]
	}
	return middleRow
}

// dropTies rules out cuts between equal scores, whose order is arbitrary.
func (s *Searcher) dropTies(rows []int32, middleRow int32, scores []float64, tie float64) {
	for t, i := range rows {
		if math.Abs(scores[rowAfter(rows, t, middleRow)]-scores[i]) <= tie {
			s.sumNorms[t] = math.NaN()
		}
	}
}

// bestCut returns the best share above the one given, among clusters of more than first rows
// and at most last, with its size. That is 0 if there is none.
func (s *Searcher) bestCut(w *weights, share float64, first, last int) (float64, int) {
	// This is Searcher.fraction, laid out to need no bounds checks or division.
	count := last - first
	sumNorms, norms := s.sumNorms[first:][:count], s.normSums[first:][:count]
	own, between, other := w.own[first+1:][:count], w.between[first+1:][:count], w.own[s.n-last:][:count]
	size, total := 0, s.total
	for t, sumNorm := range sumNorms {
		all := own[t]*norms[t] + other[count-1-t]*(total-norms[t])
		if part := sumNorm * between[t]; part > share*all {
			share, size = part/all, first+t+1
		}
	}
	return share, size
}

func (s *Searcher) report(component int, rows []int32, middleRow int32, fromTop bool) {
	scores := s.Scores[component]
	for t, i := range rows {
		between, all := s.fraction(&s.tables[0], s.clusterAt(t))
		number := t
		if fromTop {
			number = s.n - 2 - t
		}
		position := (scores[i] + scores[rowAfter(rows, t, middleRow)]) / 2
		s.OnCut(component, number, position, Split{share: between / all}.Index())
	}
}
