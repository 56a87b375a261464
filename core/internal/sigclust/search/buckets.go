package search

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Sorting many rows, and then reading them out of order, takes most of a sweep's time. So
// a large draw is first summed in buckets of like scores, as it lies in memory. That gives
// the share at every edge between buckets, and a bound on it in between. Only the few
// buckets that could hold the best cut are then swept, and the result is the full sweep's.

const (
	rowsPerBucket  = 40
	fewestBuckets  = 32
	mostBuckets    = 256
	bucketsFrom    = 2560 // rows
	bucketReach    = 3.5  // standard deviations either way; the end buckets take the rest
	leastMeanBatch = 256  // smaller batches leave the bounds too loose
	// The fewest buckets suffice to rule out a component that lags by this part of the total variance.
	clearLag = 0.03
)

// bucket is the totals over its rows.
type bucket struct {
	size          int
	norms, shifts float64
}

// buckets divides the rows by their scores on one component.
type buckets struct {
	low, width float64 // bucket j starts at the score low + j·width
	of         []uint8 // each row's
	totals     []bucket
	columns    int
	vectors    []float64 // the sum of each one's rows
	counts     []int32   // each one's rows in each batch; nil without batches
}

// bucketed is a searcher's state for sweeping by buckets.
type bucketed struct {
	rows       *linalg.Dense[float32]
	directions kernel.Block[float32]
	components []buckets
	vectors    [][]float64 // each component's
	placed     [][]uint8   // of the rows being gathered
	gathered   int
	farthest   float64 // the largest norm

	edges  [][2][]edge // for each component and end
	wanted []bool
	starts []int32
	// For each g, a share that some cut is known to reach: on each component, and on any.
	floors [][]float64
	floor  []float64
	goals  []float64 // for each g, the share that makes a cut worth finding
	sum    []float64
}

// BucketBytes is the memory that [Searcher.UseBuckets] takes.
func BucketBytes(n, columns, components int) float64 {
	if n < bucketsFrom {
		return 0
	}
	return float64(components) * (2*float64(n) + 8*mostBuckets*float64(columns+40))
}

// UseBuckets lets a searcher of many rows pass over most cuts. Its Space must be that of rows,
// and its TieGap 0. The directions are the rows' mean and then the unit vectors that give the
// scores. Every search must then follow calls of [Searcher.Gather] that cover the rows.
func (s *Searcher) UseBuckets(rows *linalg.Dense[float32], directions kernel.Block[float32]) {
	count, batches := min(mostBuckets, s.n/rowsPerBucket), 0
	if s.tally != nil {
		batches = len(s.tally.sizes)
	}
	if s.n < bucketsFrom || rows.Lead < rows.Columns || batches*leastMeanBatch > s.n {
		return
	}
	b := &bucketed{
		rows: rows, directions: directions, wanted: make([]bool, count), starts: make([]int32, count+1),
		floor: make([]float64, len(s.tables)), goals: make([]float64, len(s.tables)),
		sum: make([]float64, rows.Columns),
	}
	for range s.Scores {
		b.components = append(b.components, buckets{
			of: work.Alloc[uint8](s.team, s.n), totals: make([]bucket, count), columns: rows.Columns,
			vectors: work.Alloc[float64](s.team, mostBuckets*rows.Columns),
			counts:  work.Alloc[int32](s.team, count*batches),
		})
		b.edges = append(b.edges, [2][]edge{make([]edge, count+1), make([]edge, count+1)})
		b.vectors, b.placed = append(b.vectors, b.components[len(b.vectors)].vectors), append(b.placed, nil)
		b.floors = append(b.floors, make([]float64, len(s.tables)))
	}
	s.bucketed = b
}

// Gather tells the searcher that the Points are set for the rows below end. Calling it as
// they are made lets it read them while they are still in the cache.
func (s *Searcher) Gather(end int) {
	const rowsForScale = 1024
	b := s.bucketed
	if b == nil || end < rowsForScale {
		return
	}
	first := b.gathered
	if first == 0 {
		s.resetBuckets(end)
	}
	norms, farthest := s.Norms[first:end], b.farthest
	for _, norm := range norms {
		farthest = greater(farthest, norm)
	}
	b.farthest = farthest
	for component := range b.components {
		c, scores := &b.components[component], s.Scores[component][first:end]
		of := c.of[first:end]
		c.place(of, scores, norms, s.Shifts[first:end])
		b.placed[component] = of
		if s.tally != nil {
			c.countBatches(of, s.Batches[first:end], len(s.tally.sizes))
		}
	}
	kernel.AddToManyGroups(b.vectors, b.rows.Band(first, kernel.Pad(end-first)), b.placed)
	b.gathered = end % s.n
}

// resetBuckets takes each component's scale and number of buckets from the first rows. A poor
// choice costs only time.
func (s *Searcher) resetBuckets(rows int) {
	b, total, worthwhile := s.bucketed, 0.0, 0.0
	for _, norm := range s.Norms[:rows] {
		total += norm
	}
	for component := range b.components {
		c, scores := &b.components[component], s.Scores[component][:rows]
		squares := linalg.Inner(scores, scores)
		c.totals = c.totals[:cap(c.totals)]
		if squares < worthwhile-clearLag*total {
			c.totals = c.totals[:fewestBuckets]
		}
		worthwhile = max(worthwhile, squares*s.worthwhilePart())
		c.low = -bucketReach * math.Sqrt(squares/float64(rows))
		c.width = max(-2*c.low/float64(len(c.totals)), math.SmallestNonzeroFloat32)
		clear(c.totals)
		clear(c.vectors[:len(c.totals)*c.columns])
		clear(c.counts)
	}
	b.farthest = 0
}

// worthwhilePart is the part of the best cut's share below which a large cut is of no use.
func (s *Searcher) worthwhilePart() float64 {
	if s.refiner == nil {
		return 1
	}
	return hopeless
}

func (c *buckets) place(of []uint8, scores, norms, shifts []float64) {
	totals, low, scale := c.totals, c.low, 1/c.width
	scores, norms, shifts = scores[:len(of)], norms[:len(of)], shifts[:len(of)]
	for i, score := range scores {
		j := int((score - low) * scale)
		if uint(j) >= uint(len(totals)) {
			j = (len(totals) - 1) * kernel.OneIf(score > low)
		}
		t := &totals[j]
		of[i], t.size, t.norms, t.shifts = uint8(j), t.size+1, t.norms+norms[i], t.shifts+shifts[i]
	}
}

func (c *buckets) countBatches(of []uint8, batches []int32, width int) {
	counts, batches := c.counts, batches[:len(of)]
	for i, j := range of {
		counts[int(j)*width+int(batches[i])]++
	}
}

// nth is the bucket that lies so many in from the low end, or from the high one.
func (c *buckets) nth(end, k int) int {
	if end == 1 {
		return len(c.totals) - 1 - k
	}
	return k
}

func (c *buckets) vector(j int) []float64 { return c.vectors[j*c.columns:][:c.columns] }
