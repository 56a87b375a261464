package tree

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
