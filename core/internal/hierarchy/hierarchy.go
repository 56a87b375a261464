// Package hierarchy holds the binary trees that are tested from the root down.
package hierarchy

import (
	"slices"

	"gowci/core/internal/fault"
)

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

// Children returns the two nodes that a merge joined to make node.
func (t *Tree) Children(node int) [2]int { return t.merges[node-len(t.merges)-1] }

// Holds says whether leaf lies under node.
func (t *Tree) Holds(node, leaf int) bool {
	return t.start[leaf] >= t.start[node] && t.start[leaf] < t.start[node]+t.sizes[node]
}

// Prune renumbers a tree's leaves, and cuts out those whose new number is negative. The
// others must be numbered from 0 to count-1, and the merges must have passed [New].
func Prune(merges [][2]int, numbers []int, count int) [][2]int {
	pruned := make([][2]int, 0, count)
	for _, pair := range merges {
		left, right := numbers[pair[0]], numbers[pair[1]]
		if left >= 0 && right >= 0 {
			pruned = append(pruned, [2]int{left, right})
			left = count + len(pruned) - 1
		}
		numbers = append(numbers, max(left, right))
	}
	return pruned
}

// Keep is [Prune] for a list of the leaves to keep, in their new order.
func Keep(merges [][2]int, leaves []int32) [][2]int {
	numbers := slices.Repeat([]int{-1}, len(merges)+1)
	for number, leaf := range leaves {
		numbers[leaf] = number
	}
	return Prune(merges, numbers, len(leaves))
}
