package reduce

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// WithinBatches centres each batch of rows on its own mean, and drops the columns that are
// constant within every batch. With nil codes, or only one batch, it does nothing.
func (c *Centred) WithinBatches(team *work.Team, codes []int32) *Centred {
	if len(labeling.Distinct(codes)) < 2 {
		return c
	}
	return c.Recentre(team, codes)
}

// Recentre is [Centred.WithinBatches] for rows that were changed, and so need centring even as one batch.
func (c *Centred) Recentre(team *work.Team, codes []int32) *Centred {
	if c.D == 0 {
		return c
	}
	if codes == nil {
		codes = make([]int32, c.N)
	}
	batches, distinct := labeling.Ranks(codes)
	c.Batches, c.BatchSizes = batches, make([]int, len(distinct))
	// Subtracting a batch's first row leaves exact zeros where a mean would leave rounding.
	origins := linalg.NewDense[float64](team, len(distinct), c.D)
	means := linalg.NewDense[float64](team, len(distinct), c.D)
	for i, batch := range batches {
		c.BatchSizes[batch]++
		if c.BatchSizes[batch] == 1 {
			copy(origins.Row(int(batch)), c.Row(i))
		}
	}
	varies := make([]bool, c.Columns)
	team.Each(stripCount(c.D), func(_, strip int) {
		c.centreBatches(team, strip*TileColumns, origins.Block, means.Block, varies)
	})
	varying := slices.DeleteFunc(labeling.Count(c.D), func(j int32) bool { return !varies[j] })
	keepColumns(team, &c.Dense, varying)
	keepColumns(team, &means, varying)
	c.rescale(team, &means)
	for batch := range distinct {
		c.BatchMeans = append(c.BatchMeans, means.Row(batch))
	}
	if len(distinct) == 1 {
		c.Batches, c.BatchSizes, c.BatchMeans = nil, nil, nil
	}
	return c
}

// rescale magnifies what is left of rows whose batches lay so far apart that its squares would vanish.
func (c *Centred) rescale(team *work.Team, means *linalg.Dense[float64]) {
	const tiny = 0x1p-100
	largest := 0.0
	for i := 0; i < c.N && largest < tiny && c.D > 0; i++ {
		team.Poll()
		largest = max(largest, floats.Norm(c.Row(i), math.Inf(1)))
	}
	if largest > 0 && largest < tiny {
		_, exponent := math.Frexp(largest)
		exponent = max(exponent, -1000)
		linalg.Scale(c.Data, math.Ldexp(1, -exponent))
		linalg.Scale(means.Data, math.Ldexp(1, -exponent))
		c.Exponent += exponent
	}
}

// centreBatches does so for a strip of columns, sets their means and marks those that vary.
func (c *Centred) centreBatches(team *work.Team, column int, origins, means kernel.Block[float64], varies []bool) {
	width := min(TileColumns, c.Columns-column)
	strip := c.Part(0, column, c.N, width)
	origins, means = origins.Part(0, column, origins.Rows, width), means.Part(0, column, means.Rows, width)
	constant := labeling.Count(min(width, c.D-column)) // so far
	for i, batch := range c.Batches {
		team.Poll()
		row := strip.Row(i)
		kernel.Axpy(row, -1, origins.Row(int(batch)))
		kernel.Axpy(means.Row(int(batch)), 1/float64(c.BatchSizes[batch]), row)
		constant = slices.DeleteFunc(constant, func(j int32) bool {
			varies[column+int(j)] = row[j] != 0
			return row[j] != 0
		})
	}
	for i, batch := range c.Batches {
		team.Poll()
		kernel.Axpy(strip.Row(i), -1, means.Row(int(batch)))
	}
	for batch := range c.BatchSizes {
		kernel.Axpy(means.Row(batch), 1, origins.Row(batch))
	}
}

// VariesWithin says whether [Centred.WithinBatches] would leave any column.
func (c *Centred) VariesWithin(team *work.Team, codes []int32) bool {
	if codes == nil || c.D == 0 {
		return c.D > 0
	}
	firsts := map[int32][]float64{}
	for i, code := range codes {
		team.Poll()
		if first, seen := firsts[code]; !seen {
			firsts[code] = c.Row(i)
		} else if !slices.Equal(first, c.Row(i)) {
			return true
		}
	}
	return false
}

// Degrees is the rows less the means that were fitted to them.
func (c *Centred) Degrees() int { return c.N - max(1, len(c.BatchSizes)) }
