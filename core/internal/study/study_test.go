package study

import (
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

func TestTheKindOfRowsIsChosenByTheCallAndTheShape(t *testing.T) {
	starts, pairs := make([]int32, 1501), labeling.Range(1500)
	for i := range pairs {
		starts[i+1], pairs[i] = int32(i+1), int32(i/2)
	}
	x, err := matrix.NewSparse(1500, 1500, false, starts, labeling.Range(1500), slices.Repeat([]float64{2}, 1500))
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		call Call
		want [2]bool // whether the measurements are large, and the samples
	}{
		"Weighted SigClust": {Call{}, [2]bool{}},
		"valleys":           {Call{MayTruncate: true}, [2]bool{true, true}},
		"few columns":       {Call{MayTruncate: true, Design: terms.Design{Dims: []int32{1, 2}}}, [2]bool{}},
		"few samples":       {Call{MayTruncate: true, Design: terms.Design{Replicate: pairs}}, [2]bool{true, false}},
	} {
		s, err := New(x, c.call)
		if err != nil {
			t.Fatal(err)
		}
		first := make([]float64, 2)
		err = s.Run(t.Context(), 0, func(*work.Team) { s.Samples.ReadTile(first, 2, 0, 0, 1, 2) })
		want := map[string][]float64{"few columns": {0, 0}, "few samples": {1, 1}}[name]
		if want == nil {
			want = []float64{2, 0}
		}
		if got := [2]bool{s.MeasurementShape.IsLarge, s.Shape.IsLarge}; got != c.want || !slices.Equal(first, want) {
			t.Errorf("%s: large %v, and the first sample starts %v; %v", name, got, first, err)
		}
	}
}
