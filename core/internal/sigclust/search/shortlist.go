package search

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// shortlist speeds up the passes over the watched rows of a draw. It takes a few rows' products
// with the sum at once, in single precision, and tries only the rows that rounding and the moves
// since could have tipped.
type shortlist struct {
	*rowSpace[float32]
	longest float64 // the greatest length of a row, uncentred
	// The watched rows' shifts and norms, side by side, since the passes are many. Each screen empties it.
	terms []float64
	sieve *sieve // nil with batches
}

const rowsPerLook = 32

// ShortlistBytes is the memory that refining a draw takes, beyond what refining the data does.
func ShortlistBytes(n int) float64 { return float64(n) * (4*kernel.Group + 20) }

func newShortlist(s *Searcher) *shortlist {
	space, isDraw := s.Space.(*rowSpace[float32])
	if !isDraw || s.n <= smallData {
		return nil
	}
	l := &shortlist{rowSpace: space, terms: work.Alloc[float64](s.team, 2*s.n)[:0]}
	if s.tally == nil {
		l.sieve = newSieve(s)
	}
	return l
}

// measure follows each change of the points.
func (l *shortlist) measure(s *Searcher) {
	square, shifts := 0.0, s.Shifts[:len(s.Norms)]
	for i, norm := range s.Norms {
		square = greater(square, norm+2*shifts[i])
	}
	l.longest = math.Sqrt(square) * (1 + roundingSlack)
	if l.sieve != nil {
		l.sieve.measure(s, l.rows)
	}
}

// roundSum returns a length that, times a row's, bounds the error of their single-precision product.
func (l *shortlist) roundSum() float64 {
	l.round()
	return float64(len(l.sum)+8) * 0x1p-23 * math.Sqrt(kernel.Dot(l.sum, l.sum))
}

// tryWatched is tryMoves for the rows that were last screened.
func (r *refiner) tryWatched(watched []int32) (moved bool) {
	l := r.shortlist
	if l == nil || len(watched) == 0 {
		return r.tryMoves(watched)
	}
	for _, i := range watched[len(l.terms)/2:] {
		l.terms = append(l.terms, r.Shifts[i], r.Norms[i])
	}
	var dots [rowsPerLook]float32
	moves, rounding, linesHold := 0, l.roundSum(), false
	for first := 0; first < len(watched); first += rowsPerLook {
		if moves > 0 {
			moves, rounding = 0, l.roundSum()
		}
		if first%1024 == 0 {
			r.team.Poll()
		}
		rows := watched[first:min(len(watched), first+rowsPerLook)]
		kernel.PickedDots(dots[:], l.rows.Block, rows, l.rounded)
		terms := l.terms[2*first:][:2*len(rows)]
		for t, i := range rows {
			doubt := 2 * l.longest * (rounding + float64(moves)*l.longest)
			if linesHold && r.lineOf(i).at(float64(dots[t])-float64(r.size)*terms[2*t], terms[2*t+1]) > doubt {
				continue
			}
			// Moves come in runs, so the lines are redrawn only when one ends.
			if r.tryMove(int(i)) {
				moved, moves, linesHold = true, moves+1, false
			} else if !linesHold {
				linesHold = true
				r.drawLines()
			}
		}
	}
	return moved
}
