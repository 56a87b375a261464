package search

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
)

// edge is the cluster of the buckets from one end up to some bucket, and what bounds the
// cuts within that bucket. Scores are centred, and signed so that the end's are positive.
type edge struct {
	cluster
	shifts, scores float64 // their sums
	across         float64 // the length of the cluster's sum, off the component

	inner, outer  float64 // the bucket's least and greatest score
	leastV, mostQ float64 // what a row of the bucket can add to the mixture
	lowestV       float64 // what v can fall to within it
}

// roundingSlack covers single precision in the scores and norms, relative to |s|².
const roundingSlack = 1e-5

// halfway is the most rows in a cluster from the low end, and from the high one.
func (s *Searcher) halfway(end int) int {
	if end == 0 {
		return s.n / 2
	}
	return s.n - s.n/2 - 1
}

// measureEdges fills the edges from one end, to the first that lies beyond halfway.
func (s *Searcher) measureEdges(component, end int) []edge {
	b, c := s.bucketed, &s.bucketed.components[component]
	edges, sign := b.edges[component][end][:1], float64(2*end-1)
	axis := b.directions.Row(1 + component)
	meanScore := linalg.Inner(b.directions.Row(0), axis)
	edges[0] = edge{}
	clear(b.sum)
	s.tally.clear()
	for k := 0; edges[k].size < s.halfway(end); k++ {
		edges = edges[:k+2]
		j, here, next := c.nth(end, k), &edges[k], &edges[k+1]
		middle := sign * (c.low + (float64(j)+0.5)*c.width - meanScore)
		here.inner, here.outer = middle-c.width/2, middle+c.width/2
		if k == 0 {
			here.outer = math.Sqrt(b.farthest)
		} else if k == len(c.totals)-1 {
			here.inner = -math.Sqrt(b.farthest)
		}
		kernel.Axpy(b.sum, 1, c.vector(j))
		next.size = here.size + c.totals[j].size
		next.norms = here.norms + c.totals[j].norms
		next.Mixture = s.mixBucket(here, c, j)
		size := float64(next.size)
		next.shifts, next.scores = here.shifts+c.totals[j].shifts, sign*(kernel.Dot(b.sum, axis)-size*meanScore)
		next.sumNorm = kernel.Dot(b.sum, b.sum) - 2*size*next.shifts
		next.across = math.Sqrt(greater(0, next.sumNorm*(1+roundingSlack)-next.scores*next.scores))
	}
	return edges
}

// mixBucket adds bucket j to the tally, returns the new mixture, and bounds the way there.
func (s *Searcher) mixBucket(here *edge, c *buckets, j int) Mixture {
	m := here.Mixture
	if s.tally == nil {
		return m
	}
	here.leastV, here.mostQ, here.lowestV = 1, -1, m.v
	for batch, count := range c.counts[j*len(s.tally.sizes):][:len(s.tally.sizes)] {
		if count == 0 {
			continue
		}
		size, before, old := s.tally.sizes[batch], s.tally.counts[batch], m.v
		was, is := before/size, (before+float64(count))/size
		m, s.tally.counts[batch] = s.tally.after(m, int32(batch), float64(count)), before+float64(count)
		here.leastV, here.mostQ = min(here.leastV, 1-2*is), max(here.mostQ, (1-was)*(1-3*was), (1-is)*(1-3*is))
		here.lowestV += min(0, m.v-old)
	}
	return m
}

// mayReach says whether a cut after first to last rows of the bucket between two edges could
// have its goal for some g. It halves a range that it cannot rule out, since the bound tightens.
func (s *Searcher) mayReach(goals []float64, from, to *edge, first, last int) bool {
	if !s.boundReaches(goals, from, to, first, last) {
		return false
	}
	middle := (first + last) / 2
	return last-first <= (to.size-from.size)/32 || s.mayReach(goals, from, to, first, middle) ||
		s.mayReach(goals, from, to, middle+1, last)
}

// boundReaches compares the goals with a bound on the share of those cuts. The cluster is the
// smaller one, so a ≥ b.
//
// Along the component, its sum lies below both lines that the bucket's extreme scores draw
// from the two edges. Across it, the sum strays from each edge's by at most the lengths of
// the rows in between, which Cauchy and Schwarz bound by their norms.
func (s *Searcher) boundReaches(goals []float64, from, to *edge, first, last int) bool {
	rows, t0, t1, farthest := float64(to.size-from.size), float64(first), float64(last), s.bucketed.farthest
	along := lesser(from.scores+greater(t0*from.outer, t1*from.outer),
		to.scores-lesser((rows-t0)*from.inner, (rows-t1)*from.inner))
	leastScore := greater(0, greater(from.inner, -from.outer))
	spare := greater(0, (to.norms-from.norms)*(1+roundingSlack)-rows*leastScore*leastScore)
	across := (from.across + to.across + math.Sqrt(rows*spare)) / 2
	crude := math.Sqrt(greater(0, from.sumNorm)) + t1*math.Sqrt(farthest)
	sumNorm := lesser(along*along+across*across, crude*crude) * (1 + roundingSlack)

	least, most := from.size+first, from.size+last
	norms := greater(from.norms+t0*leastScore*leastScore, to.norms-(rows-t0)*farthest)
	var mixture Mixture
	if s.tally != nil {
		mixture = Mixture{
			greater(from.lowestV, from.v+lesser(t0*from.leastV, t1*from.leastV)),
			from.q + greater(t0*from.mostQ, t1*from.mostQ),
		}
		if mixture.Confounded() {
			return true
		}
	}
	for g, goal := range goals {
		w := &s.tables[g]
		factor := w.between[least]
		v, q := mixture.v, mixture.q
		if s.tally != nil {
			factor = (w.own[s.n-most]*v + (w.own[least]-w.own[s.n-most])*q) / (v * v)
		}
		if sumNorm*factor >= goal*(w.own[most]*norms+w.own[s.n-least]*(s.total-norms)) {
			return true
		}
	}
	return false
}
