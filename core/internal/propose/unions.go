package propose

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/valley"
)

// union is some groups of rows, fitted against the rest from their sums alone.
type union struct {
	valley.Split
	groups []int32
	rough  float64 // ranks unions much as their bounds would
}

// totals returns each of count groups as a union of its own.
func (c *cutter) totals(groupOf []int32, count int) []*union {
	unions := make([]*union, count)
	for group, rows := range labeling.Members(groupOf, count) {
		c.team.Poll()
		ones, sum := make([]int, len(c.Batches.Sizes)), make([]float64, c.Columns)
		for _, i := range rows {
			ones[c.Batches.Of[i]]++
			kernel.Axpy(sum, 1, c.Row(int(i)))
		}
		unions[group] = c.newUnion(ones, sum, []int32{int32(group)})
	}
	return unions
}

func (c *cutter) join(a, b *union) *union {
	c.team.Poll()
	ones, sum := slices.Clone(a.Ones), slices.Clone(a.Sum)
	kernel.Axpy(sum, 1, b.Sum)
	for batch, count := range b.Ones {
		ones[batch] += count
	}
	return c.newUnion(ones, sum, slices.Concat(a.groups, b.groups))
}

// newUnion takes Chernoff's limit in place of the bound's tail.
func (c *cutter) newUnion(ones []int, sum []float64, groups []int32) *union {
	u := &union{c.Tally(ones, sum), groups, math.Inf(1)}
	if u.Minority < valley.FewestMinority {
		return u
	}
	for _, components := range c.Ladder {
		k, all := float64(components), float64(c.Freedom)
		r2 := max(u.Explained(components), k/all)
		tail := (k*math.Log(r2*all/k) + (all-k)*math.Log(valley.Unexplained(r2)*all/(all-k))) / 2
		u.rough = min(u.rough, tail+c.LogChoose(u.Minority))
	}
	return u
}

// subtrees returns the nodes of a tree between its leaves and its root.
func (c *cutter) subtrees(leaves []*union, merges [][2]int) []*union {
	nodes := slices.Clone(leaves)
	for _, pair := range merges[:len(merges)-1] {
		nodes = append(nodes, c.join(nodes[pair[0]], nodes[pair[1]]))
	}
	return nodes[len(leaves):]
}

// best returns the best different unions as splits of the rows, by their bounds.
func (c *cutter) best(unions []*union, groupOf []int32) (splits []*valley.Split) {
	unions = slices.DeleteFunc(slices.Clone(unions), func(u *union) bool { return u.Minority < valley.FewestMinority })
	slices.SortStableFunc(unions, func(a, b *union) int { return cmp.Compare(a.rough, b.rough) })
	// A union and all that it leaves are one split.
	unions = slices.CompactFunc(unions, func(a, b *union) bool {
		return math.Abs(a.rough-b.rough) <= 1e-9*math.Abs(a.rough)
	})
	for _, u := range unions[:min(branchesTried, len(unions))] {
		isMember := make([]int32, slices.Max(groupOf)+1)
		for _, group := range u.groups {
			isMember[group] = 1
		}
		splits = append(splits, c.Bounded(u.Split, labeling.Pick(isMember, groupOf)))
	}
	return splits
}

// unionsOfClusters proposes each given cluster, each subtree of Ward's tree over them, and
// their runs along the top components. It returns nil if none can be tested.
func (c *cutter) unionsOfClusters(clusters []int32) []*valley.Split {
	ranks, distinct := labeling.Ranks(clusters)
	if len(distinct) < 2 || c.D == 0 {
		return nil
	}
	leaves, means := c.totals(ranks, len(distinct)), linalg.NewDense[float64](c.team, len(distinct), c.D)
	for cluster, rows := range labeling.Members(ranks, len(distinct)) {
		for j, length := range c.Lengths {
			means.Row(cluster)[j] = leaves[cluster].Sum[j] * length / float64(len(rows))
		}
	}
	order := labeling.Range(len(leaves))
	unions := slices.Concat(leaves, c.subtrees(leaves, hierarchy.Ward(c.team, &means, order, len(leaves))))
	for j := range min(valley.TopComponents, c.D) {
		slices.SortStableFunc(order, func(a, b int32) int {
			return cmp.Compare(means.Row(int(a))[j], means.Row(int(b))[j])
		})
		run := leaves[order[0]]
		for _, next := range order[1:max(1, len(order)-2)] {
			run = c.join(run, leaves[next])
			unions = append(unions, run)
		}
	}
	return c.best(unions, ranks)
}
