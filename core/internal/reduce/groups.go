package reduce

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// GroupMeans returns the padded mean row of each of count groups.
func GroupMeans(team *work.Team, x Source, groups []int32, count int) [][]float64 {
	_, d := x.Dims()
	means, members := linalg.Vectors[float64](team, count, d), labeling.Members(groups, count)
	team.Each(count, func(_, group int) {
		rows := members[group]
		first, row := make([]float64, kernel.Pad(d)), make([]float64, kernel.Pad(d))
		x.ReadTile(first, d, int(rows[0]), 0, 1, d)
		for _, i := range rows[1:] {
			team.Poll()
			x.ReadTile(row, d, int(i), 0, 1, d)
			kernel.Axpy(row, -1, first) // so that an offset costs no digits
			kernel.Axpy(means[group], 1/float64(len(rows)), row)
		}
		kernel.Axpy(means[group], 1, first)
	})
	return means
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
