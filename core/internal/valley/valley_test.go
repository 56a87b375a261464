package valley

import (
	"math"
	"slices"
	"testing"

	"gowci/core/internal/design"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

func TestASharedAnalysisGivesTheSameEvidence(t *testing.T) {
	for _, c := range []struct {
		d     int
		floor float64
	}{{5, -99}, {5, 0}, {700, -99}, {700, 0}} {
		x, truth := matrixtest.Clusters(2, c.d, []int{70, 20}, matrixtest.Apart(30))
		x = matrixtest.Fill(90, c.d, func(i, j int) float64 { return max(x.At(i, j), c.floor) })

		matrixtest.Do(t, func(team *work.Team) {
			one := design.OneBatch(90)
			want := NewSpace(team, rows.Exact(x, one), 0).Test(team, truth, false)
			data, sorted := matrix.Centre(team, x), order.Of(team, x)
			before, isTied := slices.Clone(data.Data), NeedsPreparing(team, data, sorted)
			if isTied != (c.floor == 0) {
				t.Errorf("%+v: ties were misjudged", c)
			}
			known := linalg.Decompose(team, &data.Dense, true)
			got := SpaceOfAnalysis(team, one.Residuals(team, data), known, sorted).Test(team, truth, false)
			if !slices.Equal(data.Data, before) {
				t.Errorf("%+v: the data was changed", c)
			}
			if want.LogP > math.Log(0.05) || !isTied && math.Abs(got.LogP-want.LogP) > 1e-6 {
				t.Errorf("%+v: log p is %v, want %v", c, got.LogP, want.LogP)
			}
		})
	}
}
