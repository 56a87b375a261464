// Package design holds what is known of the rows beside their values: which are in use, their labels, their
// replicates, a linkage over them, and the [Nuisance] that every test allows for.
package design

import (
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// Nuisance is the linear model of the rows that the null hypothesis grants: at least a mean, or one for
// each batch. It is fitted afresh to whichever rows are tested.
type Nuisance interface {
	// Pick returns the model of some of the rows.
	Pick(rows []int32) Nuisance
	// Residuals takes the fitted values out of x, in place.
	Residuals(team *work.Team, x *matrix.Centred) *Residuals
	// Freedom is the rows less the parameters that are fitted to them.
	Freedom() int
	// Leverages sets the weight that each row has in its own fitted value.
	Leverages(dst []float64)
	// Batches are the groups within which rows are compared.
	Batches() Batches
}

// Residuals is a working copy less what its nuisance explains.
type Residuals struct {
	*matrix.Centred
	Nuisance
	Offsets [][]float64 // what each of several batches lost
}

// Batches is the [Nuisance] of one mean for each batch. Rows without batches are one batch.
type Batches struct {
	Of    []int32 // each row's batch, from 0
	Sizes []int   // none is 0
}

// OneBatch has n rows.
func OneBatch(n int) Batches { return Batches{make([]int32, n), []int{n}} }

// NewBatches takes small codes that are not negative, and keeps their order.
func NewBatches(codes []int32) (b Batches) {
	counts := make([]int, slices.Max(codes)+1)
	for _, code := range codes {
		counts[code]++
	}
	numbers := make([]int32, len(counts))
	for code, count := range counts {
		if count > 0 {
			numbers[code] = int32(len(b.Sizes))
			b.Sizes = append(b.Sizes, count)
		}
	}
	b.Of = labeling.Pick(numbers, codes)
	return b
}

// Several says whether there is more than one batch.
func (b Batches) Several() bool { return len(b.Sizes) > 1 }

// Members lists the rows of each batch.
func (b Batches) Members() [][]int32 { return labeling.Members(b.Of, len(b.Sizes)) }

// Cross makes a batch of each cluster's rows in each batch. The clusters are numbered from 0.
func (b Batches) Cross(clusters []int32) Batches {
	if !b.Several() {
		return NewBatches(clusters)
	}
	pairs := make([][2]int32, len(clusters))
	for i, cluster := range clusters {
		pairs[i] = [2]int32{cluster, b.Of[i]}
	}
	numbers, _ := labeling.ByAppearance(pairs)
	return NewBatches(numbers)
}

// Pick implements [Nuisance].
func (b Batches) Pick(rows []int32) Nuisance {
	if !b.Several() {
		return Batches{b.Of[:len(rows)], []int{len(rows)}}
	}
	return NewBatches(labeling.Pick(b.Of, rows))
}

// Residuals implements [Nuisance].
func (b Batches) Residuals(team *work.Team, x *matrix.Centred) *Residuals {
	switch {
	case x.D == 0: // the batches of identical rows have no offsets
		return &Residuals{x, OneBatch(x.N), nil}
	case b.Several():
		return &Residuals{x, b, x.CentreGroups(team, b.Of, b.Sizes)}
	case x.IsShaken:
		x.CentreGroups(team, b.Of, b.Sizes)
	}
	return &Residuals{x, b, nil}
}

// Freedom implements [Nuisance].
func (b Batches) Freedom() int { return len(b.Of) - len(b.Sizes) }

// Leverages implements [Nuisance].
func (b Batches) Leverages(dst []float64) {
	for i, batch := range b.Of {
		dst[i] = 1 / float64(b.Sizes[batch])
	}
}

// Batches implements [Nuisance].
func (b Batches) Batches() Batches { return b }
