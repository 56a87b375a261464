// Package classify fits the rules that send new rows down a grown tree.
//
// Both tests split a node along a direction, so each rule is a hyperplane: a ridge
// discriminant of the node's two sides, cut where held-out rows are best told apart.
// It is fitted to a bounded sample, to cost little beside the tree.
package classify

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// Tree is the outline of a grown tree, whose nodes are depth first.
type Tree struct {
	Parents, Clusters []int // of each node; the cluster of a split is -1
	Labels            []int32
	Samples           []int32 // nil, or the sample that each row is a replicate of
	IsWild            []bool  // whether each row lies so far out that it would spoil a fit
}

// Pick returns the tree of some rows.
func (t Tree) Pick(rows []int32) Tree {
	t.Labels = labeling.Pick(t.Labels, rows)
	t.Samples = labeling.Pick(t.Samples, rows)
	t.IsWild = labeling.Pick(t.IsWild, rows)
	return t
}

// Bytes is the working memory of [Fit], without the rules.
func Bytes(shape rows.Shape, batches int) float64 {
	copied := spreadSample(shape.D)
	if shape.CopiesSamples() {
		copied = max(copied, sampleCap(shape.N, shape.D))
	}
	return 8*float64(min(shape.N, copied)+8*batches+32)*float64(kernel.Pad(shape.D)+16) + 64*float64(shape.N) + 24<<20
}

type fitter struct {
	Tree
	batches  []int32
	offsets  [][]float64 // of each batch; nil for one
	x        rows.Linear // less the offsets
	children [][]int
	rules    []Rule
}

// Fit takes finite rows.
func Fit(team *work.Team, x rows.Rows, t Tree) (fitted Fitted) {
	f := &fitter{Tree: t, batches: x.Batches().Of, children: make([][]int, len(t.Parents))}
	for node, parent := range t.Parents[1:] {
		f.children[parent] = append(f.children[parent], node+1)
	}
	team.Scope(func(team *work.Team) {
		places := f.tameRows()
		tame, labels := x.Pick(places), labeling.Pick(t.Labels, places)
		if !tame.Resolves(team, labels) {
			x = rows.Exact(x.Precise(team), x.Nuisance)
			tame = x.Pick(places)
			n, d := tame.Dims()
			team.Reserve(Bytes(rows.Shape{N: n, D: d}, 0))
		}
		means := tame.Means(team, labels, int(slices.Max(labels))+1)
		if x.Batches().Several() {
			f.offsets = batchOffsets(team, tame, labels, means)
		}
		f.x = x.Less(f.batches, f.offsets)
		f.descend(team, 0, places, nil)
		fitted = Fitted{f.rules, f.spreadOf(team, x, means)}
	})
	return fitted
}

func (t *Tree) isWild(row int32) bool { return t.IsWild[row] }

// tameRows lists the rows that are not wild. It first clears the mark of those that a cluster or a batch cannot spare.
func (f *fitter) tameRows() []int32 {
	for _, groups := range [][]int32{f.Labels, f.batches} {
		hasTame := make([]bool, slices.Max(groups)+1)
		for i, group := range groups {
			hasTame[group] = hasTame[group] || !f.IsWild[i]
		}
		for i, group := range groups {
			f.IsWild[i] = f.IsWild[i] && hasTame[group]
		}
	}
	return slices.DeleteFunc(labeling.Range(len(f.Labels)), f.isWild)
}

// mostMargin is how many deviations apart two sides may lie, if one sample is to have digits enough for each.
const mostMargin = 1e3

// descend returns the node as a rule's child. Whole is nil, or a sample that holds all its rows.
func (f *fitter) descend(team *work.Team, node int, held []int32, whole *rows.Sample) int32 {
	if f.Clusters[node] >= 0 {
		return int32(-1 - f.Clusters[node])
	}
	second := make([]bool, len(f.Parents)) // by cluster
	pending := []int{f.children[node][1]}
	for ; len(pending) > 0; pending = append(pending[1:], f.children[pending[0]]...) {
		if cluster := f.Clusters[pending[0]]; cluster >= 0 {
			second[cluster] = true
		}
	}
	s := split{rows: held, sides: make([]int32, len(held))}
	var parts [2][]int32
	for t, i := range held {
		if second[f.Labels[i]] {
			s.sides[t] = 1
		}
		parts[s.sides[t]] = append(parts[s.sides[t]], i)
	}
	index := len(f.rules)
	team.Scope(func(team *work.Team) {
		team.Reserve(16 * float64(len(held))) // every node above holds its lists too
		if _, d := f.x.Dims(); whole == nil && len(held) <= sampleCap(len(held), d) {
			whole = f.x.Sample(team, held)
		}
		weights, cut, margin := f.separate(team, s, whole)
		if margin > mostMargin {
			whole = nil
		}
		f.rules = append(f.rules, Rule{Weights: weights, Cuts: f.cuts(weights, cut)})
		for side, child := range f.children[node] {
			reached := f.descend(team, child, parts[side], whole)
			f.rules[index].Children[side] = reached
		}
	})
	return int32(index)
}

func (f *fitter) cuts(weights []float64, cut float64) []float64 {
	cuts := slices.Repeat([]float64{cut}, max(1, len(f.offsets)))
	for batch, offset := range f.offsets {
		cuts[batch] += linalg.Dot(weights, offset)
	}
	return cuts
}
