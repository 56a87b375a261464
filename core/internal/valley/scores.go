package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// HeldOut begins step 3. It sets each row's score on the discriminant of the leading components that is
// fitted without the row. Each batch's fitted offset is removed, so that side 0 lies about 0 and side 1
// about [Split.Explained]. Scores has room for the padded rows.
func (f *Frame) HeldOut(team *work.Team, scores []float64, s *Split, components int) {
	const bandRows = 64
	width, whole := kernel.Pad(components), components&^(kernel.Group-1)
	if components == f.D {
		whole = width
	}
	weights, shares := make([]float64, width), make([]float64, len(s.Ones))
	copy(weights, s.Sum[:components])
	for batch := range shares {
		shares[batch] = f.share(s, int32(batch))
	}
	distance := s.Explained(components)
	var norms [bandRows]float64
	for first := 0; first < f.N; first += bandRows {
		team.Poll()
		count := min(bandRows, f.Rows-first)
		kernel.RowDots(scores[first:], f.Part(first, 0, count, width), weights)
		if whole > 0 {
			kernel.RowNorms(norms[:], f.Part(first, 0, count, whole))
		}
		for i := first; i < min(f.N, first+bandRows); i++ {
			share, rest := shares[f.Batches.Of[i]], f.Row(i)[min(whole, components):components]
			leverage := f.leverages[i] + norms[i-first] + linalg.Inner(rest, rest)
			own := float64(s.Sides[i]) - share
			scores[i] = (scores[i]-leverage*own)/max(1-leverage, leastSlack) + distance*share
		}
	}
}

// LargerSide counts only the batches that hold both sides. In a tie it is the first row's.
func (f *Frame) LargerSide(s *Split) int32 {
	lead := 0
	for batch, size := range f.Batches.Sizes {
		if f.Mixes(s, int32(batch)) {
			lead += 2*s.Ones[batch] - size
		}
	}
	if lead == 0 {
		return s.Sides[f.first]
	}
	return int32(kernel.OneIf(lead > 0))
}

// BulkSides returns the side that counts as the bulk of each batch: the larger side, unless the
// other has most of that batch.
func (f *Frame) BulkSides(s *Split) []int32 {
	larger := f.LargerSide(s)
	bulks := slices.Repeat([]int32{larger}, len(s.Ones))
	for batch := range bulks {
		if math.Abs(f.share(s, int32(batch))-float64(larger)) > bulkShare {
			bulks[batch] = 1 - larger
		}
	}
	return bulks
}

// lay sorts the scores of the batches that hold both sides into the tester's line. Each is turned so that
// its bulk is lowest, since fitted offsets could otherwise lay a valley between whole batches.
func (t *Tester) lay(found Finding) *Line {
	distance, bulks := found.Explained(found.Components), t.BulkSides(found.Split)
	l, rows := t.line, t.sorted[:0]
	l.smaller = 0
	for i, batch := range t.Batches.Of {
		if t.Mixes(found.Split, batch) {
			t.keys[i] = -t.scores[i]
			if bulks[batch] == 1 {
				t.keys[i] = t.scores[i] - distance
			}
			rows = append(rows, int32(i))
			l.smaller += int(found.Sides[i] ^ bulks[batch])
		}
	}
	t.sorter.Sort(rows, t.keys)
	l.values, l.first, l.last = l.values[:len(rows)], len(rows), 0
	misplaced := l.smaller // by a cut below the rows so far
	for j, i := range rows {
		l.values[j] = -t.keys[i]
		misplaced += 1 - 2*int(found.Sides[i]^bulks[t.Batches.Of[i]])
		if float64(misplaced) <= misplacedShare*float64(l.smaller) {
			l.first, l.last = min(l.first, j+1), j+1
		}
	}
	return l
}
