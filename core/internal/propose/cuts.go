package propose

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// cutter holds the space for cutting the rows of one frame along lines, in one thread.
type cutter struct {
	*valley.Frame
	team   *work.Team
	sorter *order.Sorter
	scores []float64
	sorted []int32
	line   *valley.Line
}

// crew is a cutter for each thread.
type crew []*cutter

func newCrew(team *work.Team, f *valley.Frame) (w crew) {
	for range team.Threads() {
		w = append(w, &cutter{
			Frame: f, team: team, sorter: order.NewSorter(team, f.N),
			scores: f.NewScores(team), sorted: work.Alloc[int32](team, f.N), line: valley.NewLine(team, f.N),
		})
	}
	return w
}

// each calls task for every k below count, spread over the threads.
func (w crew) each(count int, task func(c *cutter, k int)) {
	w[0].team.Each(count, func(worker, k int) { task(w[worker], k) })
}

// sortBy lists the rows by ascending key.
func (c *cutter) sortBy(keys []float64) {
	for i := range c.sorted {
		c.sorted[i] = int32(i)
	}
	c.sorter.Sort(c.sorted, keys)
}

// points returns some rows' scores at their true distances.
func (c *cutter) points(team *work.Team, rows []int32) *linalg.Dense[float64] {
	points := linalg.NewDense[float64](team, len(rows), c.D)
	for t, i := range rows {
		for j, length := range c.Lengths {
			points.Row(t)[j] = length * c.Row(int(i))[j]
		}
	}
	return &points
}

// cuts returns two cuts of the scores: the one that explains most of them, and the one with
// roughly the best bound, which favours a small group.
func (c *cutter) cuts() (splits []*valley.Split) {
	const pollEvery = 1 << 12
	c.sortBy(c.scores)
	means := make([]float64, len(c.Batches.Sizes))
	for i, batch := range c.Batches.Of {
		means[batch] += c.scores[i] / float64(c.Batches.Sizes[batch])
	}
	total := math.SmallestNonzeroFloat64
	for i, batch := range c.Batches.Of {
		total += (c.scores[i] - means[batch]) * (c.scores[i] - means[batch])
	}
	below := make([]int, len(means))
	var atBound, atR2, minority int
	var sum, spread, mostExplained float64
	leastBound := math.Inf(1)
	for at, i := range c.sorted[:c.N-2] {
		if at%pollEvery == 0 {
			c.team.Poll()
		}
		batch := c.Batches.Of[i]
		size, count := c.Batches.Sizes[batch], below[batch]
		sum += c.scores[i] - means[batch]
		spread += float64(size-2*count-1) / float64(size)
		minority += min(count+1, size-count-1) - min(count, size-count)
		below[batch]++
		if minority < valley.FewestMinority {
			continue
		}
		r2 := sum * sum / total / spread
		if r2 > mostExplained {
			mostExplained, atR2 = r2, at+1
		}
		bound := float64(c.Freedom-1)/2*math.Log(valley.Unexplained(r2)) + c.LogChoose(minority)
		if bound < leastBound {
			leastBound, atBound = bound, at+1
		}
	}
	for _, rows := range slices.Compact([]int{atBound, atR2}) {
		if rows > 0 {
			splits = append(splits, c.Fit(c.team, labeling.OfMembers(c.sorted[:rows], c.N)))
		}
	}
	return splits
}

// polish recuts a split along its held-out scores, while its bound improves and it is allowed.
func (c *cutter) polish(s *valley.Split, isAllowed func(*valley.Split) bool) *valley.Split {
	for round := 0; round < maxRecuts && s.BoundOn > 0; round++ {
		c.HeldOut(c.team, c.scores, s, s.BoundOn)
		best := s
		for _, moved := range c.cuts() {
			if moved.Bound < best.Bound-leastGain && isAllowed(moved) {
				best = moved
			}
		}
		if best == s {
			break
		}
		s = best
	}
	return s
}

// above returns the split at a cut of the scores.
func (c *cutter) above(cut float64) *valley.Split {
	sides := make([]int32, c.N)
	for i := range sides {
		sides[i] = int32(kernel.OneIf(c.scores[i] > cut))
	}
	return c.Fit(c.team, sides)
}
