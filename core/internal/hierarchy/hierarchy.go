// Package hierarchy holds the binary trees that are tested from the root down.
package hierarchy

import "gowci/core/internal/fault"

// Tree joins leaves 0 to k-1. Node k+m is the one that merge m made.
type Tree struct {
	merges [][2]int
	// In depth-first order a node's leaves are consecutive, from start[node] on.
	start, sizes []int
}

// New checks that the merges join the given number of leaves into one tree.
func New(merges [][2]int, leaves int) (*Tree, error) {
	if len(merges) != leaves-1 {
		return nil, fault.New(fault.Value, "linkage has %d merges, but a tree over the %d rows of X has %d; "+
			"was it built from the same rows?", len(merges), leaves, leaves-1)
	}
	sizes, used := make([]int, 2*leaves-1), make([]bool, 2*leaves-1)
	for leaf := range leaves {
		sizes[leaf] = 1
	}
	for m, pair := range merges {
		for _, node := range pair {
			if node < 0 || node >= leaves+m {
				return nil, fault.At(m, -1, "linkage is not a tree: merge {row} uses a cluster that does not exist "+
					"at that point")
			}
			if used[node] {
				return nil, fault.At(m, -1, "linkage is not a tree: merge {row} uses a cluster that was already merged")
			}
			used[node] = true
			sizes[leaves+m] += sizes[node]
		}
	}
	t := &Tree{merges, make([]int, len(sizes)), sizes}
	for m := len(merges) - 1; m >= 0; m-- {
		left, right := merges[m][0], merges[m][1]
		t.start[left], t.start[right] = t.start[leaves+m], t.start[leaves+m]+sizes[left]
	}
	return t, nil
}

// Root is the node that holds every leaf.
func (t *Tree) Root() int { return 2 * len(t.merges) }

// Leaves counts the leaves that node holds.
func (t *Tree) Leaves(node int) int { return t.sizes[node] }

// Child returns the child of node that holds leaf.
func (t *Tree) Child(node, leaf int) int {
	pair := t.merges[node-len(t.merges)-1]
	if t.start[leaf] < t.start[pair[1]] {
		return pair[0]
	}
	return pair[1]
}
