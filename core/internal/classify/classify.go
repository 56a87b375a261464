// Package classify fits the rules that send new rows down a grown tree.
//
// Both tests split a node along a direction, so each rule is a hyperplane: a ridge
// discriminant of the node's two sides, cut where held-out rows are best told apart.
// It is fitted to a bounded sample, to cost little beside the tree.
package classify

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/sparse"
	"gowci/core/internal/truncated"
	"gowci/core/internal/work"
)

// Rule sends a row x to its second child if Weights·x exceeds the cut of x's batch.
type Rule struct {
	Weights, Cuts []float64
	Children      [2]int32 // a later rule, or -1-c for cluster c
}

// Tree is the outline of a grown tree, whose nodes are depth first.
type Tree struct {
	Parents, Clusters []int // of each node; the cluster of a split is -1
	Labels            []int32
	Batches           []int32 // nil, or each row's batch from 0
	Samples           []int32 // nil, or the sample that each row is a replicate of
	IsWild            []bool  // nil, or whether each row lies so far out that it would spoil a fit
}

// Bytes is the working memory of [Fit], without the rules.
func Bytes(n, d, batches int, isLarge bool) float64 {
	rows := spreadSample(d)
	if !isLarge || d <= widestRead {
		rows = max(rows, sampleCap(n, d))
	}
	return 8*float64(min(n, rows)+8*batches+32)*float64(kernel.Pad(d)+16) + 64*float64(n) + 24<<20
}

// Fitted is what places new rows.
type Fitted struct {
	Rules  []Rule // for each split, in the order of the nodes
	Spread *Spread
}

type fitter struct {
	Tree
	x        reduce.Source     // less the offsets
	large    *truncated.Matrix // the rows as given, if they are too many to read whole; else nil
	offsets  [][]float64       // of each batch; nil for one
	children [][]int
	rules    []Rule
}

// Fit takes finite rows.
func Fit(team *work.Team, x reduce.Source, t Tree) (fitted Fitted) {
	f := &fitter{Tree: t, children: make([][]int, len(t.Parents))}
	for node, parent := range t.Parents[1:] {
		f.children[parent] = append(f.children[parent], node+1)
	}
	team.Scope(func(team *work.Team) {
		rows := f.tameRows()
		labels, batches := labeling.Pick(t.Labels, rows), labeling.Pick(t.Batches, rows)
		f.large, _ = x.(*truncated.Matrix)
		if f.large != nil && !f.large.Pick(rows).Resolves(team, labeling.Cross(labels, batches)) {
			x, f.large = f.large.Precise(team), nil
			_, d := x.Dims()
			team.Reserve(Bytes(len(rows), d, 0, false))
		}
		f.x = x
		means := groupMeans(team, pick(x, rows), labels, int(slices.Max(labels))+1)
		if batches != nil {
			f.offsets = batchOffsets(team, pick(x, rows), labels, batches, means)
			f.x = reduce.Shifted{Source: x, Groups: t.Batches, Offsets: f.offsets}
		}
		f.descend(team, 0, rows, nil)
		fitted = Fitted{f.rules, f.spreadOf(team, x, means)}
	})
	return fitted
}

func (t *Tree) isWild(row int32) bool { return t.IsWild != nil && t.IsWild[row] }

// tameRows lists the rows that are not wild. It first clears the mark of those that a cluster or a batch cannot spare.
func (t *Tree) tameRows() []int32 {
	for _, groups := range [][]int32{t.Labels, t.Batches} {
		hasTame := map[int32]bool{}
		for i := 0; i < len(groups) && t.IsWild != nil; i++ {
			hasTame[groups[i]] = hasTame[groups[i]] || !t.IsWild[i]
		}
		for i := 0; i < len(groups) && t.IsWild != nil; i++ {
			t.IsWild[i] = t.IsWild[i] && hasTame[groups[i]]
		}
	}
	return slices.DeleteFunc(labeling.Count(len(t.Labels)), t.isWild)
}

// mostMargin is how many deviations apart two sides may lie, if one sample is to have digits enough for each.
const mostMargin = 1e3

// descend returns the node as a rule's child. Whole is nil, or a sample that holds all its rows.
func (f *fitter) descend(team *work.Team, node int, rows []int32, whole *sample) int32 {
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
	s := split{rows: rows, sides: make([]int32, len(rows))}
	var parts [2][]int32
	for t, i := range rows {
		if second[f.Labels[i]] {
			s.sides[t] = 1
		}
		parts[s.sides[t]] = append(parts[s.sides[t]], i)
	}
	index := len(f.rules)
	team.Scope(func(team *work.Team) {
		team.Reserve(16 * float64(len(rows))) // every node above holds its lists too
		if _, d := f.x.Dims(); whole == nil && len(rows) <= sampleCap(len(rows), d) {
			whole = f.sample(team, rows)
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
		cuts[batch] += dot(weights, offset)
	}
	return cuts
}

// dot takes vectors that need no padding.
func dot(a, b []float64) (sum float64) {
	whole := len(a) &^ (kernel.Group - 1)
	if whole > 0 {
		sum = kernel.Dot(a[:whole], b[:whole])
	}
	for j := whole; j < len(a); j++ {
		sum += a[j] * b[j]
	}
	return sum
}

// EachRow calls visit with every row of x, from several goroutines.
func EachRow(team *work.Team, x reduce.Source, visit func(i int, row []float64)) {
	n, d := x.Dims()
	if sparse.Is(x) {
		rows := work.Alloc[float64](team, team.Threads()*d)
		sparse.EachRow(team, x, func(worker, i int, columns []int32, values []float64) {
			row := rows[worker*d:][:d]
			clear(row)
			for t, j := range columns {
				row[j] = values[t]
			}
			visit(i, row)
		})
		return
	}
	step := max(1, min(4*reduce.TileRows, 1<<16/d))
	team.Scope(func(team *work.Team) {
		tiles := work.Alloc[float64](team, team.Threads()*step*d)
		team.Each((n+step-1)/step, func(worker, k int) {
			tile, rows := tiles[worker*step*d:], min(step, n-k*step)
			x.ReadTile(tile, d, k*step, 0, rows, d)
			for i := range rows {
				visit(k*step+i, tile[i*d:][:d])
			}
		})
	})
}

// Nowhere is where a row goes whose score overflows.
const Nowhere = -1

// Reach sends a row down the rules, and returns its cluster.
func Reach(rules []Rule, row []float64, batch int) int32 {
	if len(rules) == 0 {
		return 0
	}
	at := int32(0)
	for at >= 0 {
		rule := &rules[at]
		switch excess := dot(rule.Weights, row) - rule.Cuts[batch]; {
		case math.IsNaN(excess):
			return Nowhere
		case excess > 0:
			at = rule.Children[1]
		default:
			at = rule.Children[0]
		}
	}
	return -1 - at
}
