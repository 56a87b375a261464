package valley

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
)

// union is some groups of rows, fitted against the rest from their sums alone.
type union struct {
	*fit
	groups []int32
}

// totals returns each of count groups as a union of its own.
func (t *tester) totals(groupOf []int32, count int) []union {
	unions := make([]union, count)
	for group, rows := range labeling.Members(groupOf, count) {
		t.team.Poll()
		ones, sum := make([]int, len(t.batchSizes)), make([]float64, t.Columns)
		for _, i := range rows {
			ones[t.batch[i]]++
			kernel.Axpy(sum, 1, t.Row(int(i)))
		}
		unions[group] = t.newUnion(ones, sum, []int32{int32(group)})
	}
	return unions
}

func (t *tester) join(a, b union) union {
	t.team.Poll()
	ones, sum := slices.Clone(a.ones), slices.Clone(a.sum)
	kernel.Axpy(sum, 1, b.sum)
	for batch, count := range b.ones {
		ones[batch] += count
	}
	return t.newUnion(ones, sum, slices.Concat(a.groups, b.groups))
}

// newUnion gives its fit a rough bound.
func (f *frame) newUnion(ones []int, sum []float64, groups []int32) union {
	s := f.count(ones, sum)
	for _, components := range f.ladder {
		if s.minority >= 2 {
			s.bound = min(s.bound, f.roughBound(s.explained(components), components, s.minority))
		}
	}
	return union{s, groups}
}

// subtrees returns the nodes of a tree between its leaves and its root.
func (t *tester) subtrees(leaves []union, merges [][2]int) []union {
	nodes := slices.Clone(leaves)
	for _, pair := range merges[:len(merges)-1] {
		nodes = append(nodes, t.join(nodes[pair[0]], nodes[pair[1]]))
	}
	return nodes[len(leaves):]
}

// best returns the best different unions as splits of the rows, by their bounds.
func (t *tester) best(unions []union, groupOf []int32) (splits []*fit) {
	unions = slices.DeleteFunc(slices.Clone(unions), func(u union) bool { return u.minority < 2 })
	slices.SortStableFunc(unions, func(a, b union) int { return cmp.Compare(a.bound, b.bound) })
	// A union and all that it leaves are one split.
	unions = slices.CompactFunc(unions, func(a, b union) bool {
		return math.Abs(a.bound-b.bound) <= 1e-9*math.Abs(a.bound)
	})
	for _, u := range unions[:min(branchesTried, len(unions))] {
		isMember := make([]int32, slices.Max(groupOf)+1)
		for _, group := range u.groups {
			isMember[group] = 1
		}
		split := t.fitSums(u.ones, u.sum)
		split.sides = labeling.Pick(isMember, groupOf)
		splits = append(splits, split)
	}
	return splits
}

// unionsOfClusters proposes each given cluster, each subtree of Ward's tree over them, and
// their runs along the top components. It returns the fallback if none can be tested.
func (t *tester) unionsOfClusters(clusters []int32, fallback []*fit) []*fit {
	ranks, distinct := labeling.Ranks(clusters)
	if len(distinct) < 2 || t.D == 0 {
		return fallback
	}
	leaves, means := t.totals(ranks, len(distinct)), linalg.NewDense[float64](t.team, len(distinct), t.D)
	for cluster, rows := range labeling.Members(ranks, len(distinct)) {
		for j, length := range t.Lengths {
			means.Row(cluster)[j] = leaves[cluster].sum[j] * length / float64(len(rows))
		}
	}
	order := labeling.Count(len(leaves))
	unions := slices.Concat(leaves, t.subtrees(leaves, hierarchy.Ward(t.team, &means, order, len(leaves))))
	for j := range min(topComponents, t.D) {
		slices.SortStableFunc(order, func(a, b int32) int {
			return cmp.Compare(means.Row(int(a))[j], means.Row(int(b))[j])
		})
		run := leaves[order[0]]
		for _, next := range order[1:max(1, len(order)-2)] {
			run = t.join(run, leaves[next])
			unions = append(unions, run)
		}
	}
	if splits := t.best(unions, ranks); splits != nil {
		return splits
	}
	return fallback
}
