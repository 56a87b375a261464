package tree_test

import (
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// line is one feature.
type line []float64

func (l line) Dims() (rows, columns int) { return len(l), 1 }

func (l line) ReadTile(dst []float64, stride, row, _, rows, _ int) {
	for i := range rows {
		dst[i*stride] = l[row+i]
	}
}

var points = line{0, 1, 2, 3, 10, 11, 12, 30, 31}

// atGaps splits the proposed sides, or at the widest gap, if they are over 5 apart.
func atGaps(b *tree.Branch, sides []int32) (tree.Outcome, []int32, float64) {
	gap, at := 0.0, 0
	for t := 1; t < len(b.Rows); t++ {
		if step := points[b.Rows[t]] - points[b.Rows[t-1]]; step > gap && (sides == nil || sides[t] != sides[t-1]) {
			gap, at = step, t
		}
	}
	if gap <= 5 {
		return tree.NotSignificant, nil, gap
	}
	if sides == nil {
		sides = labeling.OfMembers(labeling.Range(at), len(b.Rows))
	}
	return tree.Split, sides, gap
}

func TestGrowFollowsAnyTest(t *testing.T) {
	pieces := []int32{7, 7, 3, 3, 5, 5, 5, 9, 9}
	for name, c := range map[string]struct {
		plan       tree.Plan
		want, maps []int32
	}{
		"search": {tree.Plan{}, []int32{0, 0, 0, 0, 1, 1, 1, 2, 2}, nil},
		"Ward":   {tree.Plan{Labels: pieces}, []int32{0, 0, 0, 0, 1, 1, 1, 2, 2}, []int32{0, 1, 0, 2}},
		"a tree over the clusters that cuts the first one": {
			tree.Plan{Labels: pieces, Merges: [][2]int{{0, 1}, {3, 4}, {2, 5}}}, make([]int32, 9), make([]int32, 4),
		},
	} {
		c.plan.MinSize = 3
		var r *tree.Result[float64]
		err := work.Run(t.Context(), 1, func(team *work.Team) { r = tree.Grow(team, points, c.plan, atGaps) })
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(r.Labels, c.want) || !slices.Equal(r.GivenClusters, c.maps) ||
			len(r.Nodes) != 2*r.NClusters-1 {
			t.Errorf("%s: %+v", name, r)
		}
	}
}
