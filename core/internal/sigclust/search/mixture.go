package search

// With batches, the rows are centred within them and the split is fitted together with
// their offsets, as in a regression. If batch b has m rows of which the cluster holds k, let
//
//	v = Σ k(m-k)/m   and   q = Σ k((m-k)/m)².
//
// The two clusters then differ by s/v, their fitted values have the sums of squares
// |s|²q/v² and |s|²(v-q)/v², and these weighted by a and b take the place of the share's
// numerator. With one batch that changes nothing.

// Mixture is v and q.
type Mixture struct{ v, q float64 }

// Add returns the mixture once a batch of the given size has gone from before to after rows in the cluster.
func (m Mixture) Add(size, before, after float64) Mixture {
	inverse := 1 / size
	was, is := 1-before*inverse, 1-after*inverse
	return Mixture{m.v + after*is - before*was, m.q + after*is*is - before*was*was}
}

// Confounded says that no batch has rows in both clusters. Otherwise v is at least a half.
func (m Mixture) Confounded() bool { return m.v < 0.25 }

// Fitted returns each cluster's fitted sum of squares, for |s| of 1.
func (m Mixture) Fitted() (inside, outside float64) {
	if m.Confounded() {
		return 0, 0
	}
	scale := 1 / (m.v * m.v)
	return m.q * scale, (m.v - m.q) * scale
}

func (m Mixture) factor(a, b float64) float64 {
	inside, outside := m.Fitted()
	return a*inside + b*outside
}

// tally counts a cluster's rows in each batch. It is nil without batches.
type tally struct {
	of            []int32
	sizes, counts []float64
}

func newTally(batches []int32) *tally {
	if batches == nil {
		return nil
	}
	t := &tally{of: batches}
	for _, batch := range batches {
		for int(batch) >= len(t.sizes) {
			t.sizes, t.counts = append(t.sizes, 0), append(t.counts, 0)
		}
		t.sizes[batch]++
	}
	return t
}

func (t *tally) clear() {
	if t != nil {
		clear(t.counts)
	}
}

// after returns the mixture once the cluster has gained that many rows of the batch.
func (t *tally) after(m Mixture, batch int32, rows float64) Mixture {
	return m.Add(t.sizes[batch], t.counts[batch], t.counts[batch]+rows)
}

// mixedCut is what a cut's share needs besides its sums: its mixture, and what that has [Mixture.Fitted].
type mixedCut struct {
	Mixture
	inside, outside float64
}

// accumulateMixtures is accumulate's part for the mixtures. The tally holds the start.
func (s *Searcher) accumulateMixtures(rows []int32, start cluster) {
	m, tally := start.Mixture, s.tally
	mixtures := s.mixtures[start.size:len(rows)]
	for t, i := range rows[start.size:] {
		batch := tally.of[i]
		m = tally.after(m, batch, 1)
		tally.counts[batch]++
		inside, outside := m.Fitted()
		mixtures[t] = mixedCut{m, inside, outside}
	}
}

func (s *Searcher) clusterAt(t int) cluster {
	c := cluster{size: t + 1, norms: s.normSums[t], sumNorm: s.sumNorms[t]}
	if s.tally != nil {
		c.Mixture = s.mixtures[t].Mixture
	}
	return c
}

// bestMixedCut is bestCut with batches.
func (s *Searcher) bestMixedCut(w *weights, share float64, first, last int) (float64, int) {
	count := last - first
	sumNorms, norms, mixtures := s.sumNorms[first:][:count], s.normSums[first:][:count], s.mixtures[first:][:count]
	own, other := w.own[first+1:][:count], w.own[s.n-last:][:count]
	size, total := 0, s.total
	for t, sumNorm := range sumNorms {
		a, b, m := own[t], other[count-1-t], &mixtures[t]
		all := a*norms[t] + b*(total-norms[t])
		if part := sumNorm * (a*m.inside + b*m.outside); part > share*all {
			share, size = part/all, first+t+1
		}
	}
	return share, size
}
