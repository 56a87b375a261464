package present

import (
	"cmp"
	"slices"

	"gowci/core"
)

// Leaves says what the leaves of a [Linkage] are.
type Leaves int

// The kinds of leaf.
const (
	LeavesClusters Leaves = iota
	LeavesRows            // those in use, which join within their cluster at height 0
)

// Choices returns the words for the values, in order.
func (Leaves) Choices() []string { return []string{"clusters", "rows"} }

// Linkage is a tree as agglomerative methods give it. With m leaves, merge k makes node m+k.
type Linkage struct {
	Merges  []int32   `name:"merges,columns=2"`
	Heights []float64 `name:"heights"`
	Sizes   []int32   `name:"sizes"`       // the leaves under each merge
	Order   []int32   `name:"order,index"` // the leaves from left to right
}

// LinkageRequest is the part of either tree's result that a [Linkage] is made from.
type LinkageRequest struct {
	Labels []int32           `name:"labels,index"`
	Nodes  []core.ValleyNode `name:"nodes"`
	Leaves Leaves            `name:"leaves"`
}

// Linkage gives the splits the heights 1, 2 and so on, by falling adjusted p-value. So a cut
// into j groups keeps the j-1 splits that the strictest alpha would.
func (r *LinkageRequest) Linkage() (*Linkage, error) {
	children, splits := make([][]int, len(r.Nodes)), []int{}
	members, leaves := make([][]int32, (len(r.Nodes)+1)/2), 0
	for _, cluster := range r.Labels {
		if int(cluster) >= len(members) {
			return nil, whole(false)
		} else if cluster >= 0 && r.Leaves == LeavesRows {
			members[cluster], leaves = append(members[cluster], int32(leaves)), leaves+1
		} else if cluster >= 0 && members[cluster] == nil {
			members[cluster], leaves = []int32{cluster}, leaves+1
		}
	}
	seen := make([]bool, len(members))
	for k, node := range slices.Backward(r.Nodes) {
		isLeaf := node.Cluster >= 0 && node.Cluster < len(members) && members[node.Cluster] != nil &&
			!seen[node.Cluster] && children[k] == nil
		isSplit := node.Cluster < 0 && len(children[k]) == 2
		if node.Parent >= k || (node.Parent < 0) != (k == 0) || !isLeaf && !isSplit {
			return nil, whole(false)
		}
		if isLeaf {
			seen[node.Cluster] = true
		} else {
			splits = append(splits, k)
		}
		if k > 0 {
			children[node.Parent] = append([]int{k}, children[node.Parent]...)
		}
	}
	if leaves < 2 {
		return nil, &core.Error{Kind: core.ErrorValue, Row: -1, Column: -1,
			Text: `this tree has one cluster, and a linkage needs two leaves; ` +
				`with leaves="rows" it has one for each row`}
	}

	l, made := new(Linkage), make([]int32, len(r.Nodes))
	sizes := slices.Repeat([]int32{1}, leaves)
	join := func(a, b int32, height int) int32 {
		l.Merges, l.Heights, sizes = append(l.Merges, a, b), append(l.Heights, float64(height)), append(sizes,
			sizes[a]+sizes[b])
		return int32(len(sizes) - 1)
	}
	for k, node := range r.Nodes {
		if node.Cluster >= 0 {
			queue := members[node.Cluster]
			for len(queue) > 1 { // in pairs, since a chain would be too deep to draw
				queue = append(queue[2:], join(queue[0], queue[1], 0))
			}
			made[k] = queue[0]
		}
	}
	for _, k := range slices.Backward(splits) { // a child is no more significant than its parent
		if parent := r.Nodes[k].Parent; k > 0 && cmp.Less(r.Nodes[k].AdjustedPValue, r.Nodes[parent].AdjustedPValue) {
			return nil, whole(false)
		}
	}
	slices.SortStableFunc(splits, func(a, b int) int {
		return cmp.Compare(r.Nodes[b].AdjustedPValue, r.Nodes[a].AdjustedPValue)
	})
	for rank, k := range splits {
		made[k] = join(made[children[k][0]], made[children[k][1]], rank+1)
	}
	for pending := []int32{made[0]}; len(pending) > 0; {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if int(node) < leaves {
			l.Order = append(l.Order, node)
		} else {
			pair := l.Merges[2*(int(node)-leaves):]
			pending = append(pending, pair[1], pair[0])
		}
	}
	l.Sizes = sizes[leaves:]
	return l, nil
}
