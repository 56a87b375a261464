package search

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/rng"
	"gowci/core/internal/work"
)

const (
	// Beyond smallData rows, it pays to watch the rows near the boundary.
	smallData = 128
	// A start is dropped once both its clusters have more than
	// rareCluster rows while its share is under hopeless times the best. A cut
	// through even a Gaussian has 2/π of what its direction can give at all.
	rareCluster = 32
	hopeless    = 0.6
	// A move must raise the share by this factor, so that rounding cannot cycle.
	minimumGain = 1 + 1e-12
	maxPasses   = 500
)

// refiner moves rows across a split while the share rises. At g = 0 this is
// Hartigan's 2-means. Rows are tried best first, so their order has no effect.
type refiner struct {
	*Searcher
	weights *weights

	cluster
	share       float64
	shifts      float64 // the sum over the cluster
	inside      []uint8
	fingerprint uint64 // of the cluster's rows
	trails      trails

	starts, watched, best []int32
	losses                []float64
	lines                 [][2]line  // for each batch and side
	shortlist             *shortlist // nil for the data itself, and for small draws
	diagonals             []diagonal
}

func newRefiner(s *Searcher) *refiner {
	batches := 1
	if s.tally != nil {
		batches = len(s.tally.sizes)
	}
	return &refiner{
		Searcher:  s,
		shortlist: newShortlist(s),
		lines:     make([][2]line, batches),
		inside:    work.Alloc[uint8](s.team, kernel.Pad(s.n))[:s.n],
		starts:    make([]int32, s.settings.RowStarts),
		watched:   work.Alloc[int32](s.team, s.n),
		best:      work.Alloc[int32](s.team, s.n),
		losses:    work.Alloc[float64](s.team, s.n),
	}
}

func (r *refiner) reset() {
	r.Space.Clear()
	clear(r.inside)
	r.tally.clear()
	r.cluster, r.share, r.shifts, r.fingerprint = cluster{}, 0, 0, 0
}

func (r *refiner) isHopeless(size int, share, best float64) bool {
	return min(size, r.n-size) > rareCluster && share < hopeless*best
}

// climb moves rows until none helps, and returns the better of that and best.
func (r *refiner) climb(best Split) Split {
	var watched []int32
	for pass := 0; ; pass++ {
		if pass == maxPasses {
			r.trails = trails{} // this one did not reach its end
			break
		}
		// In large data, looking at every row costs more than settling those near
		// the boundary first.
		if r.n <= smallData || !r.tryWatched(watched) {
			// Where scores can tie, so can moves, and rounding then picks the way on.
			if r.TieGap == 0 && r.trails.meet(r.fingerprint, r.sumNorm) {
				return best
			}
			watched = r.screen()
			if !r.tryWatched(watched) {
				break
			}
		}
		if r.isHopeless(r.size, r.share, best.share) {
			return best
		}
	}
	if r.share <= best.share*minimumGain {
		return best
	}
	count := 0
	for i, inside := range r.inside {
		r.best[count] = int32(i)
		count += int(inside)
	}
	return Split{r.share, r.best[:count]}
}

func (r *refiner) tryMoves(rows []int32) (moved bool) {
	for t, i := range rows {
		if t%1024 == 1023 {
			r.team.Poll()
		}
		moved = r.tryMove(int(i)) || moved
	}
	return moved
}

// tryMove moves row i and its twins across if that raises the share.
func (r *refiner) tryMove(i int) bool {
	s, w, rows := r.Searcher, r.weights, 1
	for twin := s.nextTwin(i); twin != i; twin = s.nextTwin(twin) {
		rows++
	}
	rows *= 1 - 2*int(r.inside[i])
	size := r.size + rows
	if size <= 0 || size >= s.n {
		return false
	}
	weight, norm, shift := float64(rows), s.Norms[i], s.Shifts[i]
	dot := s.Space.Dot(i) - float64(r.size)*shift - r.shifts
	norms, sumNorm, mixture := r.norms+weight*norm, r.sumNorm+weight*(2*dot+weight*norm), r.Mixture
	if s.tally != nil {
		mixture = s.tally.after(mixture, s.Batches[i], weight)
	}
	between, all := sumNorm*s.factor(w, size, mixture), s.weighted(w, size, norms)
	if between <= r.share*minimumGain*all {
		return false
	}

	s.Space.Add(i, weight)
	r.size, r.norms, r.sumNorm, r.Mixture = size, norms, sumNorm, mixture
	r.share, r.shifts = between/all, r.shifts+weight*shift
	if s.tally != nil {
		s.tally.counts[s.Batches[i]] += weight
	}
	r.flip(i)
	for twin := s.nextTwin(i); twin != i; twin = s.nextTwin(twin) {
		r.flip(twin)
	}
	return true
}

func (r *refiner) flip(i int) {
	r.inside[i] ^= 1
	r.fingerprint ^= rng.Mix(uint64(i) + 1)
}

func (s *Searcher) nextTwin(i int) int {
	if s.Twins == nil {
		return i
	}
	return int(s.Twins[i])
}

// trails remembers the clusters that climbs were screened at. From a screen on, a climb depends
// only on its cluster, so one that meets an earlier trail would follow it to the same end.
type trails [512]struct {
	fingerprint uint64
	sumNorm     float64
}

// meet records a cluster, and says whether going on from it could find nothing new. Each way to
// a cluster leaves its own rounding in |s|², which lasts to the end, so a higher one still counts.
func (t *trails) meet(fingerprint uint64, sumNorm float64) bool {
	seen := &t[fingerprint%uint64(len(t))]
	if seen.fingerprint == fingerprint && sumNorm <= seen.sumNorm*(1+1e-13) {
		return true
	}
	seen.fingerprint, seen.sumNorm = fingerprint, sumNorm
	return false
}
