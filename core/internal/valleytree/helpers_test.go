package valleytree

import (
	"math"
	"testing"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/propose"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

var significant = math.Log(0.05)

// given is what a test fixes of a tree. Any of it may be nil.
type given struct {
	Labels, Batches []int32
	Merges          [][2]int
	Progress        func(rows int)
}

// examine tests labels, or searches if they are nil.
func examine(t *testing.T, x matrixtest.Data, labels, batches []int32) valley.Evidence {
	t.Helper()
	return matrixtest.Run(t, 1, func(team *work.Team) valley.Evidence {
		space := valley.NewSpace(team, rowsOf(x, batches), 0)
		if labels == nil {
			return propose.Best(team, space, 0)
		}
		return space.Test(team, labels, false)
	})
}

func rowsOf(x matrixtest.Data, batches []int32) rows.Rows {
	if batches == nil {
		batches = make([]int32, x.RawMatrix().Rows)
	}
	return rows.Exact(x, design.NewBatches(batches))
}

func (g given) grow(team *work.Team, x matrixtest.Data) *Result {
	plan := tree.Plan{Labels: g.Labels, Merges: g.Merges, Alpha: 0.05, MinSize: 10}
	return Grow(team, rowsOf(x, g.Batches), Settings{Plan: plan, Progress: g.Progress})
}

func growTree(t *testing.T, x matrixtest.Data, g given) *Result {
	t.Helper()
	return matrixtest.Run(t, 1, func(team *work.Team) *Result { return g.grow(team, x) })
}

func compare(t *testing.T, threads int, x matrixtest.Data, labels []int32, progress *work.Progress) []Comparison {
	t.Helper()
	return matrixtest.Run(t, threads, func(team *work.Team) []Comparison {
		return Pairs(team, rowsOf(x, nil), labels, 0, progress).Pairs
	})
}

func samePartition(a, b []int32) bool {
	pairs := map[[2]int32]bool{}
	for i := range a {
		pairs[[2]int32{a[i], b[i]}] = true
	}
	return len(pairs) == len(labeling.Distinct(a)) && len(pairs) == len(labeling.Distinct(b))
}

// halved cuts every cluster in two along a feature.
func halved(x matrixtest.Data, truth []int32, feature int) []int32 {
	pieces := make([]int32, len(truth))
	for i, cluster := range truth {
		pieces[i] = 2 * cluster
		if x.At(i, feature) > 0 {
			pieces[i]++
		}
	}
	return pieces
}

// mixture returns two types, 12 deviations apart, in batches with the given counts of each.
func mixture(seed int, offset float64, counts ...int) (x matrixtest.Data, types, batches []int32) {
	x, groups := matrixtest.Clusters(seed, 10, counts, func(group, j int) float64 {
		return float64(12*(group%2)*max(0, 1-j)) + offset*float64(group/2)*math.Cos(float64(j+seed))
	})
	for _, group := range groups {
		types, batches = append(types, group%2), append(batches, group/2)
	}
	return x, types, batches
}
