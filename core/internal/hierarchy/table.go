package hierarchy

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// WardOfRows is [Ward] for a leaf on each row. It keeps a table of distances, which
// is far faster but suits about a thousand rows at most.
func WardOfRows(team *work.Team, x *linalg.Dense[float64]) (merges [][2]int) {
	t := newTable(team, x)
	var chain []int
	for len(t.active) > 1 {
		team.Poll()
		if len(chain) == 0 {
			chain = append(chain, t.active[0])
		}
		last, previous := chain[len(chain)-1], chain[max(0, len(chain)-2)]
		if nearest := t.nearest(last, previous); nearest != previous {
			chain = append(chain, nearest)
			continue
		}
		merges = append(merges, [2]int{t.nodes[previous], t.nodes[last]})
		t.merge(previous, last, x.N+len(merges)-1)
		chain = chain[:len(chain)-2]
	}
	return merges
}

// table holds the cost of merging any two clusters. Each has the slot of one of its rows.
type table struct {
	costs         linalg.Dense[float64]
	active, nodes []int
	sizes         []float64
}

func newTable(team *work.Team, x *linalg.Dense[float64]) *table {
	// On the heap, since fresh pages would cost more than the arithmetic.
	block := kernel.Block[float64]{
		Data: make([]float64, x.Rows*linalg.Stride(x.N)), Stride: linalg.Stride(x.N), Rows: x.Rows, Columns: x.Rows,
	}
	t := &table{costs: linalg.Dense[float64]{Block: block, N: x.N, D: x.N, Lead: x.Rows}}
	linalg.AddRowProducts(team, block, x, make([]float64, linalg.PackSize))
	t.costs.Mirror(team)
	norms := make([]float64, x.N)
	for i := range norms {
		norms[i] = t.costs.Row(i)[i]
		t.active, t.nodes, t.sizes = append(t.active, i), append(t.nodes, i), append(t.sizes, 1)
	}
	for i, norm := range norms {
		row := t.costs.Row(i)
		for j, other := range norms {
			row[j] = norm + other - 2*row[j]
		}
		row[i] = math.Inf(1)
	}
	return t
}

// nearest prefers previous in a tie, so that a chain cannot go round in a circle.
func (t *table) nearest(from, previous int) int {
	costs := t.costs.Row(from)
	best, least := previous, costs[previous]
	for _, other := range t.active {
		if costs[other] < least {
			best, least = other, costs[other]
		}
	}
	return best
}

// merge applies the update of Lance and Williams.
func (t *table) merge(into, from, node int) {
	at, _ := slices.BinarySearch(t.active, from)
	t.active = slices.Delete(t.active, at, at+1)
	first, second := t.costs.Row(into), t.costs.Row(from)
	a, b, between := t.sizes[into], t.sizes[from], first[from]
	for _, other := range t.active {
		c := t.sizes[other]
		first[other] = ((a+c)*first[other] + (b+c)*second[other] - c*between) / (a + b + c)
		t.costs.Data[other*t.costs.Stride+into] = first[other]
	}
	t.nodes[into], t.sizes[into] = node, a+b
}
