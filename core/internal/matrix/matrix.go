// Package matrix reads a caller's numbers in place: strided, sparse, through views of some rows or
// columns, and in a metric's coordinates. [Centre] makes the working copy that the exact methods use.
package matrix

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/work"
)

// Source is data with observations in rows.
type Source interface {
	Dims() (rows, columns int)
	ReadTile(dst []float64, stride, row, column, rows, columns int)
}

// MaxCount bounds rows, columns and draws, which are numbered in 32 bits.
const MaxCount = math.MaxInt32

// Check fails if x cannot be read, or has fewer than the least rows.
func Check(x Source, least int) error {
	if x == nil {
		return fault.Invalid("X is nil")
	}
	n, d := x.Dims()
	if least < 3 && n < least {
		return fault.Invalid("X needs at least %d row(s), but has n_samples = %d", least, n)
	}
	if n >= least {
		n = max(n, 3)
	}
	if err := CheckShape(n, d); err != nil {
		return err
	}
	if bounded, canTell := x.(interface{ CheckBounds() error }); canTell {
		return bounded.CheckBounds()
	}
	return nil
}

// CheckShape fails unless a test can take n rows of d columns.
func CheckShape(n, d int) error {
	switch {
	case n < 3:
		return fault.Invalid("X needs at least 3 rows (observations), but has n_samples = %d", n)
	case d < 1:
		return fault.Invalid("X has no columns (features)")
	case n > MaxCount || d > MaxCount:
		return fault.New(fault.Memory, "X is %d by %d, but at most %d rows and columns are supported; use a subset",
			n, d, MaxCount)
	}
	return nil
}

// AllWhole says whether no value has a fraction.
func AllWhole(row []float64) bool {
	for _, x := range row {
		if x != math.Trunc(x) {
			return false
		}
	}
	return true
}

// FirstBadEntry describes the first NaN or infinity in the given row or after it, or returns nil.
func FirstBadEntry(team *work.Team, source Source, from int) error {
	n, d := source.Dims()
	row := make([]float64, d)
	for i := from; i < n; i++ {
		team.Poll()
		source.ReadTile(row, d, i, 0, 1, d)
		for j, x := range row {
			if math.IsNaN(x) {
				return fault.At(i, j, "X has a missing value (NaN) at row {row}, column {column}; %s",
					adviceForGap(source, row, j))
			}
			if math.IsInf(x, 0) {
				return fault.At(i, j, "X has an infinite value (%v) at row {row}, column {column}; "+
					"if it is the log of 0, use log1p, or else drop that row or column", x)
			}
		}
	}
	return nil
}

// adviceForGap tells a gap in the data from the empty rows and columns that files have.
func adviceForGap(source Source, row []float64, j int) string {
	n, _ := source.Dims()
	column := make([]float64, n)
	source.ReadTile(column, 1, 0, j, n, 1)
	isPresent := func(x float64) bool { return !math.IsNaN(x) }
	switch {
	case !slices.ContainsFunc(column, isPresent):
		return "that column is empty, as when each line of a file ends in a separator; drop it"
	case len(row) > 1 && !slices.ContainsFunc(row, isPresent):
		return "that row is empty, as from a blank line or a note in a file; drop it"
	default:
		return "impute it, or drop that row or column"
	}
}
