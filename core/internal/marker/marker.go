// Package marker compares each cluster with all other rows or with a reference, one feature at a time.
package marker

import (
	"math"

	"gowci/core/internal/work"
)

// Effect is how one feature differs between a cluster and the other rows.
type Effect struct {
	AUC, MeanDifference     float64
	FractionIn, FractionOut float64 // of the values that are not zero
}

// Rest stands for all other rows as the reference.
const Rest = -1

// BytesPerRow is the memory of a [Scorer].
const BytesPerRow = 24

// Scorer holds the space that one goroutine needs.
type Scorer struct {
	labels    []int32 // each row's cluster from 0, or -1 to leave it out
	sizes     []float64
	total     float64
	reference int

	entries, spare       entries
	ranks, sums, nonZero []float64 // of each cluster
}

// NewScorer returns a scorer that lives in the team's scope.
func NewScorer(team *work.Team, labels []int32, clusters, reference int) *Scorer {
	each := func() []float64 { return make([]float64, clusters) }
	s := &Scorer{labels: labels, reference: reference, sizes: each(), ranks: each(), sums: each(), nonZero: each()}
	s.entries, s.spare = newEntries(team, len(labels)), newEntries(team, len(labels))
	for _, cluster := range labels {
		if cluster >= 0 {
			s.sizes[cluster]++
			s.total++
		}
	}
	return s
}

// Score sets each cluster's effect, for a feature that is zero but in the given rows. It
// returns the place of the first value in use that is not finite, or -1.
//
// The AUC is the Mann-Whitney statistic over the number of pairs, with ties counting half.
// The zeros are one tie, so only the other values are sorted.
func (s *Scorer) Score(team *work.Team, effects []Effect, rows []int32, values []float64) (bad int) {
	clear(s.ranks)
	clear(s.sums)
	clear(s.nonZero)
	count, negatives, sum := 0, 0, 0.0
	for t, value := range values {
		cluster := s.labels[rows[t]]
		if value == 0 || cluster < 0 {
			continue
		} else if !(math.Abs(value) <= math.MaxFloat64) {
			return t
		}
		s.entries.keys[count], s.entries.clusters[count] = keyOf(value), cluster
		s.sums[cluster] += value
		s.nonZero[cluster]++
		count++
		negatives += int(math.Float64bits(value) >> 63)
	}
	s.rank(sortEntries(team, s.entries.first(count), s.spare.first(count)), negatives)
	for _, part := range s.sums {
		sum += part
	}
	for cluster, size := range s.sizes {
		// Among all rows, a cluster's own pairs add half of the square of its size to its ranks.
		others := s.total - size
		otherSum := sum - s.sums[cluster]
		otherStored := float64(count) - s.nonZero[cluster]
		own := size * size / 2
		if r := s.reference; r != Rest {
			others, otherSum, otherStored, own = s.sizes[r], s.sums[r], s.nonZero[r], 0
		}
		effects[cluster] = Effect{
			AUC:            (s.ranks[cluster] - own) / (size * others),
			MeanDifference: s.sums[cluster]/size - otherSum/others,
			FractionIn:     s.nonZero[cluster] / size, FractionOut: otherStored / others,
		}
	}
	return -1
}

// rank sums, for each cluster's rows, the reference's rows below them and half of those equal. With
// [Rest], all rows count. The sorted entries are those that are not zero.
func (s *Scorer) rank(sorted entries, negatives int) {
	below := 0.0
	pass := func(from, to int) {
		for start, end := from, from; start < to; start = end {
			equal := 0
			for ; end < to && sorted.keys[end] == sorted.keys[start]; end++ {
				if s.reference == Rest || int(sorted.clusters[end]) == s.reference {
					equal++
				}
			}
			for _, cluster := range sorted.clusters[start:end] {
				s.ranks[cluster] += below + float64(equal)/2
			}
			below += float64(equal)
		}
	}
	pass(0, negatives)
	zeros := s.total - float64(len(sorted.keys))
	if s.reference != Rest {
		zeros = s.sizes[s.reference] - s.nonZero[s.reference]
	}
	for cluster, size := range s.sizes {
		s.ranks[cluster] += (size - s.nonZero[cluster]) * (below + zeros/2)
	}
	below += zeros
	pass(negatives, len(sorted.keys))
}
