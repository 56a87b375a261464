package bindings

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gowci/core"
)

var (
	// identifierName takes "ID", "sample_id" and "patientID", but not the genes BID or ID2.
	identifierName = regexp.MustCompile(`^(?i:(.*[ ._-])?id|index|__index_level_\d+__|unnamed: \d+)$|^.*[a-z]I[Dd]$`)
	// counterName takes what CSV readers call a column of row numbers, and names
	// that mean an ID only if the values count up.
	counterName = regexp.MustCompile(
		`^(X|\.\.\.1|(?i:(row|sample|patient|subject|cell)([ ._-]?(no|nr|num|number|id))?))?$`)
)

// CheckColumn fails if a column's name shows that its numbers are not a feature.
func CheckColumn(x core.Matrix, column int, name string) error {
	if err := checkUnsplit(x, name); err != nil {
		return err
	}
	return CheckIdentifier(x, column, name)
}

// checkUnsplit knows a file with semicolons and decimal commas that was split at its
// commas. pandas makes an index of all but the digits after the last one.
func checkUnsplit(x core.Matrix, name string) error {
	n, d := x.Dims()
	at := strings.IndexAny(name, ";\t|")
	if d != 1 || at < 0 || n == 0 {
		return nil
	}
	values := make([]float64, min(n, 1000))
	x.ReadTile(values, 1, 0, 0, len(values), 1)
	if slices.ContainsFunc(values, func(x float64) bool { return x < 0 || x > math.Trunc(x) }) {
		return nil
	}
	return badValue(-1, "the only column of X is named %s, which looks like the whole header of a file that was "+
		"split at its decimal commas; read it with sep=%s and decimal=',', or rename the column if it is a feature",
		quote(name), quote(name[at:at+1]))
}

// CheckIdentifier fails if the named column of x is an ID. Numbers that only name
// the rows would otherwise pass as a feature, and often as the largest.
func CheckIdentifier(x core.Matrix, column int, name string) error {
	n, _ := x.Dims()
	if n < 3 {
		return nil
	}
	// A look at the first rows settles nearly every column, before the costly patterns.
	values := make([]float64, 3)
	x.ReadTile(values, 1, 0, column, 3, 1)
	if !distinctWholeNumbers(values) {
		return nil
	}
	isCounter := values[1] == values[0]+1 && values[2] == values[1]+1 && counterName.MatchString(name)
	if !isCounter && !identifierName.MatchString(name) {
		return nil
	}
	values = make([]float64, min(n, 1000))
	x.ReadTile(values, 1, 0, column, len(values), 1)
	if !distinctWholeNumbers(values) || mirrorsItsRow(x, column, values) {
		return nil
	}
	return badValue(-1, "column '%s' of X looks like an ID: it gives each row its own whole number; "+
		"drop it or make it the row names, or rename it if it is a feature", name)
}

// mirrorsItsRow is true in a table of distances, whose columns are named after samples.
func mirrorsItsRow(x core.Matrix, column int, values []float64) bool {
	if n, d := x.Dims(); n != d {
		return false
	}
	row := make([]float64, len(values))
	x.ReadTile(row, len(row), column, 0, 1, len(row))
	return slices.Equal(row, values)
}

func distinctWholeNumbers(values []float64) bool {
	if slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) }) {
		return false
	}
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}
