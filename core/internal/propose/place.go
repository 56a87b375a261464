package propose

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// What follows places the rows once a split has been tested.

// AtTheDip returns the split that cuts a finding's scores in its dip.
func (f *Finder) AtTheDip(found valley.Finding) *valley.Split {
	if found.LogP == 0 {
		return found.Split
	}
	c := f.crew[0]
	f.testers[0].Score(c.scores, found)
	bulks, larger := f.BulkSides(found.Split), f.LargerSide(found.Split)
	shift := 2*found.Cut - found.Explained(found.Components) // for the batches that were turned round
	for i, batch := range f.Batches.Of {
		c.scores[i] += shift * float64(bulks[batch]^larger)
	}
	if found.Minority > manyRows {
		c.followNeighbours(found.Cut)
	}
	if cut := c.above(found.Cut); cut.IsTestable() {
		return cut
	}
	return found.Split
}

// followNeighbours gives the rows nearest to a cut the score of their nearest row in a sample.
// The tails of large clusters cross even a deep valley, and would end as clusters of their own.
func (c *cutter) followNeighbours(cut float64) {
	c.team.Scope(func(team *work.Team) {
		distances := work.Alloc[float64](team, c.N)
		for i := range distances {
			distances[i] = math.Abs(c.scores[i] - cut)
		}
		c.sortBy(distances)
		rows := slices.Concat(c.sorted[:sampleRows], labeling.Sample(c.sorted[sampleRows:], manyRows))
		points, batches := c.points(team, rows), labeling.Pick(c.Batches.Of, rows)
		squares := linalg.SquaredNorms(team, points)
		team.Each(sampleRows, func(_, a int) {
			least := math.Inf(1)
			for b := sampleRows; b < len(rows); b++ {
				apart := squares[b] - 2*kernel.Dot(points.Row(a), points.Row(b))
				if apart < least && batches[a] == batches[b] {
					least, c.scores[rows[a]] = apart, c.scores[rows[b]]
				}
			}
		})
	})
}

// Sides returns those of all the caller's rows, having chosen one for each batch that the split
// leaves whole. The fit cannot tell, since the batch's offset explains either. So that an
// offset is not taken for a cluster, a batch joins the smaller side only if it is close.
func (f *Finder) Sides(s *valley.Split) []int32 {
	if f.Others == nil || s.BoundOn == 0 {
		return valley.EveryRow(f.space, s.Sides)
	}
	positions := make([]float64, len(f.Others)) // with the sides 1 apart
	var origin, rows float64
	for batch, offset := range f.Others {
		positions[batch] = linalg.Inner(offset[:s.BoundOn], s.Sum) / s.Explained(s.BoundOn)
		size := float64(f.Batches.Sizes[batch])
		if f.Mixes(s, int32(batch)) {
			origin += size*positions[batch] - float64(s.Ones[batch])
			rows += size
		}
	}
	sides, smaller := slices.Clone(s.Sides), 1-f.LargerSide(s)
	for i, batch := range f.Batches.Of {
		if !f.Mixes(s, batch) {
			isClose := math.Abs(positions[batch]-origin/rows-float64(smaller)) < closeWithin
			sides[i] = smaller ^ int32(kernel.OneIf(!isClose))
		}
	}
	return valley.EveryRow(f.space, sides)
}

// FoundSides is [Finder.Sides] for a search. Equal rows stay together, although noise may have parted them.
func (f *Finder) FoundSides(s *valley.Split) []int32 {
	sides, sorted := f.Sides(s), f.space.Order
	for from, to := range sorted.EqualRows() {
		for _, row := range sorted.Rows[from:to] {
			sides[row] = sides[sorted.Rows[from]]
		}
	}
	return sides
}
