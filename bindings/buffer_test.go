package bindings

import (
	"errors"
	"math"
	"slices"
	"testing"
	"unsafe"

	"gowci/core"
)

func readAll(x core.Matrix) []float64 {
	n, d := x.Dims()
	values := make([]float64, n*d)
	x.ReadTile(values, d, 0, 0, n, d)
	return values
}

func TestBufferFollowsItsStrides(t *testing.T) {
	values := []float64{0, 1, 2, 3, 4, 5, 6}
	got := readAll(must(Buffer(unsafe.Pointer(&values[4]), 3, 2, -2, 1)))
	if !slices.Equal(got, []float64{4, 5, 2, 3, 0, 1}) {
		t.Errorf("read %v", got)
	}
	for _, shape := range [][4]int{
		{-1, 2, 1, 1}, {3, 2, math.MaxInt, 1}, {3, 2, 1, math.MinInt}, {math.MaxInt, 1, 2, 1},
	} {
		_, err := Buffer(unsafe.Pointer(&values[0]), shape[0], shape[1], shape[2], shape[3])
		if !errors.As(err, new(UsageError)) {
			t.Errorf("%v gave %v", shape, err)
		}
	}
}

func TestIdentifiersAreRefusedAndGenesAreNot(t *testing.T) {
	x := core.ColumnMajor([]float64{1, 2, 3, 4, 907, 15, 33, 8, 1, 2, 3, 1, 0.5, 1.5, 2.5, 3.5}, 4, 4)
	for name, refused := range map[string][]int{
		"id": {0, 1}, "Patient ID": {0, 1}, "sampleID": {0, 1}, "Unnamed: 0": {0, 1}, "__index_level_0__": {0, 1},
		"X": {0}, "sample": {0}, "x": nil, "BID": nil, "ID2": nil, "lipid": nil,
	} {
		for column := range 4 {
			if err := CheckIdentifier(x, column, name); (err != nil) != slices.Contains(refused, column) {
				t.Errorf("column %d named %q gave %v", column, name, err)
			}
		}
	}
}
