package search

import (
	"math"

	"gowci/core/internal/kernel"
)

// screen returns the rows whose move would help, or nearly so, best first.
//
// A move helps if the new |s|² exceeds what the present share needs at the new size.
// The shortfall, here called the loss, is linear in the row's norm and its product with s.
func (r *refiner) screen() []int32 {
	r.drawLines()
	if l := r.shortlist; l != nil {
		l.terms = l.terms[:0]
		if l.sieve != nil {
			if watched, ok := r.sift(); ok {
				return watched
			}
		}
	}
	r.Space.Dots(r.losses)
	limit, count, watched := watchLimit(r.dotsToLosses(), r.n), 0, r.watched
	for i, loss := range r.losses {
		watched[count] = int32(i)
		count += kernel.OneIf(loss < limit)
	}
	r.sorter.Sort(watched[:count], r.losses)
	return watched[:count]
}

// watchLimit is the loss below which rows count as near the boundary. It is a small part of the
// mean, which lets in a few in a hundred.
func watchLimit(totalLoss float64, n int) float64 {
	if n <= smallData {
		return 0
	}
	return max(0, totalLoss/float64(n)/20)
}

func (r *refiner) lineOf(i int32) *line {
	if r.Batches == nil {
		return &r.lines[0][r.inside[i]&1]
	}
	return &r.lines[r.Batches[i]][r.inside[i]&1]
}

// dotsToLosses returns the sum of those that are finite.
func (r *refiner) dotsToLosses() (sum float64) {
	losses, size, lines, batches := r.losses, float64(r.size), &r.lines[0], r.Batches
	norms, shifts, inside := r.Norms[:len(losses)], r.Shifts[:len(losses)], r.inside[:len(losses)]
	for i, dot := range losses {
		if i < len(batches) {
			lines = &r.lines[batches[i]]
		}
		loss := lines[inside[i]&1].at(dot-size*shifts[i], norms[i])
		losses[i] = loss
		if loss <= math.MaxFloat64 {
			sum += loss
		}
	}
	return sum
}

func (r *refiner) drawLines() {
	for batch := range r.lines {
		r.lines[batch] = [2]line{r.lossLine(int32(batch), 1), r.lossLine(int32(batch), -1)}
	}
}

// line gives a move's loss from the row's product with s and its norm.
type line struct{ perDot, perNorm, constant float64 }

func (l *line) at(dot, norm float64) float64 { return l.perDot*dot + l.perNorm*norm + l.constant }

// lossLine is for a row of the batch that would join the cluster, or with a sign of -1 leave it.
func (r *refiner) lossLine(batch int32, sign float64) line {
	w, size, mixture := r.weights, r.size+int(sign), r.Mixture
	if r.tally != nil {
		mixture = r.tally.after(mixture, batch, sign)
	}
	if size == 0 || size == r.n || r.tally != nil && mixture.Confounded() {
		return line{constant: math.Inf(1)}
	}
	all, needed := r.weighted(w, size, r.norms), r.share/r.factor(w, size, mixture)
	return line{
		-2 * sign,
		needed*sign*(w.own[size]-w.own[r.n-size]) - 1,
		needed*all - r.sumNorm + 2*sign*r.shifts,
	}
}
