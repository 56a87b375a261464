package propose

import (
	"math"
	"testing"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/rows"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// The tails of two large clusters cross the valley between them.
func TestRowsAtTheCutFollowTheirNeighbours(t *testing.T) {
	const each = 5000
	random := matrixtest.Random(0)
	x := matrixtest.Fill(2*each, 2, func(i, j int) float64 {
		side := float64(2*(i/each) - 1)
		if i%each < 60 { // an arm that reaches across, well away from the other cluster
			return []float64{side * (random.Float64()*3 - 0.5), 9 * side}[j]
		}
		return []float64{5 * side, 0}[j] + random.NormFloat64()
	})
	truth := labeling.OfMembers(labeling.Range(each), 2*each)
	matrixtest.Do(t, func(team *work.Team) {
		space := valley.NewSpace(team, rows.Exact(x, design.OneBatch(2*each)), 0)
		f := NewFinder(team, space, 0)
		found := f.testers[0].Test(f.Fit(team, space.InFrame(truth)), false)
		c := f.crew[0]
		f.testers[0].Score(c.scores, found)
		straight := disagreements(c.above(found.Cut).Sides, found.Sides)
		if followed := disagreements(f.AtTheDip(found).Sides, found.Sides); followed >= straight {
			t.Errorf("%d rows are misplaced, and %d by a straight cut", followed, straight)
		}
	})
}

func TestTheSearchFindsASplitWheneverTheTestWouldAcceptIt(t *testing.T) {
	accepted := 0
	for seed := range 40 {
		sizes := []int{[]int{150, 900}[seed%2], 4 + seed}
		x, truth := matrixtest.Clusters(seed, 15, sizes, matrixtest.Apart(9))
		matrixtest.Do(t, func(team *work.Team) {
			space := valley.NewSpace(team, rows.Exact(x, design.OneBatch(len(truth))), 0)
			if space.Test(team, truth, true).LogP > math.Log(0.001) {
				return
			}
			accepted++
			if found := Best(team, space, 0); disagreements(found.Labels, truth) > 1 {
				t.Errorf("seed %d: found %v, want %v", seed, labeling.Sizes(found.Labels), sizes)
			}
		})
	}
	if accepted < 20 {
		t.Errorf("only %d of the splits were strong enough to judge by", accepted)
	}
}
