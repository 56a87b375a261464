package reduce

import "slices"

// Columns is some columns of a source, in any order.
type Columns struct {
	Source
	Chosen []int32
}

// Dims implements [Source].
func (c Columns) Dims() (rows, columns int) {
	rows, _ = c.Source.Dims()
	return rows, len(c.Chosen)
}

// ReadTile implements [Source].
func (c Columns) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	wanted := c.Chosen[column:][:columns]
	first := int(slices.Min(wanted))
	width := int(slices.Max(wanted)) - first + 1
	if width == columns && slices.IsSorted(wanted) {
		c.Source.ReadTile(dst, stride, row, first, rows, columns)
		return
	}
	stretch := make([]float64, width)
	for i := range rows {
		c.Source.ReadTile(stretch, width, row+i, first, 1, width)
		for j, from := range wanted {
			dst[i*stride+j] = stretch[int(from)-first]
		}
	}
}
