package core_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"gowci/core"
)

func TestGonumMatricesAreReadEntryForEntry(t *testing.T) {
	x, _ := blobs(seeded(1), 9, 5, 6, 3)
	dense := mat.NewDense(x.Rows, x.Columns, x.Data)
	triangle := mat.NewTriDense(9, mat.Upper, x.Data)
	for name, m := range map[string]mat.Matrix{
		"dense": dense, "view": dense.Slice(1, 8, 2, 5), "transposed view": dense.Slice(1, 8, 2, 7).T(),
		"triangle": triangle, "transposed triangle": triangle.T(), "vector": dense.ColView(3),
	} {
		rows, columns := core.FromGonum(m).Dims()
		read := mat.NewDense(rows, columns, nil)
		core.FromGonum(m).ReadTile(read.RawMatrix().Data, columns, 0, 0, rows, columns)
		if !mat.Equal(read, m) {
			t.Errorf("%s was misread", name)
		}
	}
	if _, err := core.Cluster(t.Context(), core.FromGonum(nil), core.DefaultClusterOptions()); err == nil {
		t.Error("a nil matrix was accepted")
	}
}
