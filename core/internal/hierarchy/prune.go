package hierarchy

import "slices"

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
