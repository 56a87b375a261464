// Package support says how well a valley tree's clusters come back when it is grown again on most of
// the rows (Hennig 2007).
package support

import (
	"math"
	"math/rand/v2"
	"slices"

	"gowci/core/internal/remote"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valleytree"
	"gowci/core/internal/work"
)

// Fragile is the support below which a cluster is called that.
const Fragile = 0.75

// Auto returns the usual number of resamples if they take only seconds on data of this shape, and else 0.
func Auto(n, d int) int {
	const usual, mostRows, mostEntries, mostProducts = 20, 5000, 2.5e6, 3e8
	entries := float64(n) * float64(d)
	if n > mostRows || entries > mostEntries || entries*float64(min(n, d)) > mostProducts {
		return 0
	}
	return usual
}

// Plan is a tree that was grown, and how.
type Plan struct {
	tree.Plan
	Seed     uint64
	Clusters []int32 // of each row
}

// Rows is the number that each resample keeps of n: nine in ten, and at most all but one.
func Rows(n int) int { return min(n-1, (9*n+5)/10) }

// AtOnce is the number of resamples of data of this shape that are grown side by side.
func AtOnce(n, d, threads int) int {
	const mostEntries = 4e6
	if float64(n)*float64(d) > mostEntries {
		return 1
	}
	return threads
}

// absent stands for the index of a cluster of which no row was drawn.
const absent = -1

// Of returns each cluster's mean Jaccard index with its best match in count resamples. It is NaN
// for a cluster that none of them drew from. With a host, they are grown by its workers.
func Of(team *work.Team, x rows.Rows, p *Plan, count int, host *remote.Host, progress *work.Progress) []float64 {
	const perIndex = 64 // as a number here, and as text in a worker's reply
	team.Reserve(perIndex * float64(count) * float64(p.count()))
	indices := make([][]float64, count)
	if host == nil {
		p.resample(team, x, indices, 0, progress)
	} else if count > 0 {
		p.spread(team, x, indices, host)
	}
	support := make([]float64, p.count())
	for cluster := range support {
		sum, drawn := 0.0, 0
		for _, own := range indices {
			if own[cluster] != absent {
				sum += own[cluster]
				drawn++
			}
		}
		support[cluster] = math.NaN()
		if drawn > 0 {
			support[cluster] = sum / float64(drawn)
		}
	}
	return support
}

func (p *Plan) count() int { return int(slices.Max(p.Clusters)) + 1 }

// resample fills indices with those of the resamples from number first on.
func (p *Plan) resample(team *work.Team, x rows.Rows, indices [][]float64, first int, progress *work.Progress) {
	if len(indices) == 0 {
		return
	}
	sorted := x.Order(team).By(p.Clusters).Rows
	grow := func(team *work.Team, k int) {
		rows := draw(sorted, p.Seed, first+k)
		settings := valleytree.Settings{Plan: p.Pick(rows), Seed: p.Seed, Progress: progress.Advance}
		indices[k] = p.bestMatches(rows, valleytree.Clusters(team, x.Pick(rows), settings))
	}
	if n, d := x.Dims(); AtOnce(n, d, team.Threads()) > 1 {
		team.Each(len(indices), func(_, k int) { grow(team.Solo(), k) })
		return
	}
	for k := range indices {
		grow(team, k)
	}
}

// draw returns the rows of one resample, ascending. They depend on the values, and not on the caller's order.
func draw(sorted []int32, seed uint64, number int) []int32 {
	rows := slices.Clone(sorted)
	rand.New(rand.NewPCG(seed, uint64(number))).Shuffle(len(rows), func(a, b int) {
		rows[a], rows[b] = rows[b], rows[a]
	})
	rows = rows[:Rows(len(rows))]
	slices.Sort(rows)
	return rows
}

// bestMatches returns each cluster's greatest Jaccard index with one of those found among some rows.
func (p *Plan) bestMatches(rows, found []int32) []float64 {
	shared, own, other := map[[2]int32]int{}, make([]int, p.count()), make([]int, len(rows))
	for t, i := range rows {
		shared[[2]int32{p.Clusters[i], found[t]}]++
		own[p.Clusters[i]]++
		other[found[t]]++
	}
	best := slices.Repeat([]float64{absent}, len(own))
	for pair, both := range shared {
		best[pair[0]] = max(best[pair[0]], float64(both)/float64(own[pair[0]]+other[pair[1]]-both))
	}
	return best
}
