package matrix

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// CentreGroups centres each group of rows on its own mean, and returns those means. It drops the
// columns that are constant within every group. The groups are numbered from 0, and have these sizes.
func (c *Centred) CentreGroups(team *work.Team, groups []int32, sizes []int) (means [][]float64) {
	// Subtracting a group's first row leaves exact zeros where a mean would leave rounding.
	origins := linalg.NewDense[float64](team, len(sizes), c.D)
	shifts := linalg.NewDense[float64](team, len(sizes), c.D)
	isSeen := make([]bool, len(sizes))
	for i, group := range groups {
		if !isSeen[group] {
			isSeen[group] = true
			copy(origins.Row(int(group)), c.Row(i))
		}
	}
	varies := make([]bool, c.Columns)
	team.Each(StripCount(c.D), func(_, k int) {
		column := k * TileColumns
		strip := func(a *linalg.Dense[float64]) kernel.Block[float64] {
			return a.Part(0, column, a.N, min(TileColumns, c.Columns-column))
		}
		rows, origins, shifts := strip(&c.Dense), strip(&origins), strip(&shifts)
		constant := labeling.Range(min(TileColumns, c.D-column)) // so far
		for i, group := range groups {
			team.Poll()
			row := rows.Row(i)
			kernel.Axpy(row, -1, origins.Row(int(group)))
			kernel.Axpy(shifts.Row(int(group)), 1/float64(sizes[group]), row)
			constant = slices.DeleteFunc(constant, func(j int32) bool {
				varies[column+int(j)] = row[j] != 0
				return row[j] != 0
			})
		}
		for i, group := range groups {
			team.Poll()
			kernel.Axpy(rows.Row(i), -1, shifts.Row(int(group)))
		}
		for group := range sizes {
			kernel.Axpy(shifts.Row(group), 1, origins.Row(group))
		}
	})
	varying := slices.DeleteFunc(labeling.Range(c.D), func(j int32) bool { return !varies[j] })
	keepColumns(team, &c.Dense, varying)
	keepColumns(team, &shifts, varying)
	c.rescale(team, &shifts)
	c.IsShaken = false
	for group := range sizes {
		means = append(means, shifts.Row(group))
	}
	return means
}

// rescale magnifies what is left of rows whose groups lay so far apart that its squares would vanish.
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

// GroupMeans returns the padded mean row of each of count groups.
func GroupMeans(team *work.Team, x Source, groups []int32, count int) [][]float64 {
	_, d := x.Dims()
	means, members := linalg.Vectors[float64](team, count, d), labeling.Members(groups, count)
	team.Each(count, func(_, group int) {
		rows := members[group]
		first, row := make([]float64, kernel.Pad(d)), make([]float64, kernel.Pad(d))
		x.ReadTile(first, d, int(rows[0]), 0, 1, d)
		for _, i := range rows[1:] {
			team.Poll()
			x.ReadTile(row, d, int(i), 0, 1, d)
			kernel.Axpy(row, -1, first) // so that an offset costs no digits
			kernel.Axpy(means[group], 1/float64(len(rows)), row)
		}
		kernel.Axpy(means[group], 1, first)
	})
	return means
}
