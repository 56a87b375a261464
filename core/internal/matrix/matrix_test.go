package matrix_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/matrix"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/work"
)

// counts is mostly zeros.
func counts(seed, n, d int) matrixtest.Data {
	random := matrixtest.Random(seed)
	return matrixtest.Fill(n, d, func(_, _ int) float64 { return float64(max(0, random.IntN(12)-8)) })
}

func TestEveryWayToReadAViewAgrees(t *testing.T) {
	x, picked, chosen := counts(0, 300, 40), []int32{299, 3, 4, 5, 120}, []int32{7, 39, 0}
	matrixtest.Run(t, 2, func(team *work.Team) bool {
		byColumn := matrix.ByRows(team, matrixtest.Data{Dense: mat.DenseCopyOf(x.T())})
		byColumn.Rows, byColumn.Columns, byColumn.ByColumn = 300, 40, true
		for k, stored := range []matrix.Source{x, matrix.ByRows(team, x), byColumn} {
			view := matrix.Subset{Source: matrix.Columns{Source: stored, Chosen: chosen}, Rows: picked}
			want := matrixtest.Fill(5, 3, func(i, j int) float64 { return x.At(int(picked[i]), int(chosen[j])) })
			tile, whole, sparse := mat.NewDense(5, 3, nil), mat.NewDense(5, 3, nil), mat.NewDense(5, 3, nil)
			view.ReadTile(tile.RawMatrix().Data, 3, 0, 0, 5, 3)
			matrix.EachRow(team, view, func(_, i int, row []float64) { whole.SetRow(i, row) })
			matrix.EachStoredRow(team, view, func(_, i int, columns []int32, values []float64) {
				for t, j := range columns {
					sparse.Set(i, int(j), values[t])
				}
			})
			if !mat.Equal(tile, want) || !mat.Equal(whole, want) || !mat.Equal(sparse, want) {
				t.Errorf("storage %d was misread", k)
			}
		}
		return true
	})
}

func TestCentringKeepsTheDigitsOfAnyUnits(t *testing.T) {
	x := counts(1, 70, 600)
	for _, units := range [][2]float64{{1, 0}, {1, 0x1p40}, {1e300, 0}, {1e-300, 0}} {
		moved := matrixtest.Fill(70, 601, func(i, j int) float64 {
			if j == 600 {
				return 5
			}
			return units[0]*x.At(i, j) + units[1]
		})
		matrixtest.Do(t, func(team *work.Team) {
			c := matrix.Centre(team, moved)
			want := x.At(9, 555) - floats.Sum(mat.Col(nil, 555, x))/70
			if got := c.Unscale(c.Row(9)[555]) / units[0]; c.D != 600 || math.Abs(got-want) > 1e-12 {
				t.Errorf("%v: %d columns, and %v for %v", units, c.D, got, want)
			}
			if extent, varies := matrix.Survey(team, moved, make([]int32, 70)); extent != c.Extent || !varies {
				t.Errorf("%v: the survey gives %+v, and the copy %+v", units, extent, c.Extent)
			}
		})
	}
}

func TestASurveySeesRowsThatOnlyTheirGroupsTellApart(t *testing.T) {
	x := matrixtest.Fill(6, 2, func(i, j int) float64 { return float64(i % 2 * (j + 4)) })
	matrixtest.Do(t, func(team *work.Team) {
		extent, varies := matrix.Survey(team, x, []int32{0, 1, 0, 1, 0, 1})
		_, across := matrix.Survey(team, x, []int32{0, 1, 0, 1, 0, 0})
		if varies || !across || !extent.LooksLikeCounts() {
			t.Errorf("varies %v, and across groups %v; %+v", varies, across, extent)
		}
	})
}
