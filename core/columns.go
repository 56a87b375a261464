package core

import (
	"errors"
	"slices"

	"gowci/core/internal/fault"
)

// chooseColumns applies [Design.Dims] to a matrix that has passed its checks.
func chooseColumns(x Matrix, dims []int32) (Matrix, error) {
	if dims == nil {
		return x, nil
	}
	if len(dims) == 0 {
		return nil, invalid("dims chooses no columns; leave it out to use them all")
	}
	_, d := x.Dims()
	seen := make(map[int32]bool, len(dims))
	for _, j := range dims {
		switch {
		case j < 0:
			return nil, invalid("dims must be a count of leading columns, or their positions; it cannot count from the end or leave one out")
		case int(j) >= d:
			return nil, invalid("dims asks for %d columns or more, but X has only %d", slices.Max(dims)+1, d)
		case seen[j]:
			return nil, invalid("dims lists a column more than once")
		}
		seen[j] = true
	}
	return &chosenColumns{x, dims}, nil
}

// among returns the names for the chosen columns.
func (n Names) among(dims []int32) Names {
	if name := n.ColumnName; name != nil && dims != nil {
		n.ColumnName = func(column int) string { return name(int(dims[column])) }
	}
	return n
}

// amongAllColumns restates where an error among the chosen columns lies.
func amongAllColumns(err error, dims []int32) error {
	var located *fault.Error
	if errors.As(err, &located) && dims != nil && located.Column >= 0 {
		located.Column = int(dims[located.Column])
	}
	return err
}

// chosenColumns is some columns of a matrix, in any order.
type chosenColumns struct {
	Matrix
	columns []int32
}

func (c *chosenColumns) Dims() (rows, columns int) {
	rows, _ = c.Matrix.Dims()
	return rows, len(c.columns)
}

func (c *chosenColumns) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	wanted := c.columns[column:][:columns]
	first := int(slices.Min(wanted))
	width := int(slices.Max(wanted)) - first + 1
	if width == columns && slices.IsSorted(wanted) {
		c.Matrix.ReadTile(dst, stride, row, first, rows, columns)
		return
	}
	stretch := make([]float64, width)
	for i := range rows {
		c.Matrix.ReadTile(stretch, width, row+i, first, 1, width)
		for j, from := range wanted {
			dst[i*stride+j] = stretch[int(from)-first]
		}
	}
}
