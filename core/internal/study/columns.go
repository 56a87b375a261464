package study

import (
	"errors"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// ChooseColumns applies [terms.Design.Dims] to a matrix that has passed its checks.
func ChooseColumns(x matrix.Source, dims []int32) (matrix.Source, error) {
	if dims == nil {
		return x, nil
	}
	_, d := x.Dims()
	return matrix.Columns{Source: x, Chosen: dims}, CheckDims(dims, d)
}

// CheckDims fails unless dims lists some of d columns, once each.
func CheckDims(dims []int32, d int) error {
	if len(dims) == 0 {
		return fault.Invalid("dims chooses no columns; leave it out to use them all")
	}
	seen := make(map[int32]bool, min(len(dims), d))
	for _, j := range dims {
		switch {
		case j < 0:
			return fault.Invalid("dims must be a count of leading columns, or their positions; it cannot count " +
				"from the end or leave one out")
		case int(j) >= d:
			return fault.Invalid("dims asks for %d columns or more, but X has only %d", slices.Max(dims)+1, d)
		case seen[j]:
			return fault.Invalid("dims lists a column more than once")
		}
		seen[j] = true
	}
	return nil
}

// NamesAmong returns the names for the chosen columns.
func NamesAmong(n terms.Names, dims []int32) terms.Names {
	if name := n.ColumnName; name != nil && dims != nil {
		n.ColumnName = func(column int) string { return name(int(dims[column])) }
	}
	return n
}

// AmongAllColumns restates where an error among the chosen columns lies.
func AmongAllColumns(err error, dims []int32) error {
	var located *fault.Error
	if errors.As(err, &located) && dims != nil && located.Column >= 0 {
		located.Column = int(dims[located.Column])
	}
	return err
}
