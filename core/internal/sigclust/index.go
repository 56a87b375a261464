package sigclust

import (
	"math"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/work"
)

// Scatter holds the sums of squares of two clusters.
type Scatter struct {
	Sizes  [2]int
	Within [2]float64 // about each cluster's own mean
	Total  [2]float64 // about the mean of all rows, or of each row's batch
	// Confounded says that no batch has rows in both clusters. Within is then Total.
	Confounded bool
}

// scatterOf sums the squares for labels of 0 and 1. An index near 0 keeps its digits.
func scatterOf(team *work.Team, c *design.Residuals, labels []int32) (s Scatter) {
	for _, label := range labels {
		s.Sizes[label]++
	}
	strips, sumNorm := make([]stripSquares, matrix.StripCount(c.Columns)), 0.0
	team.Each(len(strips), func(_, k int) { strips[k] = squaresOf(team, c, k*matrix.TileColumns, labels, s.Sizes) })
	for _, strip := range strips {
		sumNorm += strip.sumNorm
		for label := range s.Sizes {
			s.Within[label] += strip.within[label]
			s.Total[label] += strip.total[label]
		}
	}
	if c.Batches().Several() {
		s.fitWithBatches(c.Batches(), labels, sumNorm)
	}
	return s
}

type stripSquares struct {
	within, total [2]float64
	sumNorm       float64 // of the sum of cluster 1
}

func squaresOf(team *work.Team, c *design.Residuals, column int, labels []int32, sizes [2]int) (s stripSquares) {
	var sums [2][matrix.TileColumns]float64
	var scratch [matrix.TileColumns]float64
	strip := c.Part(0, column, c.N, min(matrix.TileColumns, c.Columns-column))
	for i, label := range labels {
		team.Poll()
		row := strip.Row(i)
		kernel.Axpy(sums[label][:], 1, row)
		s.total[label] += kernel.Dot(row, row)
	}
	s.sumNorm = kernel.Dot(sums[1][:], sums[1][:])
	// Taking the means' squares from the totals saves a pass, and no digits are lost unless they are most of it.
	s.within = [2]float64{
		s.total[0] - kernel.Dot(sums[0][:], sums[0][:])/float64(sizes[0]), s.total[1] - s.sumNorm/float64(sizes[1]),
	}
	if s.within[0] > s.total[0]/4 && s.within[1] > s.total[1]/4 {
		return s
	}
	s.within = [2]float64{}
	deviation := scratch[:strip.Columns]
	for i, label := range labels {
		team.Poll()
		copy(deviation, strip.Row(i))
		kernel.Axpy(deviation, -1/float64(sizes[label]), sums[label][:strip.Columns])
		s.within[label] += kernel.Dot(deviation, deviation)
	}
	return s
}

// fitWithBatches takes from each cluster's total the squares of its fitted values, in a
// regression on batch and cluster.
func (s *Scatter) fitWithBatches(batches design.Batches, labels []int32, sumNorm float64) {
	counts := make([]float64, len(batches.Sizes))
	for i, label := range labels {
		counts[batches.Of[i]] += float64(label)
	}
	var mixture search.Mixture
	for batch, size := range batches.Sizes {
		mixture = mixture.Add(float64(size), 0, counts[batch])
	}
	inside, outside := mixture.Fitted()
	s.Within, s.Confounded = [2]float64{s.Total[0] - sumNorm*outside, s.Total[1] - sumNorm*inside}, mixture.Confounded()
}

// Index is the weighted cluster index: within over total, with each cluster's
// sums weighted by its size to the power -g.
func (s Scatter) Index(g float64) float64 {
	a, b := math.Pow(float64(s.Sizes[0]), -g), math.Pow(float64(s.Sizes[1]), -g)
	return max(0, min(1, (a*s.Within[0]+b*s.Within[1])/(a*s.Total[0]+b*s.Total[1])))
}
