package core_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gowci/core"
)

func agreement(a, b []int32) (share float64) {
	for i := range a {
		if a[i] == b[i] {
			share++
		}
	}
	return share / float64(len(a))
}

// In each shape the rare cluster lies along an axis of less variance than many others.
func TestPredictFindsARareClusterOnAMinorComponent(t *testing.T) {
	for _, shape := range []struct {
		n, d     int
		distance float64
	}{{120, 20, 14}, {3000, 30, 14}, {100, 90, 30}, {80, 1500, 45}, {900, 300, 35}} {
		draw := func(seed uint64, rare int) (core.Strided, []int32) {
			x := gaussian(seeded(seed), shape.n, shape.d, func(j int) float64 {
				return map[bool]float64{true: 900, false: 1}[j < 8]
			})
			labels := make([]int32, shape.n)
			for i := range rare {
				row(x, i)[10] += shape.distance
				labels[i] = 1
			}
			return x, labels
		}
		x, labels := draw(1, 8)
		options := core.DefaultValleyTreeOptions()
		options.Labels, options.NThreads = labels, 1
		tree := must(core.ValleyTree(t.Context(), x, options))
		fresh, want := draw(2, shape.n/2)
		own := must(core.Predict(t.Context(), tree.Classifier, x, core.PredictOptions{}))
		other := must(core.Predict(t.Context(), tree.Classifier, fresh, core.PredictOptions{}))
		if !slices.Equal(own.Labels, labels) || agreement(other.Labels, want) < 0.99 {
			t.Errorf("%v: %d clusters, %.3f of own rows and %.3f of new", shape, tree.NClusters,
				agreement(own.Labels, labels), agreement(other.Labels, want))
		}
		options.NThreads = 2
		if !reflect.DeepEqual(must(core.ValleyTree(t.Context(), x, options)).Classifier, tree.Classifier) {
			t.Errorf("%v: the threads changed the classifier", shape)
		}
	}
}

func TestPredictInAnyUnits(t *testing.T) {
	for _, units := range [][2]float64{{1e-200, 0}, {1e200, 0}, {1, 1e9}} {
		for _, d := range []int{5, 200} {
			x, labels := blobs(seeded(3), d, 30, 50, 30, 10)
			for i := range x.Data {
				x.Data[i] = x.Data[i]*units[0] + units[1]
			}
			options := core.DefaultValleyTreeOptions()
			options.Labels = labels
			tree := must(core.ValleyTree(t.Context(), x, options))
			got := must(core.Predict(t.Context(), tree.Classifier, x, core.PredictOptions{}))
			if !slices.Equal(got.Labels, labels) {
				t.Errorf("units %v in %d columns: %v", units, d, got.Labels)
			}
		}
	}
}

func TestPredictRefusesADamagedClassifier(t *testing.T) {
	x := core.RowMajor([]float64{1, 2}, 1, 2)
	for _, c := range []*core.Classifier{
		nil, {}, {NFeatures: 2, Children: []int32{-1, -2}},
		{NFeatures: 2, Weights: []float64{1, 1}, Cuts: []float64{0}, Children: []int32{-1, 0}},
		{NFeatures: 2, Weights: []float64{1, 1}, Cuts: []float64{0}, Children: []int32{-1, 1}},
	} {
		_, err := core.Predict(t.Context(), c, x, core.PredictOptions{})
		if err == nil || !strings.Contains(err.Error(), " again") {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

// compress stores each entry as two halves, with each line's indices shuffled.
func compress(x core.Strided, byColumn bool) core.Matrix {
	lines, length, step, lineStep, wrap := x.Rows, x.Columns, 1, x.Columns, core.SparseRows[int64, float32]
	if byColumn {
		lines, length, step, lineStep, wrap = x.Columns, x.Rows, x.Columns, 1, core.SparseColumns[int64, float32]
	}
	starts, r := []int64{0}, seeded(5)
	var indices []int64
	var values []float32
	for k := range lines {
		for _, place := range r.Perm(2 * length) {
			if value := x.Data[k*lineStep+place/2*step]; value != 0 || place%7 == 0 {
				indices, values = append(indices, int64(place/2)), append(values, float32(value/2))
			}
		}
		starts = append(starts, int64(len(values)))
	}
	return must(wrap(x.Rows, x.Columns, starts, indices, values))
}

func TestMarkersAgreeWithCountingPairs(t *testing.T) {
	x, labels := blobs(seeded(4), 700, 1, 60, 25, 1, 14)
	for i, value := range x.Data {
		x.Data[i] = math.Trunc(2 * value)
	}
	options := core.MarkerOptions{N: 1000, Direction: core.DirectionBoth, Ignore: []int32{3}}
	got := must(core.Markers(t.Context(), x, labels, options)).Markers
	if len(got) != 3*x.Columns {
		t.Fatalf("%d markers", len(got))
	}
	for k, m := range got {
		var wins, difference, pairs float64
		for i := range 86 {
			for j := range 86 {
				a, b := row(x, i)[m.Feature], row(x, j)[m.Feature]
				if int(labels[i]) == m.Cluster && labels[j] != labels[i] {
					wins, difference, pairs = wins+max(0, min(1, a-b+0.5)), difference+a-b, pairs+1
				}
			}
		}
		if m.AUC != wins/pairs || math.Abs(m.MeanDifference-difference/pairs) > 1e-12 || k%x.Columns > 0 &&
			math.Abs(m.AUC-0.5) > math.Abs(got[k-1].AUC-0.5) {
			t.Fatalf("%+v, want %v and %v", m, wins/pairs, difference/pairs)
		}
	}
	for _, byColumn := range []bool{false, true} {
		stored, read := compress(x, byColumn), make([]float64, 6)
		if !slices.Equal(must(core.Markers(t.Context(), stored, labels, options)).Markers, got) {
			t.Errorf("sparse by column (%v) differs from dense", byColumn)
		}
		stored.ReadTile(read, 3, 4, 9, 2, 3)
		if !slices.Equal(read, slices.Concat(row(x, 4)[9:12], row(x, 5)[9:12])) {
			t.Errorf("read %v", read)
		}
	}
}
