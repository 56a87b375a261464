package matrix

import "slices"

// Subset is some rows of a source.
type Subset struct {
	Source
	Rows []int32
}

// Dims implements [Source].
func (s Subset) Dims() (rows, columns int) {
	_, columns = s.Source.Dims()
	return len(s.Rows), columns
}

// ReadTile implements [Source].
func (s Subset) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	wanted := s.Rows[row:][:rows]
	for start := 0; start < rows; {
		end := start + 1
		for end < rows && wanted[end] == wanted[end-1]+1 {
			end++
		}
		s.Source.ReadTile(dst[start*stride:], stride, int(wanted[start]), column, end-start, columns)
		start = end
	}
}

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

// Shifted is a source with the offset of each row's group removed.
type Shifted struct {
	Source
	Groups  []int32
	Offsets [][]float64
}

// ReadTile implements [Source].
func (s Shifted) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	s.Source.ReadTile(dst, stride, row, column, rows, columns)
	for i := range rows {
		for j, offset := range s.Offsets[s.Groups[row+i]][column:][:columns] {
			dst[i*stride+j] -= offset
		}
	}
}
