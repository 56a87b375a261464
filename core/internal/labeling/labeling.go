// Package labeling counts and recodes the labels of rows.
package labeling

import (
	"maps"
	"slices"
)

// Distinct returns the values in use, ascending.
func Distinct(labels []int32) []int32 {
	seen := map[int32]bool{}
	for _, label := range labels {
		if !seen[label] { // a look is cheaper than a store
			seen[label] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// Ranks returns each label's place among the distinct values, and those values.
func Ranks(labels []int32) (ranks, distinct []int32) {
	ranks, distinct = make([]int32, len(labels)), Distinct(labels)
	for i, label := range labels {
		rank, _ := slices.BinarySearch(distinct, label)
		ranks[i] = int32(rank)
	}
	return ranks, distinct
}

// Pick returns the labels of the given rows, or nil if there are no labels.
func Pick[T any](labels []T, rows []int32) []T {
	if labels == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for t, i := range rows {
		picked[t] = labels[i]
	}
	return picked
}

// Sizes counts labels of 0 and 1.
func Sizes(labels []int32) (sizes [2]int) {
	for _, label := range labels {
		sizes[label]++
	}
	return sizes
}

// LargerFirst recodes labels of 0 and 1 in place, so that 0 is the larger cluster
// or in a tie the first row's.
func LargerFirst(labels []int32) []int32 {
	if sizes := Sizes(labels); sizes[1] > sizes[0] || sizes[1] == sizes[0] && labels[0] == 1 {
		for i := range labels {
			labels[i] ^= 1
		}
	}
	return labels
}

// OfMembers returns the split of n rows into the members and the rest, larger first.
func OfMembers(members []int32, n int) []int32 {
	labels := make([]int32, n)
	for _, i := range members {
		labels[i] = 1
	}
	return LargerFirst(labels)
}

// Range returns 0 to n-1.
func Range(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// Vote gives each of count groups the side, 0 or 1, that has most of its rows by weight, and 0 in
// a tie. Rows of a negative group do not vote.
func Vote(groups, sides []int32, count int, weight func(row int) int) []int32 {
	leads, votes := make([]int, count), make([]int32, count)
	for i, group := range groups {
		if group >= 0 {
			leads[group] += weight(i) * int(2*sides[i]-1)
		}
	}
	for group, lead := range leads {
		if lead > 0 {
			votes[group] = 1
		}
	}
	return votes
}

// Places returns the place of each number below n among the chosen ones, or -1.
func Places(chosen []int32, n int) []int32 {
	places := slices.Repeat([]int32{-1}, n)
	for place, number := range chosen {
		places[number] = int32(place)
	}
	return places
}

// Members lists the rows of each of count clusters.
func Members(labels []int32, count int) [][]int32 {
	members, sizes, room := make([][]int32, count), make([]int32, count), make([]int32, len(labels))
	for _, cluster := range labels {
		sizes[cluster]++
	}
	for cluster, size := range sizes {
		if size > 0 {
			members[cluster], room = room[:0:size], room[size:]
		}
	}
	for i, cluster := range labels {
		members[cluster] = append(members[cluster], int32(i))
	}
	return members
}

// Spaced returns up to count evenly spaced numbers below n.
func Spaced(n, count int) []int32 {
	picks := make([]int32, min(n, count))
	for t := range picks {
		picks[t] = int32(t * n / len(picks))
	}
	return picks
}

// Sample returns up to count evenly spaced rows.
func Sample(rows []int32, count int) []int32 { return Pick(rows, Spaced(len(rows), count)) }

// ByAppearance numbers the values from 0 as they first appear, and counts them.
func ByAppearance[T comparable](values []T) (numbers []int32, count int) {
	seen := map[T]int32{}
	for _, value := range values {
		if _, isKnown := seen[value]; !isKnown {
			seen[value] = int32(len(seen))
		}
		numbers = append(numbers, seen[value])
	}
	return numbers, len(seen)
}
