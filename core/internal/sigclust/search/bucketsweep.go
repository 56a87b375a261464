package search

import (
	"slices"

	"gowci/core/internal/kernel"
)

// sweepBuckets finds the best cut for each g: overall, and on each component from whose cut
// refinement would start.
func (s *Searcher) sweepBuckets() {
	b := s.bucketed
	clear(b.floor)
	for component := range b.components {
		for end := range 2 {
			b.edges[component][end] = s.measureEdges(component, end)
		}
		s.setFloors(component)
	}
	for component := range b.components {
		s.setGoals(component)
		s.sweepForGoals(component, b.goals, s.n)
	}
}

// sweepForGoals sets each g's cut to the best one if that has its goal, and otherwise to none. It
// may pass over clusters of more than so many rows.
func (s *Searcher) sweepForGoals(component int, goals []float64, most int) {
	for g := range goals {
		*s.cutOf(g, component) = cut{}
	}
	if !s.chooseBuckets(component, goals, most) {
		return
	}
	order := s.orderBuckets(component)
	s.sweepChosen(component, 0, order[:s.halfway(0)])
	s.sweepChosen(component, 1, order[s.halfway(0):][:s.halfway(1)])
	for g, goal := range goals {
		if best := s.cutOf(g, component); best.share < goal {
			*best = cut{} // it is only the best of the buckets that another g wanted
		}
	}
}

func (s *Searcher) setFloors(component int) {
	b := s.bucketed
	for g := range s.tables {
		w, floor := &s.tables[g], 0.0
		for end, edges := range b.edges[component] {
			for k := range edges {
				if e := &edges[k]; e.size > 0 && e.size <= s.halfway(end) {
					floor = greater(floor, e.sumNorm*s.factor(w, e.size, e.Mixture)/s.weighted(w, e.size, e.norms))
				}
			}
		}
		b.floors[component][g] = floor * (1 - roundingSlack)
		b.floor[g] = max(b.floor[g], b.floors[component][g])
	}
}

// setGoals asks of a component's cuts that they be the best overall or, for refinement, the best
// on the component and not hopeless. A rare cluster never is, so those are looked at first.
func (s *Searcher) setGoals(component int) {
	b, floors := s.bucketed, s.bucketed.floors[component]
	for g := range b.goals {
		b.goals[g] = max(floors[g], s.worthwhilePart()*b.floor[g])
	}
	if s.refiner == nil || slices.Equal(b.goals, floors) {
		return
	}
	s.sweepForGoals(component, floors, rareCluster)
	for g, floor := range floors {
		if size := s.cutOf(g, component).size; size > 0 && size <= rareCluster {
			b.goals[g] = floor
		}
	}
}

// chooseBuckets marks the buckets that may hold a cut of at most so many rows with its goal, and
// says if there are any.
func (s *Searcher) chooseBuckets(component int, goals []float64, most int) bool {
	b := s.bucketed
	clear(b.wanted)
	for end, edges := range b.edges[component] {
		for k := range len(edges) - 1 {
			from, to, wanted := &edges[k], &edges[k+1], &b.wanted[b.components[component].nth(end, k)]
			rows := min(to.size, s.halfway(end), most) - from.size
			*wanted = *wanted || rows > 0 && s.mayReach(goals, from, to, 1, rows)
		}
	}
	return slices.Contains(b.wanted, true)
}

// orderBuckets lays the rows out as sweep does, but sorted only within the buckets wanted.
func (s *Searcher) orderBuckets(component int) []int32 {
	b, c := s.bucketed, &s.bucketed.components[component]
	order, starts := s.orders[component*s.n:][:s.n], b.starts
	starts[0] = 0
	for j, t := range c.totals {
		starts[j+1] = starts[j] + int32(t.size)
	}
	for i, j := range c.of {
		order[starts[j]] = int32(i)
		starts[j]++
	}
	for j, wanted := range b.wanted {
		if wanted {
			s.sorter.Sort(order[starts[j]-int32(c.totals[j].size):starts[j]], s.Scores[component])
		}
	}
	slices.Reverse(order[s.halfway(0):])
	return order
}

// sweepChosen tries the cuts in each run of buckets wanted, among the rows from one end.
func (s *Searcher) sweepChosen(component, end int, rows []int32) {
	b, c, edges := s.bucketed, &s.bucketed.components[component], s.bucketed.edges[component][end]
	s.Space.Clear()
	s.tally.clear()
	summed := 0
	for k := 0; k < len(edges)-1; k++ {
		if !b.wanted[c.nth(end, k)] {
			continue
		}
		from := &edges[k]
		s.addBuckets(c, end, summed, k)
		for k+1 < len(edges)-1 && b.wanted[c.nth(end, k+1)] {
			k++
		}
		part := rows[:min(len(rows), edges[k+1].size)]
		s.accumulate(part, from.cluster, from.shifts)
		s.keepBests(component, end, part, from.size)
		summed = k + 1
	}
}

// addBuckets adds to the Space and the tally the buckets that lie from first to last in from an end.
func (s *Searcher) addBuckets(c *buckets, end, first, last int) {
	sum := s.Space.(*rowSpace[float32]).sum
	for k := first; k < last; k++ {
		j := c.nth(end, k)
		kernel.Axpy(sum, 1, c.vector(j))
		if s.tally != nil {
			for batch := range s.tally.counts {
				s.tally.counts[batch] += float64(c.counts[j*len(s.tally.counts)+batch])
			}
		}
	}
}

// startFromBuckets makes the cluster the buckets that lie wholly within the cut.
func (r *refiner) startFromBuckets(component int, c *cut) {
	edges, k := r.bucketed.edges[component][c.end], 0
	for edges[k+1].size < c.size {
		k++
	}
	r.addBuckets(&r.bucketed.components[component], c.end, 0, k)
	r.cluster, r.shifts = edges[k].cluster, edges[k].shifts
	for _, i := range c.members[:r.size] {
		r.flip(int(i))
	}
}
