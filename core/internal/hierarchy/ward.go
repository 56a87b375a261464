package hierarchy

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Ward joins the groups 0 to count-1 of the rows of x, each time raising the within-cluster sum of
// squares least. It needs no table of distances.
func Ward(team *work.Team, x *linalg.Dense[float64], groups []int32, count int) [][2]int {
	means, sizes := groupMeans(team, x, groups, count)
	costs, difference := make([]float64, count), make([]float64, x.Columns)
	costsFrom := func(a int, active []int) []float64 {
		for _, b := range active {
			team.Poll()
			copy(difference, means[a])
			kernel.Axpy(difference, -1, means[b])
			costs[b] = sizes[a] * sizes[b] / (sizes[a] + sizes[b]) * kernel.Dot(difference, difference)
		}
		costs[a] = math.Inf(1)
		return costs
	}
	return followChains(team, count, costsFrom, func(into, from int, _ []int) {
		size := sizes[into] + sizes[from]
		linalg.Scale(means[into], sizes[into]/size)
		kernel.Axpy(means[into], sizes[from]/size, means[from])
		sizes[into] = size
	})
}

func groupMeans(team *work.Team, x *linalg.Dense[float64], groups []int32, count int) ([][]float64, []float64) {
	means, sizes := linalg.Vectors[float64](team, count, x.Columns), make([]float64, count)
	for _, group := range groups {
		sizes[group]++
	}
	for i, group := range groups {
		team.Poll()
		kernel.Axpy(means[group], 1/sizes[group], x.Row(i))
	}
	return means, sizes
}

// WardOfRows is [Ward] for a leaf on each row. It keeps a table of costs, which is far faster but
// suits about a thousand rows at most.
func WardOfRows(team *work.Team, x *linalg.Dense[float64]) [][2]int {
	costs, sizes := squaredDistances(team, x), slices.Repeat([]float64{1}, x.N)
	costsFrom := func(a int, _ []int) []float64 { return costs.Row(a) }
	return followChains(team, x.N, costsFrom, func(into, from int, active []int) { // by Lance and Williams's update
		first, second := costs.Row(into), costs.Row(from)
		a, b, between := sizes[into], sizes[from], first[from]
		for _, other := range active {
			c := sizes[other]
			first[other] = ((a+c)*first[other] + (b+c)*second[other] - c*between) / (a + b + c)
			costs.Data[other*costs.Stride+into] = first[other]
		}
		sizes[into] = a + b
	})
}

// squaredDistances has infinity on its diagonal.
func squaredDistances(team *work.Team, x *linalg.Dense[float64]) kernel.Block[float64] {
	table := kernel.Block[float64]{Stride: linalg.Stride(x.N), Rows: x.Rows, Columns: x.Rows}
	table.Data = make([]float64, x.Rows*table.Stride) // fresh pages would cost more than the arithmetic
	linalg.AddRowProducts(team, table, x, make([]float64, linalg.PackSize))
	(&linalg.Dense[float64]{Block: table}).Mirror(team)
	norms := make([]float64, x.N)
	for i := range norms {
		norms[i] = table.Row(i)[i]
	}
	for i, norm := range norms {
		row := table.Row(i)
		for j, other := range norms {
			row[j] = norm + other - 2*row[j]
		}
		row[i] = math.Inf(1)
	}
	return table
}

// followChains merges clusters that are each other's nearest, until one is left. Each cluster has the slot of
// one of its leaves. CostsFrom gives one's cost of merging with each active slot, and infinity for itself.
func followChains(
	team *work.Team, leaves int, costsFrom func(a int, active []int) []float64, merge func(a, b int, active []int),
) [][2]int {
	merges, active := make([][2]int, 0, leaves-1), make([]int, leaves)
	for slot := range active {
		active[slot] = slot
	}
	nodes := slices.Clone(active)
	var chain []int
	for len(active) > 1 {
		team.Poll()
		if len(chain) == 0 {
			chain = append(chain, active[0])
		}
		last, previous := chain[len(chain)-1], chain[max(0, len(chain)-2)]
		costs, nearest := costsFrom(last, active), previous // which wins a tie, so that a chain cannot go round
		least := costs[nearest]
		for _, other := range active {
			if costs[other] < least {
				nearest, least = other, costs[other]
			}
		}
		if nearest != previous {
			chain = append(chain, nearest)
			continue
		}
		at, _ := slices.BinarySearch(active, last)
		active, chain = slices.Delete(active, at, at+1), chain[:len(chain)-2]
		merge(previous, last, active)
		merges = append(merges, [2]int{nodes[previous], nodes[last]})
		nodes[previous] = leaves + len(merges) - 1
	}
	return merges
}
