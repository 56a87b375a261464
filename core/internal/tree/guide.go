package tree

import (
	"slices"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
)

// guide keeps each branch's place in the tree that the caller gave or implied.
type guide struct {
	Plan
	team   *work.Team
	x      matrix.Source
	leafOf []int32 // each row's leaf in the given tree of its branch
}

func (g *guide) root(n int) *Branch {
	b := &Branch{Rows: labeling.Range(n), Parent: -1}
	g.leafOf = labeling.Range(n)
	switch {
	case g.Labels != nil && g.Merges != nil:
		var distinct []int32
		g.leafOf, distinct = labeling.Ranks(g.Labels)
		g.plant(b, g.Merges, len(distinct))
	case g.Labels != nil:
		g.joinByWard(b)
	case g.Merges != nil:
		g.plant(b, g.Merges, n)
	}
	return b
}

// plant makes the branch the root of a given tree.
func (g *guide) plant(b *Branch, merges [][2]int, leaves int) {
	given, err := hierarchy.New(merges, leaves)
	work.Must(err)
	g.place(b, given, given.Root())
}

func (g *guide) place(b *Branch, given *hierarchy.Tree, node int) {
	b.given, b.node = given, node
	if g.Labels != nil {
		b.Clusters = given.Leaves(node)
	}
}

// joinByWard gives the branch a tree over the given clusters that it holds.
func (g *guide) joinByWard(b *Branch) {
	leaves, distinct := labeling.Ranks(labeling.Pick(g.Labels, b.Rows))
	for t, i := range b.Rows {
		g.leafOf[i] = leaves[t]
	}
	g.team.Scope(func(team *work.Team) {
		data := matrix.Centre(team, matrix.Subset{Source: g.x, Rows: b.Rows})
		data.Columns = max(data.Columns, kernel.Group) // identical rows have none left
		g.plant(b, hierarchy.Ward(team, &data.Dense, leaves, len(distinct)), len(distinct))
	})
}

// proposal returns the given tree's split of a branch, or nil to search.
func (g *guide) proposal(b *Branch) []int32 {
	if b.given == nil {
		return nil
	}
	if g.passesSingles() {
		return g.proposalPastSingles(b)
	}
	sides, first := make([]int32, len(b.Rows)), g.givenChild(b, b.Rows[0])
	for t, i := range b.Rows {
		if g.givenChild(b, i) != first {
			sides[t] = 1
		}
	}
	return labeling.LargerFirst(sides)
}

func (g *guide) givenChild(b *Branch, row int32) int {
	return b.given.Child(b.node, int(g.leafOf[row]))
}

// children places the sides in the given tree, or gives them trees of their own if
// the split was a regrouping.
func (g *guide) children(b *Branch, sides []int32) (children [2]*Branch) {
	for side := range children {
		children[side] = &Branch{Parent: b.Index, Depth: b.Depth + 1}
	}
	for t, i := range b.Rows {
		children[sides[t]].Rows = append(children[sides[t]].Rows, i)
	}
	if b.given == nil {
		return children
	}
	if g.passesSingles() {
		g.placePastSingles(b, children)
		return children
	}
	regrouped := !slices.Equal(sides, g.proposal(b))
	for _, child := range children {
		if regrouped {
			g.joinByWard(child)
		} else {
			g.place(child, b.given, g.givenChild(b, child.Rows[0]))
		}
	}
	return children
}

func (g *guide) passesSingles() bool { return g.PassSingles && g.Merges != nil }

// proposalPastSingles moves the branch down to the first merge of two clusters that
// each have several rows, or else to the last merge. It proposes that merge's sides.
func (g *guide) proposalPastSingles(b *Branch) []int32 {
	rows := map[int]int{} // of each given cluster; without labels every leaf has one
	if g.Labels != nil {
		for _, i := range b.Rows {
			rows[int(g.leafOf[i])]++
		}
	}
	leaf := func(node int) bool { return b.given.Leaves(node) == 1 }
	single := func(node int) bool { return leaf(node) && rows[node] <= 1 }
	pair := b.given.Children(b.node)
	for single(pair[0]) && !leaf(pair[1]) || single(pair[1]) && !leaf(pair[0]) {
		b.node = pair[0]
		if single(pair[0]) {
			b.node = pair[1]
		}
		pair = b.given.Children(b.node)
	}
	sides := make([]int32, len(b.Rows))
	for t, i := range b.Rows {
		switch at := int(g.leafOf[i]); {
		case b.given.Holds(pair[1], at):
			sides[t] = 1
		case !b.given.Holds(pair[0], at):
			sides[t] = Stray
		}
	}
	return sides
}

// placePastSingles places each child by its first row that is not a stray.
func (g *guide) placePastSingles(b *Branch, children [2]*Branch) {
	for _, child := range children {
		for _, i := range child.Rows {
			if b.given.Holds(b.node, int(g.leafOf[i])) {
				g.place(child, b.given, g.givenChild(b, i))
				break
			}
		}
	}
}
