package support

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

func TestSupportIsTheJaccardIndexOfTheBestMatch(t *testing.T) {
	p := Plan{Clusters: []int32{0, 0, 0, 0, 1, 1, 2}}
	got := p.bestMatches([]int32{0, 1, 2, 4, 5}, []int32{0, 0, 1, 1, 1})
	if want := []float64{2.0 / 3, 2.0 / 3, absent}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyARealClusterComesBack(t *testing.T) {
	x, _ := matrixtest.Clusters(0, 4, []int{80, 40}, matrixtest.Apart(14))
	thirds := labeling.Range(120)
	for i := range thirds {
		thirds[i] /= 40
	}
	p := &Plan{Plan: tree.Plan{Alpha: 0.05, MinSize: 10}, Clusters: thirds}
	got := matrixtest.Run(t, 2, func(team *work.Team) []float64 {
		return Of(team, rows.Exact(x, design.OneBatch(120)), p, 6, nil, nil)
	})
	if !floats.EqualApprox(got, []float64{0.5, 0.5, 1}, 0.03) {
		t.Errorf("the support is %v", got)
	}
}
