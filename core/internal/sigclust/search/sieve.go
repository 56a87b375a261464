package search

import (
	"encoding/binary"
	"math"
	"math/bits"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// sieve spares a screen from reading most rows of a draw. The columns come in order of variance,
// so a large cluster's sum lies nearly within the first few, here called the head. A row's head
// then gives its loss to within the length of its other columns times that of the sum's. Only the
// rows that this leaves in doubt are read whole, and the result is the full screen's.
type sieve struct {
	traits                       linalg.Dense[float32] // a row each for the head's columns, the norms and the shifts
	longestTail, farthest, shift float64               // the greatest of each over the rows
	guesses                      []float32
	marks                        [sieveRows / 8]uint8
	picked, order                []int32
}

const (
	headColumns  = kernel.Group - 2
	measuredRows = 128  // at once, so that their first look-ups overlap
	sieveRows    = 1024 // at once
)

func newSieve(s *Searcher) *sieve {
	return &sieve{
		traits: linalg.NewDense[float32](s.team, kernel.Group, s.n), guesses: make([]float32, sieveRows),
		picked: make([]int32, sieveRows), order: work.Alloc[int32](s.team, s.n),
	}
}

func (v *sieve) measure(s *Searcher, rows *linalg.Dense[float32]) {
	var tail, farthest, shift float64
	for first := 0; first < s.n; first += measuredRows {
		s.team.Poll()
		norms := s.Norms[first:min(s.n, first+measuredRows)]
		var heads [measuredRows]float32 // squared lengths
		for j := range headColumns {
			column := rows.Data[first*rows.Stride+j:]
			for t, trait := 0, v.traits.Row(j)[first:][:len(norms)]; t < len(trait); t++ {
				x := column[t*rows.Stride]
				trait[t], heads[t] = x, heads[t]+x*x
			}
		}
		normTraits, shiftTraits := v.traits.Row(headColumns)[first:], v.traits.Row(headColumns + 1)[first:]
		for t, own := range s.Shifts[first:][:len(norms)] {
			normTraits[t], shiftTraits[t] = float32(norms[t]), float32(own)
			tail = greater(tail, (norms[t]+2*own)*(1+roundingSlack)-float64(heads[t]))
			farthest, shift = greater(farthest, norms[t]), greater(shift, math.Abs(own))
		}
	}
	v.longestTail, v.farthest, v.shift = math.Sqrt(tail), farthest, shift
}

// sift is screen for a draw. It fails if a row is too near the limit for the sums to place it.
func (r *refiner) sift() (watched []int32, ok bool) {
	l, v := r.shortlist, r.shortlist.sieve
	rounding := l.roundSum()
	limit, unsure := watchLimit(r.totalLoss(), r.n), 0x1p-23*math.Sqrt(kernel.Dot(l.sum, l.sum)*r.total/float64(r.n))
	weights, centre, bar := r.headLoss(limit+unsure, rounding)

	count, losses, rows := 0, r.losses, v.order
	lines, size, shifts, norms, inside := &r.lines[0], float64(r.size), r.Shifts, r.Norms, r.inside
	for first := 0; first < r.n; first += sieveRows {
		r.team.Poll()
		guesses := v.guesses[:min(sieveRows, v.traits.Columns-first)]
		clear(guesses)
		kernel.AddRows(guesses, v.traits.Part(0, first, kernel.Group, len(guesses)), weights[:])
		kernel.MarkBelow(v.marks[:], guesses, r.inside[first:first+len(guesses)], centre, bar)
		picked := v.marked(first, min(sieveRows, r.n-first))
		kernel.PickedDots(v.guesses, l.rows.Block, picked, l.rounded)
		for t, i := range picked {
			loss := lines[inside[i]&1].at(float64(v.guesses[t])-size*shifts[i], norms[i])
			if math.Abs(loss-limit) <= unsure {
				return nil, false
			}
			rows[count], losses[count] = i, loss
			count += kernel.OneIf(loss < limit)
		}
	}
	watched = r.watched[:count]
	for t := range watched {
		watched[t] = int32(t)
	}
	r.sorter.Sort(watched, losses)
	for t, place := range watched {
		watched[t] = rows[place]
	}
	return watched, true
}

// totalLoss is the sum of the finite losses. The centred products with s sum to |s|² inside the
// cluster, and to its negative outside.
func (r *refiner) totalLoss() (sum float64) {
	sides := [2]cluster{{size: r.n - r.size, norms: r.total - r.norms, sumNorm: -r.sumNorm}, r.cluster}
	for side, c := range sides {
		if line := r.lines[0][side]; line.constant <= math.MaxFloat64 {
			sum += line.perDot*(c.sumNorm+float64(c.size)*r.shifts) + line.perNorm*c.norms +
				line.constant*float64(c.size)
		}
	}
	return sum
}

// headLoss returns weights for the traits. A row's loss can be below the limit only if its weighted
// traits less the centre, negated for a row inside, are below the bar.
func (r *refiner) headLoss(limit, rounding float64) (weights [kernel.Group]float32, centre, bar float32) {
	l, v, lines := r.shortlist, r.shortlist.sieve, r.lines[0]
	for j, x := range l.rounded[:headColumns] {
		weights[j] = -2 * x
	}
	opposed, shared := (lines[0].perNorm-lines[1].perNorm)/2, (lines[0].perNorm+lines[1].perNorm)/2
	weights[headColumns], weights[headColumns+1] = float32(opposed), float32(2*r.size)
	tail := l.sum[headColumns:]
	doubt := 2*v.longestTail*math.Sqrt(linalg.Inner(tail, tail)) + 4*rounding*l.longest - min(0, shared)*v.farthest +
		roundingSlack*(math.Abs(opposed)*v.farthest+2*float64(r.size)*v.shift)
	outside, inside := lines[0].constant, lines[1].constant
	if max(outside, inside) > math.MaxFloat64 { // no row may leave that side, so any bar will do for it
		outside, inside = min(outside, inside), min(outside, inside)
	}
	doubt += roundingSlack * (math.Abs(outside) + math.Abs(inside))
	return weights, float32((inside - outside) / 2), float32(limit + doubt - (inside+outside)/2)
}

// marked lists the marked rows among count, numbered from first.
func (v *sieve) marked(first, count int) []int32 {
	picked := v.picked[:0]
	for start := 0; start < count; start += 64 {
		word := binary.LittleEndian.Uint64(v.marks[start/8:])
		if count-start < 64 {
			word &= 1<<(count-start) - 1
		}
		for ; word != 0; word &= word - 1 {
			picked = append(picked, int32(first+start+bits.TrailingZeros64(word)))
		}
	}
	return picked
}
