package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// dots sets each row's score along a padded direction.
func (t *tester) dots(scores, direction []float64) {
	for first := 0; first < t.Rows; first += t.BandRows() {
		t.team.Poll()
		kernel.RowDots(scores[first:], t.Band(first, t.BandRows()), direction)
	}
}

// sortScores lists the rows by ascending score.
func (t *tester) sortScores() {
	for i := range t.sorted {
		t.sorted[i] = int32(i)
	}
	t.sorter.Sort(t.sorted, t.scores)
}

// cuts returns two cuts of the scores: the one that explains most of them, and the one with
// roughly the best bound, which favours a small group.
func (t *tester) cuts() (splits []*fit) {
	t.sortScores()
	means := make([]float64, len(t.batchSizes))
	for i, batch := range t.batch {
		means[batch] += t.scores[i] / float64(t.batchSizes[batch])
	}
	total := math.SmallestNonzeroFloat64
	for i, batch := range t.batch {
		total += (t.scores[i] - means[batch]) * (t.scores[i] - means[batch])
	}
	below := make([]int, len(means))
	var atBound, atR2, minority int
	var sum, spread, mostExplained float64
	leastBound := math.Inf(1)
	for at, i := range t.sorted[:t.N-2] {
		if at%pollEvery == 0 {
			t.team.Poll()
		}
		batch := t.batch[i]
		size, count := t.batchSizes[batch], below[batch]
		sum += t.scores[i] - means[batch]
		spread += float64(size-2*count-1) / float64(size)
		minority += min(count+1, size-count-1) - min(count, size-count)
		below[batch]++
		if minority < 2 {
			continue
		}
		r2 := sum * sum / total / spread
		if r2 > mostExplained {
			mostExplained, atR2 = r2, at+1
		}
		if bound := float64(t.freedom()-1)/2*math.Log(unexplained(r2)) + t.logChoose(minority); bound < leastBound {
			leastBound, atBound = bound, at+1
		}
	}
	for _, rows := range slices.Compact([]int{atBound, atR2}) {
		if rows > 0 {
			splits = append(splits, t.fit(t.team, labeling.OfMembers(t.sorted[:rows], t.N)))
		}
	}
	return splits
}

// polish recuts a split along its held-out scores, while its bound improves and it is allowed.
func (t *tester) polish(s *fit, isAllowed func(*fit) bool) *fit {
	for round := 0; round < maxRecuts && s.components > 0; round++ {
		t.heldOut(t.team, t.scores, s, s.components)
		best := s
		for _, moved := range t.cuts() {
			if moved.bound < best.bound-1e-6 && isAllowed(moved) {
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

// disagreements counts the rows that two splits place differently, whichever side is called 1.
func disagreements(a, b []int32) (count int) {
	for i, side := range a {
		count += int(side ^ b[i])
	}
	return min(count, len(a)-count)
}

// above returns the split at a cut of the scores.
func (t *tester) above(cut float64) *fit {
	sides := make([]int32, t.N)
	for i := range sides {
		sides[i] = int32(kernel.OneIf(t.scores[i] > cut))
	}
	return t.fit(t.team, sides)
}

// atTheDip returns the split that cuts a finding's scores in its dip.
func (t *tester) atTheDip(found finding) *fit {
	if found.logP == 0 {
		return found.fit
	}
	t.score(found)
	bulks, larger := t.bulkSides(found.fit), t.largerSide(found.fit)
	shift := 2*found.cut - found.explained(found.components) // for the batches that were turned round
	for i, batch := range t.batch {
		t.scores[i] += shift * float64(bulks[batch]^larger)
	}
	if found.minority > manyRows {
		t.followNeighbours(found.cut)
	}
	if cut := t.above(found.cut); cut.isTestable() {
		return cut
	}
	return found.fit
}

// followNeighbours gives the rows nearest to a cut the score of their nearest row in a sample.
// The tails of large clusters cross even a deep valley, and would end as clusters of their own.
func (t *tester) followNeighbours(cut float64) {
	for i := range t.sorted {
		t.sorted[i], t.keys[i] = int32(i), math.Abs(t.scores[i]-cut)
	}
	t.sorter.Sort(t.sorted, t.keys)
	rows := slices.Concat(t.sorted[:sampleRows], labeling.Sample(t.sorted[sampleRows:t.N], manyRows))
	t.team.Scope(func(team *work.Team) {
		points := t.points(team, rows)
		squares := squaredRadii(team, points)
		team.Each(sampleRows, func(_, a int) {
			least := math.Inf(1)
			for b := sampleRows; b < len(rows); b++ {
				apart := squares[b] - 2*kernel.Dot(points.Row(a), points.Row(b))
				if apart < least && t.batch[rows[a]] == t.batch[rows[b]] {
					least, t.scores[rows[a]] = apart, t.scores[rows[b]]
				}
			}
		})
	})
}

// placeWholeBatches returns a found split's sides, having chosen one for each batch that it
// leaves whole. The fit cannot tell, since the batch's offset explains either. So that an
// offset is not taken for a cluster, a batch joins the smaller side only if it is close.
func (f *frame) placeWholeBatches(s *fit) []int32 {
	if f.Others == nil || s.components == 0 {
		return s.sides
	}
	positions := make([]float64, len(f.Others)) // with the sides 1 apart
	var origin, rows float64
	for batch, offset := range f.Others {
		positions[batch] = linalg.Inner(offset[:s.components], s.sum) / s.explained(s.components)
		size := float64(f.batchSizes[batch])
		if f.mixes(s, int32(batch)) {
			origin += size*positions[batch] - float64(s.ones[batch])
			rows += size
		}
	}
	sides, smaller := slices.Clone(s.sides), 1-f.largerSide(s)
	for i, batch := range f.batch {
		if !f.mixes(s, batch) {
			isClose := math.Abs(positions[batch]-origin/rows-float64(smaller)) < closeWithin
			sides[i] = smaller ^ int32(kernel.OneIf(!isClose))
		}
	}
	return sides
}
