package labeling

import (
	"reflect"
	"slices"
	"testing"
)

func TestRecodingKeepsWhichRowsGoTogether(t *testing.T) {
	labels := []int32{7, -1, 7, 3, -1, 7}
	ranks, distinct := Ranks(labels)
	numbers, count := ByAppearance(labels)
	if !slices.Equal(Pick(distinct, ranks), labels) || !slices.IsSorted(distinct) {
		t.Errorf("the ranks are %v among %v", ranks, distinct)
	}
	if got := Members(numbers, count); !reflect.DeepEqual(got, [][]int32{{0, 2, 5}, {1, 4}, {3}}) {
		t.Errorf("the members are %v", got)
	}
}

func TestATieGoesToTheFirstRowOrToSideZero(t *testing.T) {
	if got := LargerFirst([]int32{1, 0, 0, 1}); !slices.Equal(got, []int32{0, 1, 1, 0}) {
		t.Errorf("the sides are %v", got)
	}
	weight := func(row int) int { return 1 + 2*(row/4) }
	groups, sides := []int32{0, 0, 1, 1, 1, -1}, []int32{0, 1, 0, 0, 1, 1}
	if got := Vote(groups, sides, 2, weight); !slices.Equal(got, []int32{0, 1}) {
		t.Errorf("the votes are %v", got)
	}
}
