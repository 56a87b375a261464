package null

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/sigclust/spectrum"
	"gowci/core/internal/work"
)

func testPlan(n, spikes, floorCount int, rotation, refine bool) *Plan {
	plan := &Plan{N: n, Rotation: rotation, Model: spectrum.Model{Floor: 1, FloorCount: floorCount},
		Search: search.Settings{G: []float64{0, 0.5}, Components: 3, Refine: refine, RowStarts: 2}}
	for j := range spikes {
		plan.Model.Spikes = append(plan.Model.Spikes, 1+100/float64(j+1))
	}
	return plan
}

func withWorker(t *testing.T, plan *Plan, body func(w *worker, draw func(int))) {
	t.Run(fmt.Sprint(plan.N, "x", plan.Columns()), func(t *testing.T) {
		err := work.Run(t.Context(), 1, func(team *work.Team) {
			w := newWorker(team, plan, search.NewTables(team, plan.N, plan.Search.G))
			statistics, sizes := make([]float64, 2), make([]int32, 2)
			body(w, func(i int) { w.run(i, statistics, sizes) })
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func centredDraw(w *worker) *mat.Dense {
	x := mat.NewDense(w.rows.N, w.rows.D, nil)
	x.Apply(func(i, j int, _ float64) float64 { return float64(w.rows.Row(i)[j] - w.moments.mean[j]) }, x)
	return x
}

func TestRotationKeepsTheSpectrumAndFavoursNoRow(t *testing.T) {
	for _, shape := range [][2]int{{3, 2}, {9, 8}, {300, 50}, {129, 128}, {200, 97}} {
		plan := testPlan(shape[0], shape[1], 0, true, false)
		withWorker(t, plan, func(w *worker, draw func(int)) {
			const draws = 200
			norms := make([]float64, plan.N)
			for i := range draws {
				draw(i)
				for row, norm := range w.searcher.Norms {
					norms[row] += norm * float64(plan.N) * plan.Model.Top() / plan.Model.Total() / draws
				}
			}
			for row, norm := range norms {
				if math.Abs(norm-1) > 0.2 {
					t.Errorf("%v: row %d has %v times its share of the variance", shape, row, norm)
				}
			}
			var got mat.Dense
			x := centredDraw(w)
			got.Mul(x.T(), x)
			got.Scale(plan.Model.Top(), &got)
			if !mat.EqualApprox(&got, mat.NewDiagDense(shape[1], plan.Model.Spikes), 1e-4) {
				t.Errorf("%v: the draw's covariance is not the spectrum", shape)
			}
		})
	}
}

func TestScoresAreThePrincipalComponents(t *testing.T) {
	for _, plan := range []*Plan{
		testPlan(100, 20, 2000, false, false), testPlan(150, 0, 2000, false, false), testPlan(40, 39, 0, false, false),
		testPlan(300, 50, 0, false, false), testPlan(50, 5, 0, false, false), testPlan(4, 1, 9, false, false),
	} {
		withWorker(t, plan, func(w *worker, draw func(int)) {
			for i := range 5 {
				draw(i)
				var svd mat.SVD
				var u mat.Dense
				svd.Factorize(centredDraw(w), mat.SVDThinU)
				svd.UTo(&u)
				for j, scores := range w.searcher.Scores {
					if r := stat.Correlation(scores[:plan.N], mat.Col(nil, j, &u), nil); !(math.Abs(r) > 0.9999) {
						t.Errorf("n = %d: component %d has correlation %v with the SVD's", plan.N, j, r)
					}
				}
			}
		})
	}
}

func TestADrawAllocatesNothing(t *testing.T) {
	for _, plan := range []*Plan{
		testPlan(40, 5, 500, false, true), testPlan(300, 20, 0, false, true),
		testPlan(62, 2, 0, false, false), testPlan(90, 89, 0, true, false),
	} {
		withWorker(t, plan, func(_ *worker, draw func(int)) {
			if allocations := testing.AllocsPerRun(5, func() { draw(1) }); allocations > 0 {
				t.Errorf("n = %d: %v allocations", plan.N, allocations)
			}
		})
	}
}
